package org.costate.bench;

import java.util.Arrays;
import org.costate.core.Problem;
import org.costate.core.internal.objective.Formulation;
import org.costate.core.internal.objective.Objective;

/**
 * Evaluates a problem at its start as a solver does, into buffers that it keeps.
 *
 * <p>Every other run moves each unknown by its last bit, so nothing computed for one point can serve the next.
 */
final class Evaluations {
    private final Objective objective;
    private final double[][] points;
    private final double[] gradient;
    private double[][] columns = {};
    private int turn;

    Evaluations(Problem problem) {
        objective = new Objective(Formulation.behind(problem));
        double[] start = problem.start();
        points = new double[][] {start, Arrays.stream(start).map(Math::nextUp).toArray()};
        gradient = new double[start.length];
    }

    double cost() {
        turn ^= 1;
        return objective.evaluate(points[turn]);
    }

    /** Runs the model, then one adjoint sweep. */
    double[] gradient() {
        cost();
        objective.multiplyTransposed(objective.residuals(), gradient);
        return gradient;
    }

    /** Runs the model, then the tangents for all unknowns. */
    double[][] jacobian() {
        if (columns.length == 0) {
            columns = new double[objective.size()][objective.rows()];
        }
        cost();
        objective.jacobian(columns);
        return columns;
    }
}
