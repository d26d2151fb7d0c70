package org.costate.cli.fit;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.costate.cli.common.ExitStatus;
import org.costate.cli.common.RunOptions;
import org.costate.cli.common.Terminal;
import org.costate.cli.report.ReportOption;
import org.costate.core.Model;
import org.costate.core.Problem;
import org.costate.core.Warning;
import org.costate.results.internal.json.FitDocument;
import org.costate.results.internal.json.FitJson;
import org.costate.results.internal.json.Json;
import org.costate.solvers.Control;
import org.costate.solvers.Fit;
import org.costate.solvers.Solver;
import org.costate.solvers.Status;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** All that a command needs to go from a problem to a printed fit. */
public final class FitOptions {
    @Option(names = "--json", description = "Print one JSON document in place of the text.")
    private boolean json;

    @Mixin
    private CostOptions cost;

    @Mixin
    private RunOptions run;

    @Mixin
    private SolverOptions solverOptions;

    public boolean isJson() {
        return json;
    }

    /** Returns the solver that the options choose. Asking before any file is read reports a mistake in them at once. */
    public Solver solver() {
        return solverOptions.solver();
    }

    /** Reads a problem, solves it, prints and reports the fit, and returns the exit status. */
    public int fit(Solver solver, ProblemOptions options, ReportOption report, Terminal terminal) {
        return fit(solver, options, report, terminal, fit -> {});
    }

    /** Does the same, and more with the fit once it is printed. */
    int fit(Solver solver, ProblemOptions options, ReportOption report, Terminal terminal, Consumer<Fit> after) {
        report.prepare(terminal, options.inputs());
        Optional<Map.Entry<Model, Problem>> read = setUp(() -> {
            Model model = options.model();
            return Map.entry(model, options.problem(model));
        });
        if (read.isEmpty()) {
            return printUnread(json, terminal);
        }
        Fit fit = solve(solver, read.get().getValue(), terminal);
        int status = print(read.get().getKey(), fit, terminal);
        after.accept(fit);
        report.fit(read.get().getKey(), fit);
        return status;
    }

    /** Returns the test for Ctrl-C and the time limit. It checks the options first, since a run may be dear. */
    public BooleanSupplier stopCondition() {
        cost.loss();
        solverOptions.control(run);
        return run.stopCondition();
    }

    /** Reads a model and its data, unless the time runs out first. */
    public <T> Optional<T> setUp(Supplier<T> reading) {
        return run.forSetUp().spend(reading);
    }

    /** Says that the time ran out before there was any fit, and returns the exit status. */
    public static int printUnread(boolean json, Terminal terminal) {
        String message = "the time ran out while the model and the data were being read; raise --time-limit";
        if (json) {
            Json.object()
                    .with("formatVersion", FitDocument.FORMAT_VERSION)
                    .with("status", Status.TIME_LIMIT)
                    .with("message", message)
                    .with("warnings", List.of())
                    .with("parameters", Json.object())
                    .writeTo(terminal.out());
        } else {
            terminal.out().println("Not finished (time-limit): " + message + ".");
        }
        terminal.out().flush();
        terminal.warn(new Warning("time-limit", "not finished (time-limit): " + message));
        return ExitStatus.UNFINISHED;
    }

    /** Solves under the options' loss, holdout and limits, with a progress line. */
    public Fit solve(Solver solver, Problem problem, Terminal terminal) {
        return solve(solver, problem, terminal, 1);
    }

    /** Does the same on at least so many threads, which may do no more than wait for runs of a program. */
    public Fit solve(Solver solver, Problem problem, Terminal terminal, int leastThreads) {
        Control control = solverOptions.control(run).withListener(new ProgressLine(terminal, problem));
        try {
            return solver.solve(cost.applyTo(problem), control.withThreads(Math.max(control.threads(), leastThreads)));
        } finally {
            terminal.clearProgress();
        }
    }

    /** Prints a fit and then its warnings, and returns the exit status. */
    public int print(Model model, Fit fit, Terminal terminal) {
        // Finding the warnings may take a few more runs of a program, which are to be counted.
        fit.warnings();
        if (json) {
            FitJson.of(fit, model).writeTo(terminal.out());
        } else {
            terminal.out().print(FitText.of(fit));
        }
        return conclude(fit, terminal);
    }

    /** Tells the user what to beware of in a fit that has been printed, and returns the exit status. */
    public static int conclude(Fit fit, Terminal terminal) {
        terminal.out().flush();
        terminal.warn(fit.warnings());
        if (fit.converged() || fit.status() == Status.TARGET_REACHED) {
            return ExitStatus.DONE;
        }
        terminal.warn(new Warning(fit.status().toString(), "not finished (" + fit.status() + "): " + fit.message()));
        return ExitStatus.UNFINISHED;
    }
}
