package org.costate.solvers;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.costate.core.InputException;
import org.costate.core.Problem;
import org.costate.core.internal.text.Setting;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.solvers.internal.global.Descents;
import org.costate.solvers.internal.global.Exploration;
import org.costate.solvers.internal.global.ScoutStarts;
import org.costate.solvers.internal.global.SearchBox;
import org.costate.solvers.internal.global.Starts;
import org.costate.solvers.internal.search.SearchResult;
import org.costate.solvers.internal.search.SolverRun;
import org.costate.solvers.internal.search.Words;

/**
 * A local solver run from many starts, on all cores: the problem's own, and others that fill the ranges evenly, on a log
 * scale where these span decades. {@link Fit#optima} says how many starts reached each optimum.
 *
 * <p>Starts cannot fill the ranges of six or more unknowns. There each drawn start has a quick descent, which gives up early. The best
 * ends are disturbed and crossed for restarts, and the solver finishes the best of all.
 */
public final class Multistart implements Solver {

    /** A guard against a slip of the finger: each start's fit is kept until the end. */
    private static final int MOST_STARTS = 1_000_000;

    private final int count;
    private final Solver solver;
    private final boolean ignoresStart;
    private final double targetCost;

    /** Creates a multistart of {@link Solver#automatic}. */
    public Multistart(int starts) {
        this(starts, Solver.automatic());
    }

    /** Creates a multistart of this solver. */
    public Multistart(int starts, Solver solver) {
        this(starts, solver, false, Double.NEGATIVE_INFINITY);
    }

    private Multistart(int starts, Solver solver, boolean ignoresStart, double targetCost) {
        if (starts < 1 || starts > MOST_STARTS) {
            throw new InputException(
                    "the number of starts is " + starts + "; give " + Setting.STARTS + " from 1 to " + MOST_STARTS);
        }
        this.count = starts;
        this.solver = solver;
        this.ignoresStart = ignoresStart;
        this.targetCost = targetCost;
    }

    /** Returns this multistart with all its starts drawn, and none the problem's own. */
    public Multistart withoutOwnStart() {
        return new Multistart(count, solver, true, targetCost);
    }

    /**
     * Returns this multistart, ended by the first start whose fit costs this or less. The starts count in their order, so
     * the result is the same on any number of threads.
     */
    public Multistart withTargetCost(double cost) {
        if (Double.isNaN(cost)) {
            throw new InputException("the target cost is " + cost + "; give " + Setting.TARGET_COST + " a number");
        }
        return new Multistart(count, solver, ignoresStart, cost);
    }

    @Override
    public Fit solve(Problem problem, Control control) {
        return count == 1 && !ignoresStart
                ? solver.solve(problem, control)
                : Driver.solve(problem, control, "multistart", this::minimize, this);
    }

    private SearchResult minimize(Formulation problem, SolverRun run) {
        Descents descents = descend(problem, run);
        Starts starts = descents.starts();
        run.found(starts.optima(), starts.method());
        descents.requireAll(count);
        starts.warnOfRivals(run);
        Fit best = starts.best();
        if (descents.winner() >= 0) {
            return new SearchResult(
                    Status.TARGET_REACHED,
                    "start " + (descents.winner() + 1) + " of " + count + " met the target cost; " + best.message(),
                    best.problem().start(),
                    best.cost());
        }
        if (starts.startsAtBest() == 1 && count > 1) {
            run.warn(
                    "optimum-found-once",
                    "only one of the " + count + " starts reached the best optimum, so a better"
                            + " one may have been missed; raise " + Setting.STARTS + ", or narrow the bounds");
        }
        String restarts =
                descents.made() > count ? ", after " + Words.count(descents.made() - count, "restart") + " in all" : "";
        String failures = descents.failures() == 0 ? "" : ", and the model failed at " + descents.failures();
        return SearchResult.of(best)
                .withMessage(starts.startsAtBest() + " of " + count + " starts ended at this cost" + restarts + failures
                        + "; " + best.message());
    }

    private Descents descend(Formulation problem, SolverRun run) {
        SearchBox box = new SearchBox(problem, run);
        SplittableRandom random = new SplittableRandom(run.control().seed());
        int skipped = ignoresStart ? 1 : 0;
        List<double[]> positions =
                Arrays.asList(box.fill(count + skipped, random)).subList(skipped, count + skipped);
        Descents descents = new Descents(problem, solver, run, targetCost);
        boolean local = !(solver instanceof Evolution || solver instanceof Hybrid);
        if (local && Exploration.suits(problem)) {
            new Exploration(problem, descents, new ScoutStarts(problem, box, positions, random, run), random)
                    .search(positions, !ignoresStart, targetCost > Double.NEGATIVE_INFINITY);
        } else {
            descents.makeFrom(positions.stream().map(box.space()::point).toList());
        }
        return descents;
    }
}
