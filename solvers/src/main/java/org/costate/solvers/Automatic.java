package org.costate.solvers;

import org.costate.core.Problem;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.solvers.internal.local.CheaperDescent;
import org.costate.solvers.internal.search.ProblemSize;

/** Levenberg-Marquardt for few unknowns, quasi-linearization for very many, and between them whichever proves cheaper. */
final class Automatic implements Solver {
    @Override
    public Fit solve(Problem problem, Control control) {
        LevenbergMarquardt dense = new LevenbergMarquardt();
        if (ProblemSize.prefersJacobian(Formulation.behind(problem))) {
            return dense.solve(problem, control);
        }
        if (!ProblemSize.allowsJacobian(Formulation.behind(problem))) {
            return new Quasilinearization().solve(problem, control);
        }
        return Driver.descend(
                problem,
                control,
                Quasilinearization.NAME,
                this,
                objective -> new CheaperDescent(
                        objective, Quasilinearization.search(objective), () -> dense.search(objective)));
    }
}
