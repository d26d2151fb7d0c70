package org.costate.solvers.internal.global;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.costate.core.ModelFailureException;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.solvers.Control;
import org.costate.solvers.Fit;
import org.costate.solvers.Solver;
import org.costate.solvers.internal.search.SolverRun;
import org.costate.solvers.internal.search.StoppedException;
import org.jspecify.annotations.Nullable;

/**
 * Runs rounds of descents on all threads, and keeps the best fit of each start. Within a round they count in their order, and
 * none after the first that meets the target, so the result is the same on any number of threads.
 */
public final class Descents {
    private final Formulation problem;
    private final Solver solver;
    private final SolverRun run;
    private final double target;
    private final NavigableMap<Integer, Fit> fits = new TreeMap<>();
    private final NavigableMap<Integer, ModelFailureException> failures = new TreeMap<>();
    private int made;
    private int winner = -1;
    private boolean cutShort;

    /** Creates them. A fit that costs the target or less ends the search. */
    public Descents(Formulation problem, Solver solver, SolverRun run, double target) {
        this.problem = problem;
        this.solver = solver;
        this.run = run;
        this.target = target;
    }

    /** Runs a solver from each of some points, all of which must finish. */
    public static Starts ofAll(Formulation problem, List<double[]> points, Solver solver, SolverRun run) {
        Descents descents = new Descents(problem, solver, run, Double.NEGATIVE_INFINITY);
        descents.makeFrom(points);
        descents.requireAll(points.size());
        return descents.starts();
    }

    /** Runs the solver from each of some points, in one round. */
    public void makeFrom(List<double[]> points) {
        make(IntStream.range(0, points.size())
                .mapToObj(i -> new Start(i, points.get(i), null))
                .toList());
    }

    /** Makes a round. Descents that a stop cuts short count only for the run's best point. */
    void make(List<Start> round) {
        AtomicInteger count = new AtomicInteger(round.size());
        Map<Integer, Fit> ends = new ConcurrentHashMap<>();
        Map<Integer, ModelFailureException> failed = new ConcurrentHashMap<>();
        IntFunction<Fit> descent = descent(round, count);
        Runnable all = () -> run.forEach(round.size(), i -> {
            try {
                if (i < count.get() && ((fits.isEmpty() && ends.isEmpty()) || !run.isStopped())) {
                    Fit fit = descent.apply(i);
                    ends.put(i, fit);
                    count.accumulateAndGet(meetsTarget(fit) ? i + 1 : round.size(), Math::min);
                }
            } catch (ModelFailureException failure) {
                failed.put(i, failure);
            }
        });
        try {
            // The wait is shorter than that for the whole search, which leaves time to gather the finished starts.
            run.await(problem, SolverRun.OVERTIME.dividedBy(2), () -> {
                all.run();
                return ends;
            });
        } catch (StoppedException leftBehind) {
            cutShort = true;
        }
        for (int i = 0; i < count.get(); i++) {
            ModelFailureException failure = failed.get(i);
            if (failure == null) {
                keep(round.get(i).number(), ends.get(i));
            } else if (!fits.containsKey(round.get(i).number())) {
                failures.put(round.get(i).number(), failure);
            }
        }
        made += count.get();
    }

    private IntFunction<Fit> descent(List<Start> round, AtomicInteger count) {
        long seed = run.control().seed() + made;
        if (solver instanceof Scattering many) {
            return many.ahead(problem, round, seed);
        }
        return i -> {
            Control inner = run.inner()
                    .withThreads(1)
                    .withSeed(seed + i)
                    .withCancellation(() -> i >= count.get() || run.isStopped());
            return round.get(i).solve(problem, solver, inner);
        };
    }

    private boolean meetsTarget(Fit fit) {
        return fit.cost() <= target && !fit.status().isInterrupted();
    }

    private void keep(int number, @Nullable Fit fit) {
        if (fit != null) {
            run.absorb(fit);
        }
        if (fit == null || fit.status().isInterrupted()) {
            cutShort = true;
        } else {
            fits.merge(
                    number,
                    fit,
                    (old, other) ->
                            Starts.isBelow(problem, other.cost(), old.cost()) || meetsTarget(other) ? other : old);
            winner = meetsTarget(fit) ? number : winner;
        }
    }

    /** Lets the solver go on from where a start's scout ended, with all threads to itself. */
    void finish(int number) {
        Formulation rough =
                Formulation.behind(Objects.requireNonNull(fits.get(number)).problem());
        try {
            Fit fit = solver.solve(rough.asSingleStart(), run.inner());
            fits.compute(number, (key, old) -> fit.status().isInterrupted() ? old : fit);
            keep(number, fit);
        } catch (ModelFailureException noDerivatives) {
            // The scout's end stands, as one that is not known to be an optimum.
        }
    }

    /** Returns the best fit so far of each start that has one, by its number. */
    NavigableMap<Integer, Fit> fits() {
        return fits;
    }

    /** Returns how many descents have been made. */
    public int made() {
        return made;
    }

    /** Returns the number of the start that met the target, or −1. */
    public int winner() {
        return winner;
    }

    boolean isOver() {
        return winner >= 0 || cutShort;
    }

    /** Returns how many starts have no fit since the model fails there. */
    public int failures() {
        return failures.size();
    }

    /**
     * Returns the starts' fits.
     *
     * @throws ModelFailureException if the model failed at every one
     */
    public Starts starts() {
        if (fits.isEmpty() && !cutShort) {
            throw Starts.failedEverywhere(failures.size(), failures.firstEntry().getValue());
        }
        return new Starts(problem, fits.values(), target);
    }

    /** Ends the search if it was stopped before all of so many starts, and all restarts, had finished. */
    public void requireAll(int count) {
        if (cutShort && winner < 0) {
            run.cameTo(fits.size() + failures.size() + " of " + count + " starts finished");
            throw new StoppedException();
        }
    }
}
