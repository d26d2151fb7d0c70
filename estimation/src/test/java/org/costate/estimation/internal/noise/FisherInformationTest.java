package org.costate.estimation.internal.noise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.costate.core.internal.table.Censoring;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The information that a distribution states is the mean product of its slopes, which is summed here over all outcomes. */
class FisherInformationTest {
    private final PointCost cost = new PointCost();
    private final double[][] products = new double[3][3];
    private double total;

    private void add(NoiseDistribution noise, Datum point, double width) {
        noise.price(point, cost);
        double probability = width * Math.exp(-cost.value() - noise.constant(point));
        total += probability;
        for (int v = 0; v < 3; v++) {
            for (int w = v; w < 3; w++) {
                products[v][w] += probability * cost.slope(v) * cost.slope(w);
            }
        }
    }

    private void check(NoiseDistribution noise, Datum point, double share) {
        noise.priceWithInformation(point, Double.POSITIVE_INFINITY, cost);
        assertThat(total).isCloseTo(1, within(1e-7));
        for (int v = 0; v < 3; v++) {
            for (int w = v; w < 3; w++) {
                assertThat(cost.curvature(v, w))
                        .isCloseTo(products[v][w], within(1e-12 + share * Math.sqrt(products[v][v] * products[w][w])));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 4, 50, 300})
    void student(double freedom) {
        NoiseDistribution noise = new StudentNoise(true);
        for (int i = -600; i <= 600; i++) {
            add(noise, Datum.standard(Math.sinh(0.05 * i), freedom), 0.05 * Math.cosh(0.05 * i));
        }
        check(noise, Datum.standard(1, freedom), freedom > 200 ? 1e-2 : 1e-5);
    }

    @ParameterizedTest
    @CsvSource({"0.3, Infinity, 1e-7", "40, Infinity, 1e-7", "0.3, 0.5, 1e-7", "40, 3, 1e-7", "900, 8, 1e-2"})
    void counts(double mean, double size, double share) {
        NoiseDistribution noise = new CountNoise(Double.isFinite(size));
        double scale = noise.scale(mean, 1, size);
        for (int y = 0; y < mean + 60 * scale; y++) {
            add(noise, new Datum(y, Censoring.NONE, mean, (mean - y) / scale, scale, size), 1);
        }
        check(noise, new Datum(1, Censoring.NONE, mean, (mean - 1) / scale, scale, size), share);
    }
}
