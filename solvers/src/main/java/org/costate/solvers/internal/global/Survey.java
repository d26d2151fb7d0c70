package org.costate.solvers.internal.global;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.solvers.Fit;
import org.costate.solvers.Solver;
import org.costate.solvers.internal.search.ProblemSize;
import org.costate.solvers.internal.search.SolverRun;

/** Quick descents from all over the ranges, for a caller that wants every optimum roughly, and not the best one exactly. */
public final class Survey {
    /** For a problem that is too large for scouts. A descent that needs more is creeping along a valley. */
    private static final int MOST_ITERATIONS = 40;

    private Survey() {}

    /**
     * Returns where the descents ended, without those at whose start the model fails.
     *
     * @param limit a cost above which no optimum is of interest
     */
    public static List<Fit> of(Formulation problem, int count, double limit, SolverRun run) {
        if (count == 0) {
            return List.of();
        }
        SearchBox box = new SearchBox(problem, run);
        SplittableRandom random = new SplittableRandom(run.control().seed());
        List<double[]> positions = List.of(box.fill(count + 1, random)).subList(1, count + 1);
        Solver brief = (start, control) -> Solver.automatic()
                .solve(Formulation.behind(start).asCandidate(), control.withIterationLimit(MOST_ITERATIONS));
        Descents descents = new Descents(problem, brief, run, Double.NEGATIVE_INFINITY);
        if (problem.source().hasAdjoint() && ProblemSize.allowsJacobian(problem)) {
            ScoutStarts scouts = new ScoutStarts(problem, box, positions, random, run);
            descents.make(IntStream.range(0, count)
                    .mapToObj(i -> scouts.start(i, positions.get(i), limit))
                    .toList());
        } else {
            descents.makeFrom(positions.stream().map(box.space()::point).toList());
        }
        return List.copyOf(descents.fits().values());
    }
}
