package org.costate.cli.common;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.Problem;
import org.costate.core.Stepping;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.GivenValue;
import org.costate.core.internal.model.ModelText;
import org.costate.core.internal.text.TextFiles;
import org.costate.data.ReadOptions;
import org.costate.exchange.internal.petab.PetabProblem;
import org.costate.exchange.internal.petab.PetabProblem.Nominal;
import org.costate.exchange.internal.translation.SbmlText;
import org.costate.results.internal.forecast.Calibration;
import org.costate.results.internal.forecast.FitFacts;
import org.costate.results.internal.json.FitDocument;
import org.costate.symbolic.Formulas;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that change a model's numbers. */
public final class ModelOptions {
    @Option(
            names = "--set",
            paramLabel = "NAME=VALUE",
            description = "Set a start, a constant, or an initial value such as x(start).")
    private List<String> sets = new ArrayList<>();

    @Option(names = "--fix", paramLabel = "NAME[=VALUE]", description = "Hold a parameter at its start, or at a value.")
    private List<String> fixes = new ArrayList<>();

    @Option(names = "--values", paramLabel = "FIT.json", description = "Start from, or simulate with, a saved fit.")
    private @Nullable Path savedFit;

    @Mixin
    private SbmlOptions sbml = new SbmlOptions();

    private Nominal nominal = Nominal.CLIPPED;
    private @Nullable PetabProblem problem;

    /** Compiles a model file, and applies the options to it. */
    public Model load(Path file) {
        return load(file, Dataset::empty);
    }

    /** Does as {@link #load(Path)}, for a command with data, whose columns say what an SBML model observes. */
    public Model load(Path file, Supplier<Dataset> data) {
        return apply(sbml.compile(file, data)
                .or(() -> problem(file).map(PetabProblem::model))
                .orElseGet(() -> Formulas.compile(file)));
    }

    /** Does as {@link #load(Path)}, for the model of an outside program. */
    public Model loadForProgram(Path file) {
        if (SbmlText.isSbml(file) || PetabProblem.isProblem(file)) {
            throw new InputException(file + ": this model has equations of its own, and needs no program; use `fit`");
        }
        return apply(sbml.compile(file, Dataset::empty).orElseGet(() -> Formulas.compileForProgram(file)));
    }

    /** Applies what was set or fixed for one experiment's parameter, such as k@A, which a model alone does not know of. */
    public Problem applyToExperiments(Model model, Problem whole) {
        Problem changed = whole.withStarts(experimentStarts(model));
        for (String name : experimentFixes()) {
            changed = changed.withFixed(name);
        }
        return changed;
    }

    /** Does as {@link #load(Path)}, for a file that may also be a saved fit. */
    public Model loadModelOrFit(Path file) {
        return apply(compileModelOrFit(file, Dataset::empty));
    }

    /** Returns the model of such a file as it was written. */
    public Model compileModelOrFit(Path file, Supplier<Dataset> data) {
        return sbml.compile(file, data).orElseGet(() -> {
            ModelText text = textOfModelOrFit(file);
            return Formulas.compile(text.name(), text.text());
        });
    }

    /** Does as {@link #load(Path, Supplier)}, for a command that compares the model with the data. */
    public Model loadToCompare(Path file, Supplier<Dataset> data) {
        Model model = load(file, data);
        if (model.observed().isEmpty() && SbmlText.isSbml(file)) {
            throw new InputException(
                    file + ": no column of the data is headed by the id of a species or of something that"
                            + " changes; say which is measured with --column ID=HEADER, or in a long table with --observe ID");
        }
        return model;
    }

    /**
     * Returns the text of a model file, or the one that a saved fit holds, whose values are then taken as well. The name
     * of a network stands for the model in its fit, which has the units and options that it was made with.
     */
    public ModelText textOfModelOrFit(Path file) {
        if (PetabProblem.isProblem(file)) {
            return new ModelText(file.toString(), problem(file).orElseThrow().text());
        }
        Optional<FitDocument> saved = savedFit().map(FitDocument::read);
        if (saved.flatMap(fit -> fit.text("network"))
                .filter(file.toString()::equalsIgnoreCase)
                .isEmpty()) {
            String text = TextFiles.read(file);
            if (!text.stripLeading().startsWith("{")) {
                return new ModelText(file.toString(), text);
            }
            saved = Optional.of(FitDocument.read(file));
            savedFit = savedFit == null ? file : savedFit;
        }
        String fit = saved.orElseThrow().file();
        return new ModelText(
                "the model in " + fit,
                saved.orElseThrow()
                        .text("model")
                        .orElseThrow(() -> new InputException(fit
                                + ": this fit does not hold its model; name the model file, and add --values " + fit)));
    }

    /** Returns the PEtab problem that stands in place of a model file, if one does. It is read once. */
    public Optional<PetabProblem> problem(Path file) {
        if (problem == null && PetabProblem.isProblem(file)) {
            problem = PetabProblem.read(file, nominal);
        }
        return Optional.ofNullable(problem);
    }

    /** Has a problem keep a nominal value that lies outside its bounds, for a command that searches nothing. */
    public void keepNominalValues() {
        nominal = Nominal.KEPT;
    }

    /** Returns the files that a model and these options are read from. No output may replace one. */
    public List<Path> inputs(Path modelFile) {
        List<Path> inputs =
                new ArrayList<>(PetabProblem.isProblem(modelFile) ? PetabProblem.files(modelFile) : List.of(modelFile));
        savedFit().ifPresent(inputs::add);
        return inputs;
    }

    public SbmlOptions sbml() {
        return sbml;
    }

    /** Applies a saved fit, then what was set, then what was fixed. A parameter such as {@code k@A} is left for a problem. */
    public Model apply(Model model) {
        CompiledModel compiled = CompiledModel.of(model);
        Map<String, GivenValue> given = typedValues();
        given.keySet().removeIf(name -> namesExperiment(name) && !compiled.hasCondition(name));
        Model changed = compiled.withGiven(given);
        if (savedFit != null) {
            // Constants that were set may decide which elements the saved names refer to, so they come before and
            // after.
            changed = CompiledModel.of(FitDocument.read(savedFit).applyTo(changed))
                    .withGiven(given);
        }
        for (String name : fixedNames()) {
            changed = namesExperiment(name) ? changed : changed.withFixed(name);
        }
        return changed;
    }

    /** Returns the values given for one experiment's copy of a parameter, such as {@code k@A}. */
    public Map<String, Double> experimentValues() {
        Map<String, Double> values = values();
        values.keySet().removeIf(name -> !namesExperiment(name));
        return values;
    }

    /** Returns those of the {@link #experimentValues} that are no constants, which {@link #apply} gives the model. */
    public Map<String, Double> experimentStarts(Model model) {
        Map<String, Double> values = experimentValues();
        values.keySet().removeIf(CompiledModel.of(model)::hasCondition);
        return values;
    }

    /** Refuses a constant that was set for an experiment that the data lacks, and returns the data. */
    public Dataset checked(Model model, Dataset data) {
        Set<String> experiments = data.experiments().keySet();
        for (String name : givenValues().keySet()) {
            String experiment = name.substring(name.indexOf('@') + 1);
            if (CompiledModel.of(model).hasCondition(name) && !experiments.contains(experiment)) {
                throw new InputException("a value is given for " + name + ", but the data has no experiment `"
                        + experiment + "`; name one of its own: "
                        + experiments.stream().limit(12).collect(Collectors.joining(", ")));
            }
        }
        return data;
    }

    /** Returns the values of a saved fit, and over them those that were set or fixed. */
    public Map<String, Double> values() {
        Map<String, Double> values = new LinkedHashMap<>(
                savedFit == null ? Map.of() : FitDocument.read(savedFit).values());
        values.putAll(givenValues());
        return values;
    }

    /** Applies the options to a model as it was written, and joins what a saved fit knows of it. */
    public Calibration calibration(Model written, Stepping stepping) {
        Model model = apply(written);
        return new Calibration(
                written,
                model,
                experimentStarts(model),
                givenValues().keySet(),
                savedFit().map(FitDocument::read).map(FitDocument::facts).orElse(FitFacts.NONE),
                stepping);
    }

    /** Returns options that read dates as a saved fit's data was read, where they do not say otherwise. */
    public ReadOptions asFitted(ReadOptions options) {
        return savedFit == null ? options : FitDocument.read(savedFit).complete(options);
    }

    /** Returns the names such as {@code k@A} that are to be fixed. */
    public List<String> experimentFixes() {
        return fixedNames().stream().filter(ModelOptions::namesExperiment).toList();
    }

    /** Returns the file of {@code --values}, which no output may replace. */
    public Optional<Path> savedFit() {
        return Optional.ofNullable(savedFit);
    }

    private static boolean namesExperiment(String name) {
        return name.contains("@");
    }

    /** Returns the names that are to be fixed. */
    public List<String> fixedNames() {
        return fixes.stream().map(ModelOptions::nameIn).toList();
    }

    /** Returns the values that were set or fixed. */
    public Map<String, Double> givenValues() {
        Map<String, Double> values = new LinkedHashMap<>();
        typedValues().forEach((name, value) -> values.put(name, value.nearest()));
        return values;
    }

    private Map<String, GivenValue> typedValues() {
        Map<String, GivenValue> values = new LinkedHashMap<>();
        sets.forEach(setting -> values.put(nameIn(setting), valueIn("--set", setting)));
        fixes.stream().filter(fix -> fix.contains("=")).forEach(fix -> values.put(nameIn(fix), valueIn("--fix", fix)));
        return values;
    }

    private static String nameIn(String setting) {
        String name = setting.contains("=") ? setting.substring(0, setting.lastIndexOf('=')) : setting;
        return namesExperiment(name) ? name.strip() : name.replace(" ", "");
    }

    private static GivenValue valueIn(String option, String setting) {
        try {
            if (setting.contains("=")) {
                return GivenValue.of(new BigDecimal(
                        setting.substring(setting.lastIndexOf('=') + 1).strip()));
            }
        } catch (NumberFormatException malformed) {
            throw new InputException(
                    option + " " + setting + ": what follows `=` is no number; write it like 2.5 or 1e-3", malformed);
        }
        throw new InputException(option + " " + setting + ": the value is missing; write " + setting + "=VALUE");
    }
}
