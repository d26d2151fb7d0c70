package org.costate.cli.bench;

import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.costate.cli.common.RunOptions;
import org.costate.cli.common.Terminal;
import org.costate.core.Problem;
import org.costate.core.Warning;
import org.costate.estimation.internal.objective.Evaluations;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.solvers.Control;
import org.costate.solvers.Fit;
import org.costate.solvers.Solver;
import org.costate.solvers.internal.search.ProblemSize;
import org.jspecify.annotations.Nullable;

/** Times the operations on one problem in turn, within the user's time limit, and says why any has no time. */
final class Measuring {
    /** The most that one operation is given for warming up. */
    private static final double PATIENCE_SECONDS = 15;

    private final Problem problem;
    private final Terminal terminal;
    private final Evaluations evaluations;
    private final Control control;
    private final BooleanSupplier interrupted;
    private final double deadline;
    private final Map<TimedOperation, Timing> times = new EnumMap<>(TimedOperation.class);
    private final List<Warning> warnings;
    private @Nullable Fit fit;

    Measuring(Problem problem, RunOptions run, Terminal terminal) {
        this.problem = problem;
        this.terminal = terminal;
        evaluations = new Evaluations(problem);
        control = Control.defaults().withSeed(run.seed()).withThreads(1);
        interrupted = run.interrupted();
        deadline = Stopwatch.now()
                + run.timeLimit()
                        .map(Duration::toNanos)
                        .map(limit -> limit / 1e9)
                        .orElse(Double.POSITIVE_INFINITY);
        warnings = new ArrayList<>(Formulation.behind(problem).source().warnings());
    }

    Timings time(Set<TimedOperation> wanted) {
        int left = wanted.size();
        try {
            for (TimedOperation operation : wanted) {
                terminal.progress("timing the " + operation);
                time(operation, left--);
            }
        } finally {
            terminal.clearProgress();
        }
        return new Timings(problem, times, fit, warnings);
    }

    private void time(TimedOperation operation, int left) {
        String obstacle = obstacle(operation);
        if (obstacle != null) {
            warnings.add(new Warning("not-timed", "the " + operation + " has no time: " + obstacle));
            return;
        }
        double seconds = Math.max(0, Math.min(PATIENCE_SECONDS, (deadline - Stopwatch.now()) / left));
        Timing timing = Stopwatch.time(work(operation), seconds, interrupted);
        times.put(operation, timing);
        if (!timing.warm()) {
            warnings.add(new Warning(
                    "not-warm",
                    "Java was still compiling when the " + operation + " was timed, so its time may be too long;"
                            + " run on an idle machine, with no --time-limit"));
        }
    }

    private @Nullable String obstacle(TimedOperation operation) {
        if (isStopped()) {
            return interrupted.getAsBoolean() ? "the command was interrupted" : "the time limit had passed";
        }
        long bytes = Double.BYTES * ProblemSize.entries(Formulation.behind(problem));
        if (operation == TimedOperation.JACOBIAN && bytes > Runtime.getRuntime().maxMemory() / 4) {
            return "it would take " + (bytes >> 20) + " MB; leave it out with --only cost,gradient,fit";
        }
        if (operation == TimedOperation.FIT) {
            fit = Solver.automatic().solve(problem, control.withCancellation(this::isStopped));
            if (!fit.converged()) {
                return "it did not converge (" + (isStopped() ? "it was stopped" : fit.message()) + ")";
            }
        }
        return null;
    }

    private boolean isStopped() {
        return interrupted.getAsBoolean() || Stopwatch.now() > deadline;
    }

    private Supplier<Object> work(TimedOperation operation) {
        return switch (operation) {
            case COST -> evaluations::cost;
            case GRADIENT -> evaluations::gradient;
            case JACOBIAN -> evaluations::jacobian;
            case FIT -> () -> Solver.automatic().solve(problem, control);
        };
    }
}
