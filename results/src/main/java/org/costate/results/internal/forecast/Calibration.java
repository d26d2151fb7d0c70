package org.costate.results.internal.forecast;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.Stepping;
import org.costate.core.Warning;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.text.Setting;
import org.costate.results.Forecast;
import org.costate.solvers.internal.trust.ParameterErrors;

/** A model with its values, and what a fit left, ready for any experiment. Immutable. */
public final class Calibration {
    private final ModelDefinition written;
    private final CompiledModel model;
    private final Map<String, Double> ownValues;
    private final Set<String> given;
    private final FitFacts facts;
    private final Stepping stepping;
    private final Restart.Cache restarts = new Restart.Cache();

    /**
     * Creates it.
     *
     * @param written the model before any value was set
     * @param model with the values that all experiments share
     * @param ownValues those of one experiment's copy of a parameter, such as {@code k@A}
     * @param given the names whose values the user has set; they count as exact, and an initial value overrules the fit's end
     */
    public Calibration(
            Model written,
            Model model,
            Map<String, Double> ownValues,
            Set<String> given,
            FitFacts facts,
            Stepping stepping) {
        this(CompiledModel.of(written).definition(), CompiledModel.of(model), ownValues, given, facts, stepping);
    }

    private Calibration(
            ModelDefinition written,
            CompiledModel model,
            Map<String, Double> ownValues,
            Set<String> given,
            FitFacts facts,
            Stepping stepping) {
        this.written = written;
        this.model = model;
        this.ownValues = ownValues;
        this.given = given;
        this.facts = facts;
        this.stepping = stepping;
    }

    /** Returns that of a model whose values count as exact. */
    public static Calibration of(Model model) {
        return new Calibration(model, model, Map.of(), Set.of(), FitFacts.NONE, Stepping.defaults());
    }

    /** Returns this, which must be that of no saved fit, at the centre of some draws. What the user has set stays. */
    public Calibration centredOn(DrawTable draws) {
        FittedModel.withoutFunctions("a run from draws").require(model.definition());
        Map<String, Double> shared = draws.centre();
        shared.keySet().removeIf(this::isGiven);
        Map<String, Double> own = new HashMap<>(shared);
        own.keySet().removeIf(name -> !name.contains("@") || model.hasCondition(name));
        shared.keySet().removeAll(own.keySet());
        own.putAll(ownValues);
        FitFacts drawn = new FitFacts(
                true,
                List.of(),
                ParameterErrors.none(),
                "",
                false,
                List.of(),
                Map.of(),
                Map.of(),
                Map.of(),
                draws.warnings());
        try {
            return new Calibration(written, CompiledModel.of(model.withValues(shared)), own, given, drawn, stepping);
        } catch (InputException mismatch) {
            throw new InputException(draws.source() + " do not suit the model. " + mismatch.getMessage(), mismatch);
        }
    }

    /** Tells whether the user has set a value, under its own name or one that stands for all its copies or elements. */
    boolean isGiven(String name) {
        return given.contains(name) || FittedModel.isAmong(name.replaceFirst("(?s)@.*", ""), given);
    }

    public Model model() {
        return model;
    }

    public FitFacts facts() {
        return facts;
    }

    public Stepping stepping() {
        return stepping;
    }

    /** Returns where the simulation of each experiment starts. */
    public List<Departure> departures(Dataset dataset, Forecast.Start start) {
        if (start == Forecast.Start.END && facts.ends().isEmpty()) {
            throw new InputException(Setting.FORECAST_START.to(start)
                    + " needs a saved fit with the state at its end; give what " + Setting.SAVE_FIT
                    + " wrote for a finished fit of a model with states and no unknown function");
        }
        return each(dataset, false, (fitted, data) -> {
            Departure departure = fitted.toSimulate(facts.withColumns(data, model.inputs()), start);
            // Rather than take a stale state, look for measurements under the headers that the fit read.
            return departure.has(WarmUp.STALE) ? fitted.toSimulate(measured(data), start) : departure;
        });
    }

    /** Scores each experiment, after its warm-up, which is a share of its measurements. A horizon of 0 is none. */
    public List<ValidatedExperiment> validate(Dataset dataset, double warmUp, double horizon) {
        if (!(warmUp >= 0 && warmUp < 1)) {
            throw new InputException("the warm-up is " + warmUp + "; give " + Setting.WARM_UP
                    + " a share from 0 to below 1, such as 0.1");
        }
        if (!(horizon >= 0 && Double.isFinite(horizon))) {
            throw new InputException(
                    "the horizon is " + horizon + "; give " + Setting.AHEAD + " a positive span, in the unit of t");
        }
        return each(
                dataset,
                true,
                (fitted, data) -> new Validator(fitted.toCompare(measured(data), warmUp), stepping).score(horizon));
    }

    /** Returns this with the end of each experiment moved to the last of some later measurements. */
    public Calibration updatedWith(Dataset recent) {
        List<Warning> notes = new ArrayList<>();
        List<FinalState> ends =
                new ArrayList<>(each(recent, true, (fitted, data) -> fitted.updatedWith(measured(data), notes::add)));
        facts.ends().stream()
                .filter(end -> facts.ends().size() > 1 && !recent.experiments().containsKey(end.experiment()))
                .forEach(ends::add);
        Set<String> rest = given.stream().filter(name -> !isInitialValue(name)).collect(Collectors.toSet());
        return new Calibration(written, model, ownValues, rest, facts.withEnds(ends, notes), stepping);
    }

    /** Tells whether a name is one such as {@code x(start)}. If that was set for recent data, it does not hold at their end. */
    public static boolean isInitialValue(String name) {
        return name.contains("(");
    }

    private Dataset measured(Dataset data) {
        return facts.withColumns(facts.withColumns(data, model.inputs()), model.observed());
    }

    private <T> List<T> each(Dataset dataset, boolean estimates, BiFunction<FittedModel, Dataset, T> work) {
        Map<String, Dataset> experiments = dataset.experiments();
        return experiments.entrySet().stream()
                .map(experiment -> work.apply(
                        fitted(experiment.getKey(), experiments.size() == 1, estimates), experiment.getValue()))
                .toList();
    }

    /**
     * Returns the model with the values of one experiment.
     *
     * @param estimates whether initial values that it lacks will be found from its measurements
     */
    private FittedModel fitted(String experiment, boolean alone, boolean estimates) {
        Set<String> set = given.stream()
                .map(name -> name.endsWith("@" + experiment) ? name.substring(0, name.indexOf('@')) : name)
                .collect(Collectors.toSet());
        Map<String, Double> own = new LinkedHashMap<>();
        ownValues.forEach((name, value) -> {
            if (name.substring(name.indexOf('@') + 1).equals(experiment)) {
                own.put(name.substring(0, name.indexOf('@')), value);
            }
        });
        facts.endOf(experiment)
                .map(FinalState::beginning)
                .ifPresent(beginning -> beginning.estimates().forEach((name, value) -> {
                    if (!FittedModel.isAmong(name, set)) {
                        own.put(name, value);
                    }
                }));
        List<String> open = estimates ? WarmUp.unknownIn(model.definition()) : List.of();
        for (String name : ownValues.keySet()) {
            String shared = name.substring(0, name.indexOf('@'));
            if (!own.containsKey(shared) && !given.contains(shared) && !open.contains(shared)) {
                throw new InputException("a value is given for " + name + ", but none for the experiment `" + experiment
                        + "`; add " + Setting.SET.to(shared + (alone ? "" : "@" + experiment), "VALUE"));
            }
        }
        CompiledModel changed = CompiledModel.of(
                FitFacts.withCurves(facts.curves(), model, "@" + experiment).withValues(own));
        return new FittedModel(experiment, changed, written, set, facts, stepping, restarts);
    }
}
