package org.costate.solvers;

import org.costate.core.InputException;
import org.costate.core.Problem;
import org.costate.core.internal.text.Setting;
import org.costate.solvers.internal.local.LineSearch;
import org.costate.solvers.internal.local.SteepestDirections;

/**
 * Projected steepest descent, on adjoint gradients. It scales the unknowns by itself, and by default takes the step
 * that is best for the linearized model. It is the simplest method, and slow where unknowns are correlated.
 */
public final class GradientDescent implements Solver {
    private final double fixedStep;

    /** Creates the solver with the optimal step. */
    public GradientDescent() {
        this(0);
    }

    private GradientDescent(double fixedStep) {
        this.fixedStep = fixedStep;
    }

    /**
     * Takes a fixed step in the scaled unknowns, where 1 would be best for each unknown moving alone. Below
     * 2/(number of unknowns) it is stable near an optimum. A step that would raise the cost is still shortened.
     */
    public GradientDescent withFixedStep(double step) {
        if (!(step > 0 && Double.isFinite(step))) {
            throw new InputException(
                    "the step is " + step + "; give " + Setting.DESCENT_STEP + " a positive value, such as 0.3");
        }
        return new GradientDescent(step);
    }

    @Override
    public Fit solve(Problem problem, Control control) {
        return Driver.descend(
                problem,
                control,
                "gradient",
                this,
                objective -> new LineSearch(objective, new SteepestDirections(objective, fixedStep)));
    }
}
