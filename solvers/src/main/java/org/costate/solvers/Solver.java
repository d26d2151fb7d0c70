package org.costate.solvers;

import org.costate.core.Problem;

/**
 * A method of fitting. Every solver stays within the bounds, takes a point where the model fails as rejected, returns
 * its best point however it ends, and says {@link Status#CONVERGED} only where a test of optimality passes.
 */
public interface Solver {
    /** Returns {@link LevenbergMarquardt}, or {@link Quasilinearization} for as long as it takes less work than forming Jacobians. */
    static Solver automatic() {
        return new Automatic();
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
