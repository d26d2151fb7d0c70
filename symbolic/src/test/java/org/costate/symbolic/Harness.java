package org.costate.symbolic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.costate.core.Dataset;
import org.costate.core.Parameter;
import org.costate.core.Simulation;
import org.costate.core.Stepping;
import org.costate.estimation.internal.experiment.ModelResidualSource;
import org.costate.estimation.internal.kalman.KalmanSource;
import org.costate.estimation.internal.objective.EvaluationOptions;
import org.costate.estimation.internal.objective.ResidualSource;
import org.costate.estimation.internal.objective.Residuals;

/** A model and data, with the cost and its gradient found in each possible way. */
final class Harness {
    final ResidualSource source;
    final Residuals residuals;
    final double[] point;
    EvaluationOptions options = EvaluationOptions.DEFAULTS;

    Harness(String model, Dataset data, Stepping stepping) {
        source = KalmanSource.around(ModelResidualSource.of(Formulas.compile(model), data, stepping));
        residuals = source.newResiduals(source.initiallyFree());
        point = source.parameters().stream().mapToDouble(Parameter::start).toArray();
    }

    static Dataset data(Object... namesAndColumns) {
        Map<String, double[]> columns = new LinkedHashMap<>();
        for (int i = 0; i < namesAndColumns.length; i += 2) {
            columns.put((String) namesAndColumns[i], (double[]) namesAndColumns[i + 1]);
        }
        return Dataset.of(columns);
    }

    static double[] values(double... values) {
        return values;
    }

    static double simulate(String model, Stepping stepping, String name, double time) {
        return Simulation.of(Formulas.compile(model), Dataset.empty(), stepping, time)
                .series(name)[0];
    }

    static double dot(double[] a, double[] b) {
        return IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).sum();
    }

    static void assertClose(double[] actual, double[] expected, double relative) {
        double scale = Arrays.stream(expected).map(Math::abs).max().orElse(0);
        assertThat(scale).isPositive();
        assertThat(actual).containsExactly(expected, within(relative * scale));
    }

    double cost(double[] at) {
        residuals.evaluate(at, options);
        return dot(residuals.values(), residuals.values()) / 2;
    }

    double[][] jacobian() {
        residuals.evaluate(point, options);
        double[][] columns = new double[point.length][residuals.values().length];
        residuals.jacobian(columns, new double[point.length][residuals.values().length]);
        return columns;
    }

    double[] tangentGradient() {
        return Arrays.stream(jacobian())
                .mapToDouble(column -> dot(residuals.values(), column))
                .toArray();
    }

    double[] adjointGradient() {
        residuals.evaluate(point, options);
        double[] gradient = new double[point.length];
        multiplyTransposed(residuals.values().clone(), gradient);
        return gradient;
    }

    double[] differenceGradient() {
        double[] gradient = new double[point.length];
        for (int j = 0; j < point.length; j++) {
            double step = 1e-5 * (point[j] == 0 ? 1 : Math.abs(point[j]));
            double[] moved = point.clone();
            moved[j] += step;
            double above = cost(moved);
            moved[j] -= 2 * step;
            gradient[j] = (above - cost(moved)) / (2 * step);
        }
        return gradient;
    }

    void assertGradientsAgree(double withDifferences) {
        assertClose(adjointGradient(), tangentGradient(), 1e-10);
        assertClose(adjointGradient(), differenceGradient(), withDifferences);
    }

    void multiply(double[] direction, double[] result) {
        residuals.multiply(direction, result, new double[residuals.values().length]);
    }

    void multiplyTransposed(double[] weights, double[] result) {
        residuals.multiplyTransposed(weights, new double[residuals.values().length], result);
    }
}
