package org.costate.cli.validate;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.costate.cli.common.ExitStatus;
import org.costate.cli.common.ModelOptions;
import org.costate.cli.common.SteppingOptions;
import org.costate.cli.common.Terminal;
import org.costate.cli.common.TextTable;
import org.costate.cli.data.DataOptions;
import org.costate.cli.report.ReportOption;
import org.costate.core.InputException;
import org.costate.exchange.internal.petab.PetabProblem;
import org.costate.results.Validation;
import org.costate.results.internal.forecast.Calibration;
import org.costate.results.internal.forecast.ValidatedExperiment;
import org.costate.results.internal.json.FitDocument;
import org.costate.results.internal.json.Json;
import org.costate.results.internal.page.ScoreRows;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code costate validate}. */
@Command(name = "validate", description = "Hold a fit's parameters, and score the model on other data.")
public final class ValidateCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(index = "0", paramLabel = "MODEL", description = "What `fit --json` wrote, or a model file.")
    private Path modelFile = Path.of("");

    @Parameters(index = "1..*", paramLabel = "DATA", description = "Files with the inputs and the measurements.")
    private List<String> dataFiles = new ArrayList<>();

    @Option(
            names = "--warm-up",
            paramLabel = "SHARE",
            description = "The first share of the measurements tells the state, and is not scored (default: 0.1).")
    private double warmUp = Validation.USUAL_WARM_UP;

    @Option(
            names = "--ahead",
            paramLabel = "T",
            description = "Also score predictions this far ahead, in the unit of t.")
    private double horizon;

    @Option(names = "--json", description = "Print one JSON document.")
    private boolean json;

    @Mixin
    private ModelOptions modelOptions;

    @Mixin
    private SteppingOptions steppingOptions;

    @Mixin
    private DataOptions dataOptions;

    @Mixin
    private ReportOption report;

    @Override
    public Integer call() {
        Terminal terminal = Terminal.of(spec);
        report.prepare(
                terminal,
                Stream.concat(dataOptions.paths(dataFiles).stream(), modelOptions.inputs(modelFile).stream())
                        .toList());
        modelOptions.keepNominalValues();
        Optional<PetabProblem> problem = modelOptions.problem(modelFile);
        if (problem.isEmpty()
                && dataFiles.isEmpty()
                && dataOptions.paths(dataFiles).isEmpty()) {
            throw new InputException("there is no data to score the model on; name the data files after " + modelFile);
        }
        dataOptions.completeOptions(modelOptions::asFitted);
        Calibration calibration = modelOptions.calibration(
                modelOptions.compileModelOrFit(modelFile, () -> dataOptions.load(dataFiles)),
                steppingOptions.stepping());
        List<ValidatedExperiment> experiments = calibration.validate(
                modelOptions.checked(calibration.model(), dataOptions.load(dataFiles, problem)), warmUp, horizon);
        terminal.warn(ValidatedExperiment.warnings(experiments));
        if (json) {
            json(experiments).writeTo(terminal.out());
        } else {
            terminal.out().print(text(experiments));
        }
        report.validation(calibration.model(), experiments, horizon);
        return ExitStatus.DONE;
    }

    private Json json(List<ValidatedExperiment> experiments) {
        Json series = Json.object();
        ValidatedExperiment.scores(experiments)
                .forEach((name, score) -> series.with(
                        name,
                        Json.object()
                                .with("points", score.points())
                                .with("freeRunRmse", score.freeRunRmse())
                                .with("bias", score.bias())
                                .with("oneStepRmse", score.oneStepRmse())
                                .with("aheadRmse", score.aheadRmse())
                                .with("coverage95", score.coverage95())));
        return Json.object()
                .with("formatVersion", FitDocument.FORMAT_VERSION)
                .with("warmUp", warmUp)
                .with("ahead", horizon > 0 ? horizon : Double.NaN)
                .with("initialValues", ValidatedExperiment.initialValues(experiments))
                .with("series", series)
                .with("warnings", Json.warnings(ValidatedExperiment.warnings(experiments)));
    }

    private String text(List<ValidatedExperiment> experiments) {
        List<List<String>> rows = ScoreRows.of(experiments, horizon);
        TextTable table = new TextTable(
                "l" + "r".repeat(rows.get(0).size() - 1), rows.get(0).toArray(String[]::new));
        rows.stream().skip(1).forEach(row -> table.add(row.toArray(String[]::new)));
        String starts = experiments.stream()
                .map(one -> (experiments.size() > 1 ? one.departure().data().name() + ": " : "") + one.start() + "\n")
                .collect(Collectors.joining());
        return Terminal.printable(table + ScoreRows.legend(experiments) + "\n" + starts);
    }
}
