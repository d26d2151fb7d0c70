package org.costate.solvers.internal.local;

import org.costate.core.ModelFailureException;
import org.costate.solvers.internal.linear.DenseModel;
import org.costate.solvers.internal.linear.LocalModel;
import org.costate.solvers.internal.search.Landscape;
import org.costate.solvers.internal.search.Outcome;
import org.costate.solvers.internal.search.ProblemSize;

/**
 * Conjugate gradients cannot see that two unknowns have the same effect, which is how a symmetric saddle shows. On a
 * problem small enough for it, one Jacobian at the end of a descent looks for that.
 */
public final class CheckedDescent implements Descent {
    private final Landscape landscape;
    private final Descent descent;
    private double[] end = new double[0];

    public CheckedDescent(Landscape landscape, Descent descent) {
        this.landscape = landscape;
        this.descent = descent;
    }

    @Override
    public Outcome descend(double[] start) {
        Outcome outcome = descent.descend(start);
        end = landscape.coordinates().position(outcome.point());
        return outcome;
    }

    @Override
    public LocalModel modelAtEnd() {
        if (!ProblemSize.prefersJacobian(landscape.problem())) {
            return descent.modelAtEnd();
        }
        try {
            DenseModel model = new DenseModel(landscape);
            model.linearize(end);
            return model;
        } catch (ModelFailureException noJacobian) {
            return descent.modelAtEnd();
        }
    }
}
