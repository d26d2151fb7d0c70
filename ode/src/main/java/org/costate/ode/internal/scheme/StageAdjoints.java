package org.costate.ode.internal.scheme;

import org.costate.ode.internal.tableau.StageAlgebra;
import org.costate.ode.internal.tableau.StepEquation;
import org.costate.ode.internal.tableau.StepVector.Role;

/**
 * Computes the adjoints of a step in arrays. With J and P the derivatives of the rates for the state and the parameters,
 * and W the known part of the adjoint of a stage's slope, (I - h a[i][i] J)ᵀ w = W. The adjoint of the stage's state is
 * then Jᵀ w, and the gradient gains Pᵀ w.
 */
final class StageAdjoints implements StageAlgebra {
    final StepArrays adjoints;

    private final Stages stages;
    private double[] gradient = {};

    StageAdjoints(Stages stages) {
        this.stages = stages;
        adjoints = stages.newArrays();
        // A slope's adjoint is needed only until that of its state is known, and one array for all stays in the cache.
        for (int stage = 1; stage < stages.tableau.stages(); stage++) {
            adjoints.bind(Role.SLOPE, stage, adjoints.get(Role.SLOPE, 0));
        }
    }

    /** Prepares to carry an adjoint back through the step in place, and to add to a gradient. */
    StageAdjoints of(double[] costate, double[] newGradient) {
        adjoints.bind(Role.END, 0, costate);
        adjoints.bind(Role.START, 0, costate);
        gradient = newGradient;
        return this;
    }

    @Override
    public void combine(StepEquation equation) {
        adjoints.combine(equation, stages.length(), 0, adjoints);
    }

    @Override
    public boolean solve(int stage) {
        double[] state = stages.visit(stage);
        double[] weights = adjoints.get(Role.SLOPE, stage);
        stages.mass.multiply(weights, 1);
        if (stages.tableau.diagonal(stage) != 0) {
            if (stages.mass.isSingular()) {
                stages.mass.copyAlgebraic(adjoints.get(Role.ALGEBRAIC, stage), weights, 1);
            }
            stages.factorized(stage, stages.rates.linearize(state)).solveTransposed(weights);
        }
        stages.rates.adjoint(state, weights, adjoints.get(Role.STAGE, stage), gradient);
        return true;
    }
}
