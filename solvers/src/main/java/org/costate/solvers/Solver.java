package org.costate.solvers;

import org.costate.core.Problem;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.solvers.internal.search.ProblemSize;

/**
 * A method of fitting. Every solver stays within the bounds, takes a point where the model fails as rejected, returns
 * its best point however it ends, and says {@link Status#CONVERGED} only where a test of optimality passes.
 */
public interface Solver {
    /** Returns {@link LevenbergMarquardt}, or {@link Quasilinearization} for a problem whose Jacobian would be large. */
    static Solver automatic() {
        return (problem, control) -> ProblemSize.prefersJacobian(Formulation.behind(problem))
                ? new LevenbergMarquardt().solve(problem, control)
                : new Quasilinearization().solve(problem, control);
    }

    /**
     * Fits a problem.
     *
     * @throws org.costate.core.ModelFailureException if the model fails at the start, or for a global search at every
     *     point tried
     */
    Fit solve(Problem problem, Control control);

    /** Fits a problem with {@link Control#defaults}. */
    default Fit solve(Problem problem) {
        return solve(problem, Control.defaults());
    }
}
