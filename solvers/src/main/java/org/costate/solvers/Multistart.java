package org.costate.solvers;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.costate.core.InputException;
import org.costate.core.Problem;
import org.costate.core.internal.text.Setting;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.solvers.internal.global.SearchBox;
import org.costate.solvers.internal.global.Starts;
import org.costate.solvers.internal.search.SearchResult;
import org.costate.solvers.internal.search.SolverRun;

/**
 * A local solver run from many starts, on all cores: the problem's own, and others that fill the ranges evenly, on a log
 * scale where these span decades. {@link Fit#optima} says how many starts reached each optimum.
 */
public final class Multistart implements Solver {

    /** A guard against a slip of the finger: each start's fit is kept until the end. */
    private static final int MOST_STARTS = 1_000_000;

    private final int count;
    private final Solver solver;

    /** Creates a multistart of {@link Solver#automatic}. */
    public Multistart(int starts) {
        this(starts, Solver.automatic());
    }

    /** Creates a multistart of this solver. */
    public Multistart(int starts, Solver solver) {
        if (starts < 1 || starts > MOST_STARTS) {
            throw new InputException(
                    "the number of starts is " + starts + "; give " + Setting.STARTS + " from 1 to " + MOST_STARTS);
        }
        this.count = starts;
        this.solver = solver;
    }

    @Override
    public Fit solve(Problem problem, Control control) {
        return count == 1
                ? solver.solve(problem, control)
                : Driver.solve(problem, control, "multistart", this::minimize, this);
    }

    private SearchResult minimize(Formulation problem, SolverRun run) {
        SearchBox box = new SearchBox(problem, run);
        List<double[]> points = Arrays.stream(
                        box.fill(count, new SplittableRandom(run.control().seed())))
                .map(box.space()::point)
                .toList();
        Starts starts = new Starts(problem, points, solver, run);
        run.found(starts.optima(), starts.method());
        starts.requireAll();
        starts.warnOfRivals();
        if (starts.startsAtBest() == 1) {
            run.warn(
                    "optimum-found-once",
                    "only one of the " + count + " starts reached the best optimum, so a better"
                            + " one may have been missed; raise " + Setting.STARTS + ", or narrow the bounds");
        }
        String failures = starts.failures() == 0 ? "" : ", and the model failed at " + starts.failures();
        return SearchResult.of(starts.best())
                .withMessage(starts.startsAtBest() + " of " + count + " starts ended at this cost" + failures + "; "
                        + starts.best().message());
    }
}
