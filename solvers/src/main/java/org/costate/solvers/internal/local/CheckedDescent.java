package org.costate.solvers.internal.local;

import org.costate.core.ModelFailureException;
import org.costate.solvers.internal.linear.DenseModel;
import org.costate.solvers.internal.linear.LocalModel;
import org.costate.solvers.internal.search.ProblemSize;
import org.costate.solvers.internal.search.ScaledObjective;
import org.costate.solvers.internal.search.SearchResult;

/**
 * Conjugate gradients cannot see that two unknowns have the same effect, which is how a symmetric saddle shows. On a
 * problem small enough for it, one Jacobian at the end of a descent looks for that.
 */
public final class CheckedDescent implements LocalSearch {
    private final ScaledObjective objective;
    private final LocalSearch descent;

    public CheckedDescent(ScaledObjective objective, LocalSearch descent) {
        this.objective = objective;
        this.descent = descent;
    }

    @Override
    public SearchResult descend(double[] start) {
        return descent.descend(start);
    }

    @Override
    public double[] end() {
        return descent.end();
    }

    @Override
    public LocalModel modelAtEnd() {
        if (!ProblemSize.prefersJacobian(objective.problem())) {
            return descent.modelAtEnd();
        }
        try {
            DenseModel model = new DenseModel(objective);
            model.linearize(end());
            return model;
        } catch (ModelFailureException noJacobian) {
            return descent.modelAtEnd();
        }
    }
}
