package org.costate.cli.simulate;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import org.costate.cli.common.Choices;
import org.costate.cli.common.ExitStatus;
import org.costate.cli.common.ModelOptions;
import org.costate.cli.common.RunOptions;
import org.costate.cli.common.SteppingOptions;
import org.costate.cli.common.Terminal;
import org.costate.cli.data.DataOptions;
import org.costate.cli.report.ReportOption;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.Simulation;
import org.costate.core.Stepping;
import org.costate.core.internal.model.ModelText;
import org.costate.core.internal.table.Series;
import org.costate.estimation.internal.binding.Measurements;
import org.costate.estimation.internal.experiment.Simulator;
import org.costate.estimation.internal.forecast.FinalState;
import org.costate.estimation.internal.forecast.Forecast;
import org.costate.exchange.internal.petab.PetabProblem;
import org.costate.exchange.internal.translation.SbmlText;
import org.costate.results.internal.json.FitDocument;
import org.costate.results.internal.page.SimulatedExperiment;
import org.costate.symbolic.Formulas;
import org.costate.thermal.internal.Unit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Runs a model, and prints its states and observed formulas. */
@Command(name = "simulate", description = "Print the states and observed formulas over time, as CSV.")
public final class SimulateCommand implements Callable<Integer> {
    private static final int DEFAULT_INTERVALS = 100;

    @Spec
    private CommandSpec spec;

    @Parameters(index = "0", paramLabel = "MODEL", description = "The model file, or what `fit --json` wrote.")
    private Path modelFile = Path.of("");

    @Parameters(index = "1..*", paramLabel = "DATA", description = "Files with the inputs and the instants.")
    private List<String> dataFiles = new ArrayList<>();

    @Option(names = "--until", paramLabel = "T", description = "Simulate from the initial instant to this value of t.")
    private @Nullable Double until;

    @Option(names = "--every", paramLabel = "DT", description = "Print this often (default with --until: 100 times).")
    private @Nullable Double every;

    @Option(
            names = "--initial",
            paramLabel = "WHERE",
            description =
                    "With a saved fit, start at the end of its data, or as the model says: end, model or auto (default).")
    private String initial = Forecast.Start.AUTO.toString();

    @Option(
            names = "--show",
            paramLabel = "NAME[,NAME...]",
            description = "Print these states, definitions, parameters or constants.")
    private List<String> shownNames = new ArrayList<>();

    @Option(names = "--json", description = "Print one JSON document.")
    private boolean json;

    @Mixin
    private ModelOptions modelOptions;

    @Mixin
    private SteppingOptions steppingOptions;

    @Mixin
    private DataOptions dataOptions;

    @Mixin
    private RunOptions runOptions;

    @Mixin
    private ReportOption report;

    @Override
    public Integer call() {
        Terminal terminal = Terminal.of(spec);
        report.prepare(terminal, inputs());
        Stepping stepping = steppingOptions.stepping();
        Forecast.Start start = Choices.parse("--initial", initial, List.of(Forecast.Start.values()));
        ShownSeries shown = new ShownSeries(shownNames);
        modelOptions.keepNominalValues();
        Model written = compile(shown);
        Model model = modelOptions.apply(written);
        Optional<PetabProblem> problem = modelOptions.problem(modelFile);
        Dataset dataset = modelOptions.checked(model, dataOptions.load(dataFiles, problem));
        if (problem.isPresent() && until == null && every == null && shownNames.isEmpty()) {
            return printTable(problem.get(), model, start, terminal);
        }
        Optional<FitDocument> saved = modelOptions.savedFit().map(FitDocument::read);
        Forecast forecast = forecast(written, saved.map(FitDocument::ends).orElse(List.of()), start);
        Map<String, Dataset> experiments = dataset.experiments();
        BooleanSupplier stop = runOptions.stopCondition();
        List<SimulatedExperiment> results = new ArrayList<>();
        experiments.forEach((name, data) -> {
            Simulator simulator = forecast.simulator(
                            modelOptions.forExperiment(model, name, experiments.size() == 1), name, data)
                    .stoppingWhen(stop);
            saved.ifPresent(fit -> simulator.data().inputs().forEach(input -> requireUnitOf(fit, input)));
            results.add(new SimulatedExperiment(
                    name, simulator.data(), simulate(simulator.showing(shown.columns()), stepping)));
        });
        SimulationOutput output = new SimulationOutput(results);
        terminal.warn(output.warnings());
        if (json) {
            output.json().writeTo(terminal.out());
        } else {
            output.writeCsv(terminal.out());
        }
        report.simulation(model, results);
        return output.warnings().stream().anyMatch(warning -> warning.code().equals(Simulator.STOPPED))
                ? ExitStatus.UNFINISHED
                : ExitStatus.DONE;
    }

    private int printTable(PetabProblem problem, Model model, Forecast.Start start, Terminal terminal) {
        if (dataOptions.hasWindow()
                || report.isWanted()
                || start == Forecast.Start.END
                || !modelOptions.experimentStarts(model).isEmpty()) {
            throw new InputException(
                    "a simulation table has a value for each measurement, and takes no --from, --to, --report, --initial end or parameter of one experiment; add --every, --until or --show to get each experiment's course");
        }
        return SimulationTable.print(
                problem, model, steppingOptions.stepping(), runOptions.stopCondition(), json, terminal);
    }

    private Forecast forecast(Model written, List<FinalState> ends, Forecast.Start start) {
        if (start == Forecast.Start.END && ends.isEmpty()) {
            throw new InputException(
                    "--initial end needs a saved fit with the state at its end; give --values what `fit --json` wrote"
                            + " for a finished fit of a model with states and no unknown function");
        }
        return new Forecast(written, ends, modelOptions.givenValues().keySet(), start);
    }

    private static void requireUnitOf(FitDocument fit, Series input) {
        if (fit.section("units").get(input.name()) instanceof String fitted) {
            Unit.parse(fitted).ifPresent(unit -> unit.requireAsFitted(input));
        }
    }

    private List<Path> inputs() {
        List<Path> inputs = new ArrayList<>(dataOptions.paths(dataFiles));
        inputs.addAll(modelOptions.inputs(modelFile));
        return inputs;
    }

    private Model compile(ShownSeries shown) {
        Optional<SbmlText> sbml = modelOptions.sbml().translate(modelFile, () -> dataOptions.load(dataFiles));
        if (sbml.isPresent()) {
            return Formulas.compile(modelFile.toString(), shown.addTo(sbml.get()));
        }
        ModelText text = modelOptions.textOfModelOrFit(modelFile);
        return Formulas.compile(text.name(), shown.addTo(text.text()));
    }

    private Simulation simulate(Simulator simulator, Stepping stepping) {
        if (until == null && every == null) {
            return simulator.run(stepping);
        }
        Measurements data = simulator.data();
        if (until == null && data.instants().length == 0) {
            throw new InputException("--every needs an end; add --until, or give a data file");
        }
        double end = until == null ? data.end() : until;
        double gap = every != null ? every : end > data.start() ? (end - data.start()) / DEFAULT_INTERVALS : 1;
        return simulator.run(stepping, simulator.instants(end, gap));
    }
}
