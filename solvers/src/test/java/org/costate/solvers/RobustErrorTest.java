package org.costate.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.core.Problem;
import org.costate.symbolic.Formulas;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Robust errors against the true spread of the estimates, under seeded noise. */
class RobustErrorTest {
    private final Random random = new Random(5);

    private double[] persistent(int count, double correlation) {
        double[] noise = new double[count];
        double last = random.nextGaussian();
        for (int i = 0; i < count; i++) {
            last = correlation * last + Math.sqrt(1 - correlation * correlation) * random.nextGaussian();
            noise[i] = last;
        }
        return noise;
    }

    private static Fit fit(String model, Dataset data) {
        return new LevenbergMarquardt().solve(Models.problem(model, data));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.5, 0.9, 0.99})
    void theyHoldTheLevelAndTheSlopeOfALine(double correlation) {
        Model line = Formulas.compile("parameter a = 1, b = 1\nobserve y = a + b*t");
        double[] times = Boxes.grid(600, 1);
        int held = 0;
        for (int set = 0; set < 100; set++) {
            Fit fit = new LevenbergMarquardt()
                    .solve(Problem.of(line, Dataset.of(Map.of("t", times, "y", persistent(600, correlation)))));
            for (Estimate estimate : fit.parameters()) {
                assertThat(estimate.robustStandardError()).isGreaterThanOrEqualTo(estimate.standardError());
                held += Math.abs(estimate.value()) <= 1.96 * estimate.robustStandardError() ? 1 : 0;
            }
        }
        assertThat(held).isBetween(178, 198);
    }

    @Test
    void aSecondSensorThatSharesTheDisturbanceTellsNothingNew() {
        double[] shared = persistent(20_000, 0.8);
        double[] second = Arrays.stream(shared)
                .map(value -> value + 0.1 * random.nextGaussian())
                .toArray();
        Fit fit = fit("parameter m = 1\nobserve y = m\nobserve z = m", Dataset.of(Map.of("y", shared, "z", second)));

        assertThat(fit.estimate("m").robustStandardError())
                .isCloseTo(Math.sqrt(1.8 / 0.2 / 20_000), withinPercentage(15));
    }

    @Test
    void shortExperimentsWithOffsetsOfTheirOwnCountOnceEach() {
        Map<String, Dataset> experiments = new HashMap<>();
        for (int i = 0; i < 100; i++) {
            experiments.put("e" + i, Dataset.of(Map.of("y", persistent(48, 0.999))));
        }
        Fit fit = fit("parameter m = 1\nobserve y = m", Dataset.ofExperiments(experiments));

        assertThat(fit.estimate("m").robustStandardError()).isCloseTo(0.1, withinPercentage(20));
    }

    @Test
    void aCorrelationThatIsWeakAtEveryLagIsNoticed() {
        double[] measured = Arrays.stream(persistent(4000, 0.97))
                .map(slow -> 0.24 * slow + random.nextGaussian())
                .toArray();
        Fit fit = fit("parameter m = 1\nobserve y = m", Dataset.of(Map.of("y", measured)));

        assertThat(fit.series().get(0).autocorrelation()[1]).isLessThan(0.1);
        assertThat(Boxes.message(fit, "correlated-residuals")).contains("over several points");
        assertThat(fit.estimate("m").robustStandardError())
                .isCloseTo(Math.sqrt((1 + 0.24 * 0.24 * 1.97 / 0.03) / 4000), withinPercentage(30));
    }
}
