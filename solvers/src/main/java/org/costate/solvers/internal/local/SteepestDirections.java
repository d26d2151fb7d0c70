package org.costate.solvers.internal.local;

import org.costate.estimation.internal.objective.Vectors;
import org.costate.solvers.internal.linear.Preconditioner;
import org.costate.solvers.internal.search.ScaledObjective;

/** The direction of steepest descent in the scaled unknowns. */
public final class SteepestDirections implements LineSearch.DirectionRule {
    private final ScaledObjective objective;
    private final double fixedStep;
    private final double[] image;

    /** Creates the rule with a fixed step, or for 0 with the step that is best for the linearized model. */
    public SteepestDirections(ScaledObjective objective, double fixedStep) {
        this.objective = objective;
        this.fixedStep = fixedStep;
        image = new double[objective.rows()];
    }

    @Override
    public void propose(Preconditioner metric, double[] gradient, boolean[] held, double[] step) {
        metric.solve(gradient, step);
        Vectors.scale(step, fixedStep > 0 ? -fixedStep : -optimalStep(gradient, step));
    }

    private double optimalStep(double[] gradient, double[] direction) {
        objective.multiply(direction, image);
        double curvature = Vectors.dot(image, image);
        return curvature > 0 ? Vectors.dot(gradient, direction) / curvature : 1;
    }

    @Override
    public void reset() {
        // Each direction comes from its gradient alone.
    }

    @Override
    public void learn(double[] step, double[] change) {
        // Each direction comes from its gradient alone.
    }
}
