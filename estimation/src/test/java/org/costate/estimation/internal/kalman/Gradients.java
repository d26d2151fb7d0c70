package org.costate.estimation.internal.kalman;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.costate.core.Linearization;
import org.costate.core.Problem;
import org.costate.estimation.internal.objective.Vectors;

/** Compares the three ways to a gradient. */
final class Gradients {
    private Gradients() {}

    static void assertAgree(Problem problem, double tolerance) {
        Linearization at = problem.linearize(problem.start());
        double[] adjoint = at.gradient();
        double[][] columns = at.jacobianColumns();
        for (int j = 0; j < adjoint.length; j++) {
            double[] up = problem.start();
            double[] down = problem.start();
            up[j] *= 1 + 1e-5;
            down[j] *= 1 - 1e-5;
            double difference = (problem.cost(up) - problem.cost(down)) / (up[j] - down[j]);
            double size = Math.abs(difference) + 1 / Math.abs(up[j]);
            double[] unit = new double[adjoint.length];
            unit[j] = 1;
            String name = problem.unknowns().get(j).name();
            assertThat(adjoint[j]).as(name).isCloseTo(difference, within(tolerance * size));
            assertThat(Vectors.dot(columns[j], at.residuals())).as(name).isCloseTo(adjoint[j], within(1e-9 * size));
            assertThat(Vectors.dot(at.multiply(unit), at.residuals()))
                    .as(name)
                    .isCloseTo(adjoint[j], within(1e-9 * size));
        }
    }
}
