package org.costate.solvers.internal.global;

import org.costate.estimation.internal.objective.Formulation;
import org.costate.solvers.Control;
import org.costate.solvers.Fit;
import org.costate.solvers.Solver;
import org.jspecify.annotations.Nullable;

/**
 * One descent among many.
 *
 * @param number which of the starts its end counts for; a restart has the number of the one that it goes on from
 * @param point in natural units
 * @param scout what descends in the place of the search's own solver
 */
public record Start(int number, double[] point, @Nullable Scout scout) {
    /** Descends, with a control that has this descent's own seed and one thread. */
    public Fit solve(Formulation problem, Solver solver, Control control) {
        return (scout == null ? solver : scout).solve(problem.startingAt(point).asSingleStart(), control);
    }
}
