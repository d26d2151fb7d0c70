package org.costate.results.internal.forecast;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Parameter;
import org.costate.core.Stepping;
import org.costate.core.Warning;
import org.costate.core.internal.model.Backend;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.Feature;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.table.Series;
import org.costate.core.internal.text.Excerpts;
import org.costate.core.internal.text.Numbers;
import org.costate.core.internal.text.Setting;
import org.costate.estimation.internal.binding.Binding;
import org.costate.estimation.internal.binding.Measurements;
import org.costate.estimation.internal.experiment.Simulator;
import org.costate.estimation.internal.objective.Names;
import org.costate.results.Forecast;
import org.costate.results.Validation;
import org.costate.solvers.internal.trust.ParameterErrors;

/**
 * A model with the values of one experiment. It decides how a run starts: a hidden state is carried over from the fit's end,
 * or estimated from the data's first measurements, or taken from the fit's beginning, with a warning unless it holds there.
 *
 * @param written the model before any value was set
 * @param given the names that the user has set
 */
record FittedModel(
        String experiment,
        CompiledModel model,
        ModelDefinition written,
        Set<String> given,
        FitFacts facts,
        Stepping stepping,
        Restart.Cache restarts) {
    private static final Backend BACKEND = withoutFunctions("a comparison with other data");

    /** Returns what takes every model but one with an unknown function, of which a fit says nothing beyond its own data. */
    static Backend withoutFunctions(String name) {
        return new Backend(
                name,
                Arrays.stream(Feature.values())
                        .filter(feature -> feature != Feature.UNKNOWN_FUNCTIONS)
                        .collect(Collectors.toSet()));
    }

    /** Tells whether a parameter, or an initial value such as {@code u[2](start)}, was set under its own name or its array's. */
    static boolean isAmong(String name, Set<String> given) {
        String bare = name.replaceFirst("\\(.*", "");
        return given.stream()
                .filter(set -> !set.contains("@") && set.contains("(") == name.contains("("))
                .map(set -> set.replaceFirst("\\(.*", ""))
                .anyMatch(set -> bare.equals(set) || bare.startsWith(set + "["));
    }

    /** Returns the start of a simulation, which uses measurements only where it cannot do without. */
    Departure toSimulate(Dataset dataset, Forecast.Start start) {
        Optional<Departure> continued = start == Forecast.Start.MODEL
                ? Optional.empty()
                : continuation(dataset, start == Forecast.Start.END).flatMap(Continuation::toSimulate);
        if (continued.isPresent()) {
            return continued.get();
        }
        Departure fresh = asTheModelSays(dataset);
        Standing standing = standing(fresh.data());
        if (unknownInitialValues().isEmpty() || standing == Standing.SAME) {
            return fresh;
        }
        boolean estimates = standing == Standing.OTHER
                && start == Forecast.Start.AUTO
                && startsWithItsData()
                && fresh.data().hasMeasurements();
        return estimates ? estimated(fresh.warmingUp(Validation.USUAL_WARM_UP), true) : reusing(fresh);
    }

    /** Returns the start of a comparison with measurements, of which the first share may tell the state. */
    Departure toCompare(Dataset dataset, double warmUp) {
        BACKEND.require(model.definition());
        // An update scores nothing, so it may pass over rows that the fit has seen.
        Optional<Continuation> continuation =
                continuation(dataset, false).filter(found -> found.leadsToMeasurements(warmUp == 1));
        Optional<Departure> carried =
                continuation.map(found -> found.toCompare().warmingUp(warmUp));
        if (carried.isPresent() && !canStartAfresh(carried.get())) {
            return carried.get();
        }
        Departure fresh = asTheModelSays(dataset);
        if (!fresh.data().hasMeasurements()) {
            // This throws, and names the column that is missing.
            Binding.forFit(model.definition(), dataset);
        }
        Standing standing = standing(fresh.data());
        Departure timed = continuation.isPresent() && startsWithItsData()
                ? continuation.get().onItsClock(fresh)
                : withCautions(fresh, standing);
        Departure warm = timed.warmingUp(warmUp);
        if (unknownInitialValues().isEmpty()) {
            return warm;
        }
        return warm.warmedUp() > timed.warmedUp()
                ? estimated(warm, false)
                : standing == Standing.SAME ? warm : reusing(warm);
    }

    /** Returns the state at the last of some measurements, and passes on what there is to say about that. */
    FinalState updatedWith(Dataset recent, Consumer<Warning> warnings) {
        Departure departure = toCompare(recent, 1);
        departure.data().warnings().stream()
                .filter(warning ->
                        !List.of(Continuation.CARRIED, Validator.OVERLAP).contains(warning.code()))
                .forEach(warnings);
        if (departure.estimates().isEmpty() && !model.definition().has(Feature.PROCESS_NOISE)) {
            warnings.accept(
                    new Warning(
                            "state-not-updated",
                            "the state was run through the recent data, but its measurements cannot correct it; for that, give the model `noise`"));
        }

        FitBeginning beginning = departure.isCarried()
                ? end().map(FinalState::beginning).orElse(null)
                : FitBeginning.of(departure.data(), departure.offset(), departure.estimates());
        return FinalState.of(
                departure.stateAt(Double.POSITIVE_INFINITY, stepping),
                departure.offset(),
                beginning,
                departure.errors());
    }

    private Optional<FinalState> end() {
        return facts.endOf(experiment);
    }

    private Optional<Continuation> continuation(Dataset dataset, boolean insisted) {
        if (insisted && end().isEmpty()) {
            throw new InputException("the fit has no experiment " + Excerpts.quote(experiment)
                    + " to go on from; name the data after one of "
                    + facts.ends().stream()
                            .map(FinalState::experiment)
                            .map(Excerpts::quote)
                            .collect(Collectors.joining(", ")));
        }
        Optional<FinalState> suited = end().filter(end -> end.states().keySet().equals(Set.copyOf(model.states())));
        if (insisted && suited.isEmpty()) {
            throw new InputException("the saved fit ends with the states "
                    + String.join(", ", end().orElseThrow().states().keySet())
                    + ", which are not this model's; simulate the model that was fitted");
        }
        return suited.map(end -> new Continuation(this, end, dataset, insisted));
    }

    private Departure asTheModelSays(Dataset dataset) {
        return departure(Simulator.of(model, dataset), Double.NaN, 0);
    }

    /** Returns a start with the fit's errors. It goes on from an instant whose measurements it has seen, unless that is NaN. */
    Departure departure(Simulator simulator, double seen, double offset) {
        facts.requireUnitsOf(simulator.data());
        ParameterErrors all = end().map(FinalState::errors).orElse(facts.errors());
        ParameterErrors own = all == null
                ? null
                : all.select(
                        model.parameters().stream().map(Parameter::name).toList(),
                        name -> isAmong(name, given)
                                ? ""
                                : all.names().contains(name) ? name : name + "@" + experiment);
        return new Departure(
                simulator,
                facts,
                Double.isNaN(seen) ? simulator.data().start() : seen,
                offset,
                Double.isNaN(seen) ? Double.NEGATIVE_INFINITY : seen,
                own,
                facts.obstacle(),
                Map.of());
    }

    private List<String> unknownInitialValues() {
        return WarmUp.unknownIn(model.definition()).stream()
                .filter(name -> !isAmong(name, given))
                .toList();
    }

    /** Tells whether the initial values are written for {@code start}, and not for a fixed instant. */
    boolean startsWithItsData() {
        return model.definition().initialInstant() == null;
    }

    /**
     * Without a filter, measurements reach the state only through the initial values. Those must then lose nothing that the
     * end knows, and the warm-up must have more measurements than there are states.
     */
    private boolean canStartAfresh(Departure carried) {
        ModelDefinition definition = model.definition();
        int points = carried.data().measuredWithin(carried.from(), carried.warmedUp()).observed().stream()
                .mapToInt(Series::size)
                .sum();
        return points > definition.states().size()
                && !definition.has(Feature.PROCESS_NOISE)
                && !unknownInitialValues().isEmpty()
                && RunHistory.lineWithMemory(definition).isEmpty()
                && (startsWithItsData()
                        ? WarmUp.comeFromData(definition)
                        : definition.inputs().isEmpty() && definition.firsts().isEmpty());
    }

    /** Whether data begins as the fit's did. */
    private enum Standing {
        SAME,
        OTHER,
        UNKNOWN
    }

    private Standing standing(Measurements data) {
        FinalState end = end().orElse(null);
        if (end == null) {
            // What all of several experiments share is a parameter like any other.
            return facts.fitted() && facts.ends().isEmpty() && startsWithItsData() ? Standing.UNKNOWN : Standing.SAME;
        }
        double offset = end.time() - end.timeIn(data);
        FitBeginning beginning = end.beginning();
        if (beginning != null) {
            return beginning.isThatOf(data, offset) ? Standing.SAME : Standing.OTHER;
        }
        // A fit of the first release does not say how it began.
        if (!startsWithItsData()) {
            return offset == 0 ? Standing.SAME : Standing.OTHER;
        }
        return data.start() + offset < end.time() ? Standing.UNKNOWN : Standing.OTHER;
    }

    private Departure reusing(Departure fresh) {
        List<String> names = unknownInitialValues();
        Departure warned = fresh.noting(
                WarmUp.REUSED,
                "the run starts from the fitted " + Names.list(names)
                        + ", which held where the fit's data began, and this data may begin otherwise. Set it with "
                        + Setting.SET.to(names.get(0), "VALUE") + ", or give measurements to estimate it from");
        return warned.withoutBand("the initial state of this data is not known");
    }

    private Departure estimated(Departure warm, boolean noted) {
        if (warm.warmedUp() == Double.NEGATIVE_INFINITY) {
            return reusing(warm);
        }
        Departure estimated = new WarmUp(warm, unknownInitialValues(), stepping).estimate();
        return !noted
                ? estimated
                : estimated.noting(
                        WarmUp.ESTIMATED,
                        "this data does not begin as the fit's did, so it starts from "
                                + WarmUp.inWords(estimated.estimates()) + ", as estimated from its measurements up to "
                                + warm.instant(warm.warmedUp()) + "; " + Setting.FORECAST_START.to(Forecast.Start.MODEL)
                                + " starts from what was fitted");
    }

    /** Says where a comparison is not what it seems. */
    private Departure withCautions(Departure fresh, Standing standing) {
        FinalState end = end().orElse(null);
        Measurements data = fresh.data();
        if (end == null) {
            return fresh;
        }
        FitBeginning beginning = end.beginning();
        double time = end.timeIn(data);
        boolean overlaps = end.date() == null
                ? beginning != null && standing == Standing.SAME && beginning.sharesMeasurementWith(data)
                : data.start() < time && data.end() > time - end.time() + (beginning == null ? 0 : beginning.time());
        if (overlaps) {
            return fresh.noting(
                    Validator.OVERLAP,
                    "this data overlaps the fit's, so its errors flatter the model; keep what follows the fit with "
                            + Setting.FROM.to(end.date() == null ? Numbers.exact(end.time()) : end.date()));
        }
        return end.date() != null && time != end.time() && Restart.readsClock(model.definition())
                ? fresh.noting(
                        "own-clock",
                        "the model's formulas read t, which here counts from this data's first row and not from the fit's;"
                                + " give what follows the time of day as an input")
                : fresh;
    }
}
