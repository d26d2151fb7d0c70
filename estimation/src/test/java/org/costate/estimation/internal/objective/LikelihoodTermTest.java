package org.costate.estimation.internal.objective;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import org.costate.core.Scheme;
import org.costate.core.internal.table.Censoring;
import org.costate.core.internal.table.Series;
import org.costate.estimation.internal.noise.GaussianNoise;
import org.costate.estimation.internal.noise.Kinks;
import org.costate.estimation.internal.noise.NoiseLevel;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.junit.jupiter.api.Test;

/** A term gives the right gradient and curvature. The model is a mean μ and a scale s, for three points. */
class LikelihoodTermTest {
    private static final double[] MEASURED = {2, 5, 8};

    private static final class Level implements Residuals {
        private double mean;
        private double scale;

        @Override
        public void evaluate(double[] parameters, EvaluationOptions options) {
            mean = parameters[0];
            scale = parameters[1];
        }

        @Override
        public double[] values() {
            return Arrays.stream(MEASURED).map(y -> (mean - y) / scale).toArray();
        }

        @Override
        public double[] predictions() {
            return new double[] {mean, mean, mean};
        }

        @Override
        public double[] deviations() {
            return new double[] {scale, scale, scale};
        }

        @Override
        public void jacobian(double[][] columns, double[][] scaleColumns) {
            multiply(new double[] {1, 0}, columns[0], scaleColumns[0]);
            multiply(new double[] {0, 1}, columns[1], scaleColumns[1]);
        }

        @Override
        public void multiply(double[] direction, double[] result, double[] scaleResult) {
            Arrays.fill(result, 0, 3, direction[0] / scale);
            Arrays.fill(scaleResult, direction[1] / scale);
        }

        @Override
        public void multiplyTransposed(double[] weights, double[] scaleWeights, double[] result) {
            result[0] = Arrays.stream(weights).sum() / scale;
            result[1] = Arrays.stream(scaleWeights).sum() / scale;
        }

        @Override
        public double accuracy(EvaluationOptions options) {
            return 0;
        }

        @Override
        public Optional<Scheme> scheme() {
            return Optional.empty();
        }
    }

    /** Returns the cost, the gradient by the adjoint, and the upper triangle of JᵀJ. */
    private static double[] linearize(Censoring cells, double mean, double scale) {
        Series data = new Series(
                "y", "y", "y", new double[3], MEASURED, new int[3], new Censoring[] {cells, cells, cells}, Map.of());
        ResidualSource.FittedSeries series = new ResidualSource.FittedSeries(
                "y", 0, data, null, true, false, GaussianNoise.INSTANCE, NoiseLevel.FITTED);
        Level model = new Level();
        CostTerm term = new LikelihoodTerm(new SeriesRows(series, 0, 3, 3), model, new Kinks(0), 3, 6);
        double[] parameters = {mean, scale};
        model.evaluate(parameters, EvaluationOptions.DEFAULTS);
        double[] rho = new double[6];
        double cost = term.evaluate(parameters, rho);
        Variation slopes = new Variation(new double[2], new double[3], new double[3]);
        term.addTransposed(rho, slopes);
        double[] gradient = new double[2];
        model.multiplyTransposed(slopes.residuals(), slopes.logScales(), gradient);
        double[][] columns = new double[2][6];
        double[][] scaleColumns = new double[2][3];
        model.jacobian(columns, scaleColumns);
        for (int k = 0; k < 2; k++) {
            term.multiply(new Variation(new double[2], columns[k], scaleColumns[k]));
            assertThat(Vectors.dot(columns[k], rho)).isCloseTo(gradient[k], within(1e-13));
        }
        return new double[] {
            cost,
            gradient[0],
            gradient[1],
            Vectors.dot(columns[0], columns[0]),
            Vectors.dot(columns[0], columns[1]),
            Vectors.dot(columns[1], columns[1])
        };
    }

    @Test
    void gradientsAreThoseOfTheCost() {
        for (Censoring noise : Censoring.values()) {
            double[] here = linearize(noise, 4, 2);
            assertThat(here[1])
                    .isCloseTo(
                            (linearize(noise, 4.00001, 2)[0] - linearize(noise, 3.99999, 2)[0]) / 2e-5, within(1e-8));
            assertThat(here[2])
                    .isCloseTo(
                            (linearize(noise, 4, 2.00001)[0] - linearize(noise, 4, 1.99999)[0]) / 2e-5, within(1e-8));
        }
    }

    @Test
    void curvaturesAreFishersInformation() {
        assertThat(Arrays.copyOfRange(linearize(Censoring.NONE, 4, 2), 3, 6))
                .containsExactly(new double[] {3 / 4.0, 0, 6 / 4.0}, within(1e-14));
    }

    @Test
    void aSingularCurvatureKeepsItsCrossTerm() {
        double cross = Arrays.stream(MEASURED)
                .map(y -> (4 - y) / 2)
                .map(r -> {
                    NormalDistribution normal = new NormalDistribution();
                    double hazard = normal.density(r) / normal.cumulativeProbability(-r);
                    return -r * hazard * (hazard - r) / 4;
                })
                .sum();
        assertThat(linearize(Censoring.BELOW, 4, 2)[4]).isCloseTo(cross, within(1e-12));
    }
}
