package org.costate.results;

import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.Stepping;
import org.costate.core.Warning;
import org.costate.core.internal.model.CompiledModel;
import org.costate.data.ReadOptions;
import org.costate.results.internal.forecast.Calibration;
import org.costate.results.internal.forecast.FitFacts;
import org.costate.results.internal.json.FitDocument;
import org.costate.results.internal.json.FitJson;
import org.costate.results.internal.json.ThermalJson;
import org.costate.results.internal.text.OutputFile;
import org.costate.solvers.Fit;
import org.costate.symbolic.Formulas;
import org.costate.tape.internal.graph.Lazy;
import org.costate.thermal.ThermalProblem;
import org.jspecify.annotations.Nullable;

/**
 * A fit that outlives its data: the model, its values and their errors, and the state at which the data ended. Its file is
 * what {@code costate fit --json} prints. Immutable, and safe to share between threads.
 *
 * <p>What the {@code with} methods choose bears on its model, forecasts and validations, and is checked when one of them is
 * made. It changes neither {@link #values} nor the file.
 */
public final class SavedFit {
    private final FitDocument document;
    private final Chosen choices;
    private final Supplier<Calibration> calibration = new Lazy<>(this::calibrate);

    /**
     * What was chosen after reading it. None of this is saved.
     *
     * @param model null for the one in the document
     * @param notes what the last update had to say
     */
    private record Chosen(
            @Nullable Model model,
            Map<String, Double> values,
            Forecast.Start start,
            Stepping stepping,
            List<Warning> notes) {}

    private SavedFit(FitDocument document, Chosen choices) {
        this.document = document;
        this.choices = choices;
    }

    private SavedFit(FitDocument document) {
        this(document, new Chosen(null, Map.of(), Forecast.Start.AUTO, Stepping.defaults(), List.of()));
    }

    /** Keeps a fit. */
    public static SavedFit of(Fit fit) {
        return parse(FitJson.firstPlan(fit.problem())
                .map(plan -> FitJson.of(fit, plan.model()))
                .orElseGet(() -> FitJson.of(fit))
                .toLine());
    }

    /** Keeps a network's fit with its units, so that later data in others is refused. */
    public static SavedFit of(ThermalProblem building, Fit fit) {
        return parse(ThermalJson.of(building, fit).toLine());
    }

    /**
     * Reads a file of this or an earlier release.
     *
     * @throws InputException if it cannot be read, or is no saved fit
     */
    public static SavedFit read(Path file) {
        return new SavedFit(FitDocument.read(file));
    }

    /** Reads the text of such a file. */
    public static SavedFit parse(String json) {
        return new SavedFit(FitDocument.parse("the saved fit", json));
    }

    /** Returns the text of its file. */
    public String toJson() {
        StringWriter text = new StringWriter();
        document.json().writeTo(text);
        return text.toString();
    }

    /**
     * Writes its file, whole or not at all.
     *
     * @throws InputException if it cannot be written
     */
    public void write(Path file) {
        OutputFile.of("the fit's file", file, List.of()).write(document.json()::writeTo);
    }

    /**
     * Returns the model at the fitted values.
     *
     * @throws InputException if the file holds no model, or that of an outside program, and {@link #withModel} gave none
     */
    public Model model() {
        return calibration.get().model();
    }

    /** Returns the saved value of each parameter, fitted or fixed, by name. */
    public Map<String, Double> values() {
        return Collections.unmodifiableMap(document.values());
    }

    /** Returns options that read later files in the zone and the order of dates that the fit's data had. */
    public ReadOptions readOptions() {
        return document.complete(ReadOptions.defaults());
    }

    /** Returns this fit for a model with the same names, as a file that does not hold its own needs. */
    public SavedFit withModel(Model model) {
        return new SavedFit(
                document, new Chosen(model, choices.values, choices.start, choices.stepping, choices.notes));
    }

    /** Returns this fit with another value, which counts as exact: of a parameter, a constant, or a state such as {@code x(start)}. */
    public SavedFit withValue(String name, double value) {
        Map<String, Double> values = new LinkedHashMap<>(choices.values);
        values.put(name, value);
        return new SavedFit(
                document, new Chosen(choices.model, values, choices.start, choices.stepping, choices.notes));
    }

    /** Returns this fit with another rule for where its forecasts start. */
    public SavedFit withStart(Forecast.Start start) {
        return new SavedFit(
                document, new Chosen(choices.model, choices.values, start, choices.stepping, choices.notes));
    }

    /** Returns this fit with other options of time stepping. */
    public SavedFit withStepping(Stepping stepping) {
        return new SavedFit(
                document, new Chosen(choices.model, choices.values, choices.start, stepping, choices.notes));
    }

    /**
     * Returns this fit with its last state moved to the end of some later measurements, from where its forecasts then start.
     * The parameters stay as they are. A model with {@code noise} is filtered; another has its initial values estimated again.
     */
    public SavedFit updatedWith(Dataset recent) {
        FitFacts facts = calibration.get().updatedWith(recent).facts();
        Map<String, Double> values = new LinkedHashMap<>(choices.values);
        values.keySet().removeIf(Calibration::isInitialValue);
        return new SavedFit(
                document.withEnds(facts.ends()),
                new Chosen(choices.model, values, Forecast.Start.END, choices.stepping, facts.notes()));
    }

    /**
     * Simulates one experiment, with bands.
     *
     * @param data the inputs; it may be empty if the model has none
     * @param times ascending values of t; with none, the instants of the data
     * @throws InputException if the data does not suit the model
     */
    public Forecast forecast(Dataset data, double... times) {
        return new Forecast(calibration.get(), choices.start, data, times);
    }

    /** Scores the fit on other data, after the {@link Validation#USUAL_WARM_UP}. */
    public Validation validate(Dataset data) {
        return validate(data, Validation.USUAL_WARM_UP, 0);
    }

    /**
     * Holds the parameters, and scores the model on other data.
     *
     * @param warmUp the share of each experiment's measurements that tells the state, and is not scored
     * @param ahead the horizon of {@link Score#aheadRmse} in the unit of t, or 0 for none
     */
    public Validation validate(Dataset data, double warmUp, double ahead) {
        return new Validation(calibration.get(), data, warmUp, ahead);
    }

    private Calibration calibrate() {
        Model written = choices.model != null
                ? choices.model
                : Formulas.compile(
                        "the model in " + document.file(),
                        document.text("model")
                                .orElseThrow(() -> new InputException(document.file()
                                        + ": this fit does not hold its model; give one with SavedFit.withModel")));
        Predicate<String> isOwn =
                name -> name.contains("@") && !CompiledModel.of(written).hasCondition(name);
        Map<String, Double> shared = new LinkedHashMap<>(choices.values);
        shared.keySet().removeIf(isOwn);
        Map<String, Double> own = document.values();
        own.putAll(choices.values);
        own.keySet().removeIf(isOwn.negate());
        // A constant may decide which elements the saved names refer to, so what was set comes before and after them.
        Model model = document.applyTo(written.withValues(shared)).withValues(shared);
        FitFacts facts = document.facts();
        return new Calibration(
                written,
                model,
                own,
                choices.values.keySet(),
                facts.withEnds(facts.ends(), choices.notes),
                choices.stepping);
    }
}
