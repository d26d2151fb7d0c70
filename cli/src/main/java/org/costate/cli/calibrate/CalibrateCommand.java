package org.costate.cli.calibrate;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import org.costate.cli.common.ExitStatus;
import org.costate.cli.common.ModelOptions;
import org.costate.cli.common.Terminal;
import org.costate.cli.data.DataOptions;
import org.costate.cli.fit.FitOptions;
import org.costate.cli.report.ReportOption;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.ModelFailureException;
import org.costate.core.Problem;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.solvers.BlackBox;
import org.costate.solvers.ExternalProgram;
import org.costate.solvers.Fit;
import org.costate.solvers.Solver;
import org.costate.solvers.internal.program.ProgramSource;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code costate calibrate}. */
@Command(
        name = "calibrate",
        description = "Estimate the parameters of an outside program from data, with their uncertainty.",
        customSynopsis = "costate calibrate [OPTIONS] MODEL DATA... -- PROGRAM [ARGUMENT...]")
public final class CalibrateCommand implements Callable<Integer> {
    @Spec
    private CommandSpec command;

    @Parameters(
            paramLabel = "MODEL DATA... -- PROGRAM",
            hideParamSyntax = true,
            description = "In the program's arguments and templates, {NAME} is a parameter's value, {experiment} the"
                    + " experiment's name, and {here} this folder.")
    private List<String> words = new ArrayList<>();

    @Mixin
    private ProgramOptions programOptions;

    @Mixin
    private ModelOptions modelOptions;

    @Mixin
    private DataOptions dataOptions;

    @Mixin
    private FitOptions fitOptions;

    @Mixin
    private ReportOption report;

    @Override
    public Integer call() {
        Terminal terminal = Terminal.of(command);
        Solver solver = fitOptions.solver();
        List<String> programWords = terminal.arguments().stream()
                .dropWhile(word -> !word.equals("--"))
                .skip(1)
                .toList();
        if (programWords.isEmpty() || words.size() <= programWords.size()) {
            throw new InputException("name the model, the data, and after -- the program, as in"
                    + " `costate calibrate tensile.model test.csv -- solver {young} {yield}`");
        }
        Path modelFile = DataOptions.path(words.get(0));
        List<String> dataFiles = words.subList(1, words.size() - programWords.size());
        List<Path> inputs = new ArrayList<>(dataOptions.paths(dataFiles));
        inputs.addAll(modelOptions.inputs(modelFile));
        inputs.addAll(programOptions.files());
        report.prepare(terminal, inputs);
        ExternalProgram program = programOptions.program(programWords, inputs);
        Model model = modelOptions.loadForProgram(modelFile);
        if (dataFiles.isEmpty() && dataOptions.paths(dataFiles).isEmpty()) {
            throw new InputException("there is no data to fit; name the data files after " + modelFile);
        }
        return calibrate(solver, model, modelOptions.checked(model, dataOptions.load(dataFiles)), program, terminal);
    }

    private int calibrate(Solver solver, Model model, Dataset data, ExternalProgram program, Terminal terminal) {
        BooleanSupplier stopped = fitOptions.stopCondition();
        Fit fit;
        try {
            terminal.progress("running the program at the start");
            Problem problem = BlackBox.ofProgram(model, data, program.withCancellation(stopped))
                    .problem();
            fit = fitOptions.solve(
                    solver, modelOptions.applyToExperiments(model, problem), terminal, programOptions.jobs());
        } catch (ModelFailureException failure) {
            if (!stopped.getAsBoolean()) {
                throw failure;
            }
            terminal.error("stopped before the program had any result");
            return ExitStatus.UNFINISHED;
        }
        int status = fitOptions.print(model, fit, terminal);
        if (Formulation.behind(fit.problem()).source() instanceof ProgramSource source && source.recalledRuns() > 0) {
            terminal.err()
                    .println(source.recalledRuns() + " of the " + fit.effort().evaluations()
                            + " runs came from the journal.");
        }
        report.fit(model, fit);
        return status;
    }
}
