package org.costate.solvers;

import org.costate.core.Problem;
import org.costate.solvers.internal.local.BfgsDirections;
import org.costate.solvers.internal.local.LineSearch;

/**
 * Limited-memory BFGS with bounds, on adjoint gradients. It scales the unknowns by itself. An iteration costs one run of
 * the model and one adjoint sweep, however many unknowns there are.
 */
public final class Bfgs implements Solver {

    /** As many pairs as most problems have unknowns, which makes it full BFGS. {@code MethodTable} counts the effect. */
    private static final int MEMORY = 30;

    /** Creates the solver. */
    public Bfgs() {}

    @Override
    public Fit solve(Problem problem, Control control) {
        return Driver.descend(
                problem,
                control,
                "bfgs",
                this,
                objective -> new LineSearch(objective, new BfgsDirections(objective, MEMORY)));
    }
}
