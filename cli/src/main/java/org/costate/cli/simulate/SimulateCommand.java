package org.costate.cli.simulate;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Stream;
import org.costate.cli.common.Choices;
import org.costate.cli.common.CountsOption;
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
import org.costate.estimation.internal.experiment.Simulator;
import org.costate.estimation.internal.objective.StepTotals;
import org.costate.exchange.internal.petab.PetabProblem;
import org.costate.exchange.internal.translation.SbmlText;
import org.costate.results.Forecast;
import org.costate.results.internal.draws.ChainFolder;
import org.costate.results.internal.draws.DrawTables;
import org.costate.results.internal.forecast.Bands;
import org.costate.results.internal.forecast.Calibration;
import org.costate.results.internal.forecast.Departure;
import org.costate.results.internal.forecast.DrawTable;
import org.costate.results.internal.forecast.SimulatedExperiment;
import org.costate.symbolic.Formulas;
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

    @Option(names = "--band", description = "Add the 95%% band of each series.")
    private boolean band;

    @Option(
            names = "--draws",
            paramLabel = "FOLDER",
            description = "Run at the medians of what `sample --output` saved, and take the bands from its draws.")
    private @Nullable Path drawFolder;

    @Option(
            names = "--recent",
            paramLabel = "DATA",
            description = "Measurements since the fit, which update the state to start from. Repeatable.")
    private List<String> recentFiles = new ArrayList<>();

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

    @Mixin
    private CountsOption countsOption;

    @Override
    public Integer call() {
        Terminal terminal = Terminal.of(spec);
        report.prepare(terminal, inputs());
        Stepping stepping = steppingOptions.stepping();
        Forecast.Start start = Choices.parse("--initial", initial, List.of(Forecast.Start.values()));
        ShownSeries shown = new ShownSeries(shownNames);
        modelOptions.keepNominalValues();
        Calibration given = modelOptions.calibration(compile(shown), stepping);
        Optional<DrawTable> draws = Optional.ofNullable(drawFolder).map(this::readDraws);
        Calibration calibration = draws.map(given::centredOn).orElse(given);
        Bands.Source bands = draws.map(table -> table.bands(calibration)).orElse(Bands::ofCovariance);
        Model model = calibration.model();
        Optional<PetabProblem> problem = modelOptions.problem(modelFile);
        dataOptions.completeOptions(modelOptions::asFitted);
        if (!recentFiles.isEmpty()) {
            dataOptions.deriveAcross(
                    Stream.concat(dataFiles.stream(), recentFiles.stream()).toList());
        }
        Dataset dataset = modelOptions.checked(model, dataOptions.load(dataFiles, problem));
        if (problem.isPresent() && until == null && every == null && shownNames.isEmpty()) {
            return printTable(problem.get(), model, start, terminal);
        }
        BooleanSupplier stop = runOptions.stopCondition();
        List<SimulatedExperiment> results = departures(calibration, dataset, start).stream()
                .map(departure -> SimulatedExperiment.of(
                        departure.with(departure.simulator().stoppingWhen(stop).showing(shown.columns())),
                        runFrom(departure, stepping),
                        band ? bands : null))
                .toList();
        SimulationOutput output = new SimulationOutput(results, band);
        terminal.warn(output.warnings());
        countsOption.tell(
                terminal,
                () -> StepTotals.of(results.stream()
                        .map(result -> result.simulation().counts())
                        .toList()));
        if (json) {
            output.json().writeTo(terminal.out());
        } else {
            output.writeCsv(terminal.out());
        }
        report.simulation(model, results);
        return output.warnings().stream()
                        .anyMatch(warning ->
                                List.of(Simulator.STOPPED, DrawTable.UNTRUSTED).contains(warning.code()))
                ? ExitStatus.UNFINISHED
                : ExitStatus.DONE;
    }

    private DrawTable readDraws(Path folder) {
        if (modelOptions.savedFit().isPresent() || !recentFiles.isEmpty()) {
            throw new InputException("a run from --draws starts as the model file says, so it takes no saved fit and no"
                    + " --recent; leave those out");
        }
        return DrawTables.read(folder);
    }

    private int printTable(PetabProblem problem, Model model, Forecast.Start start, Terminal terminal) {
        if (dataOptions.hasWindow()
                || report.isWanted()
                || band
                || drawFolder != null
                || !recentFiles.isEmpty()
                || start == Forecast.Start.END
                || !modelOptions.experimentStarts(model).isEmpty()) {
            throw new InputException(
                    "a simulation table has a value for each measurement, and takes no --from, --to, --report, --band, --draws, --recent, --initial end or parameter of one experiment; add --every, --until or --show to get each experiment's course");
        }
        return SimulationTable.print(
                problem, model, steppingOptions.stepping(), runOptions.stopCondition(), json, countsOption, terminal);
    }

    private List<Departure> departures(Calibration calibration, Dataset dataset, Forecast.Start start) {
        if (recentFiles.isEmpty()) {
            return calibration.departures(dataset, start);
        }
        if (start == Forecast.Start.MODEL) {
            throw new InputException(
                    "--recent gives the state to start from, and so does --initial model; keep one of the two");
        }
        return calibration
                .updatedWith(dataOptions.loadBeside("--recent", recentFiles))
                .departures(dataset, Forecast.Start.END);
    }

    private List<Path> inputs() {
        List<Path> inputs = new ArrayList<>(dataOptions.paths(dataFiles));
        inputs.addAll(dataOptions.paths(recentFiles));
        inputs.addAll(modelOptions.inputs(modelFile));
        inputs.addAll(drawFolder == null ? List.of() : ChainFolder.files(drawFolder));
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

    private Function<Simulator, Simulation> runFrom(Departure departure, Stepping stepping) {
        if (until == null && every == null) {
            return simulator -> simulator.run(stepping);
        }
        if (until == null && departure.data().instants().length == 0) {
            throw new InputException("--every needs an end; add --until, or give a data file");
        }
        double from = departure.from();
        double end = until == null ? departure.data().end() : until;
        double gap = every != null ? every : end > from ? (end - from) / DEFAULT_INTERVALS : 1;
        double[] instants = departure.simulator().instants(from, end, gap);
        return simulator -> simulator.run(stepping, instants);
    }
}
