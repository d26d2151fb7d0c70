package org.costate.solvers.internal.global;

import java.util.List;
import org.costate.core.Problem;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.estimation.internal.objective.Objective;
import org.costate.estimation.internal.objective.Pull;
import org.costate.solvers.Control;
import org.costate.solvers.Fit;
import org.costate.solvers.Solver;
import org.costate.solvers.Status;
import org.costate.solvers.internal.local.PulledDescent;
import org.costate.solvers.internal.search.Allowance;
import org.costate.solvers.internal.search.ScaledObjective;
import org.costate.solvers.internal.search.SearchResult;
import org.costate.solvers.internal.search.SolverRun;
import org.costate.solvers.internal.search.StoppedException;
import org.costate.solvers.internal.trust.FitResult;

/**
 * A {@link PulledDescent} at a loose tolerance, as plain data that can be sent to a cluster. Only its last cost is exact.
 *
 * @param centre where the pull leads, in natural units
 * @param halfWidths half of each range, on the scale on which the unknown is searched
 * @param mostSteps the most that one run of the model may take
 */
public record Scout(double[] centre, double[] halfWidths, double strength, double rival, long mostSteps)
        implements Solver {
    /** Enough to tell which optimum a descent is near. */
    static final double TOLERANCE = 1e-4;

    /** In scales of the noise: how widely the kinks of Laplace's distribution are rounded. */
    private static final double KINK_WIDTH = 0.2;

    @Override
    public Fit solve(Problem start, Control control) {
        Formulation problem = Formulation.behind(start);
        SolverRun run = new SolverRun(control);
        SearchResult end;
        try {
            end = descend(problem, run);
        } catch (StoppedException stopped) {
            end = run.interrupted(problem);
        }
        return new FitResult(problem, end, run.journal("lm"), List.of(), Allowance.unlimited());
    }

    private SearchResult descend(Formulation problem, SolverRun run) {
        Pull pull = new Pull(problem, centre);
        ScaledObjective objective = new ScaledObjective(problem, new Objective(problem, pull), run);
        objective.relax(TOLERANCE, mostSteps);
        objective.unscaled().kinks().forEach(kinks -> kinks.reset(KINK_WIDTH));
        double[] end = new PulledDescent(objective, pull, halfWidths)
                .descend(objective.coordinates().start(), strength, rival);
        objective.unscaled().kinks().forEach(kinks -> kinks.reset(0));
        objective.visit(end);
        return objective.outcome(
                Status.STALLED,
                "a quick descent ended here, near an optimum",
                end,
                objective.unscaled().price());
    }
}
