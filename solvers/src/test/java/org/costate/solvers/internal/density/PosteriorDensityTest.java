package org.costate.solvers.internal.density;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Map;
import org.costate.core.Dataset;
import org.costate.core.Parameter;
import org.costate.core.Problem;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.symbolic.Formulas;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PosteriorDensityTest {
    @ParameterizedTest
    @CsvSource({
        "1, -Infinity, Infinity",
        "1, 0, Infinity",
        "-3, -Infinity, 2",
        "0.3, 0, 1",
        "0, 0, 1",
        "5, 1e-5, 1e5",
        "1e5, 1e-5, 1e5",
        "1e-20, 0, 1e30"
    })
    void aTransformStaysInsideAndHasItsSlopesAndInverse(double start, double lower, double upper) {
        Transform transform = new Transform(Parameter.of("k", start, lower, upper));
        double middle = start == lower || start == upper ? transform.inverse((lower + upper) / 2) : 0;
        double h = 1e-5;
        for (double u = middle - 8; u < middle + 8; u += 0.7) {
            Transform.Image image = transform.at(u);
            Transform.Image below = transform.at(u - h);
            Transform.Image above = transform.at(u + h);

            assertTrue(image.value() > lower && image.value() < upper);
            assertEquals(u, transform.inverse(image.value()), 1e-6);
            assertEquals(1, (above.value() - below.value()) / (2 * h) / image.slope(), 1e-5);
            assertEquals(image.bend(), Math.log(above.slope() / below.slope()) / (2 * h), 1e-6);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-3, -7, 123.456})
    void farBoundsCostNoDigits(double value) {
        Transform transform = new Transform(Parameter.of("k", 1, -1e30, 1e31));

        assertEquals(value, transform.at(transform.inverse(value)).value(), 1e-12);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "observe y",
                "observe y: log;observe z = k*y: sd k",
                "observe y;observe z = k*y: student 1 + k, scale 1"
            })
    void theGradientWithAnAddedNoiseLevelIsThatOfTheValue(String observations) {
        String model =
                "parameter k = 0.4 in [0.01, 10]: log;parameter a = 3 in [0, inf];y' = -k*y;y(0) = a;" + observations;
        Dataset data = Dataset.of(Map.of(
                "t", new double[] {0, 1, 2, 3}, "y", new double[] {3, 2.2, 1.2, 1}, "z", new double[] {1, 1, 0.4, 0.5
                }));
        Formulation problem = NoiseLevelSource.addedTo(
                Formulation.behind(Problem.of(Formulas.compile(model.replace(';', '\n')), data)));
        PosteriorDensity density = new PosteriorDensity(problem, () -> {});
        double[] position = {0.2, -0.1, 0.3};
        double[] gradient = new double[3];
        density.withGradient(position, gradient);
        var linear = problem.linearize(density.transforms().point(position));

        for (int j = 0; j < 3; j++) {
            double[] above = position.clone();
            double[] below = position.clone();
            above[j] += 1e-5;
            below[j] -= 1e-5;
            double[] unit = new double[3];
            unit[j] = 1;

            assertEquals((density.value(above) - density.value(below)) / 2e-5, gradient[j], 1e-5);
            assertArrayEquals(linear.multiply(unit), linear.jacobianColumns()[j], 1e-9);
            assertEquals(linear.gradient()[j], Vectors.dot(linear.multiply(unit), linear.residuals()), 1e-7);
        }
    }
}
