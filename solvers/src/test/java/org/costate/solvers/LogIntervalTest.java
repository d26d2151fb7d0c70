package org.costate.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import org.costate.core.Dataset;
import org.junit.jupiter.api.Test;

class LogIntervalTest {
    private static final double Z = 1.959963984540054;

    private static Fit fit(String model, double... measured) {
        return new LevenbergMarquardt().solve(Models.problem(model, Dataset.of(Map.of("y", measured, "z", measured))));
    }

    @Test
    void itIsExactWhereTheModelIsLinearInTheLogarithm() {
        Fit fit = fit("parameter c = 3 in [0, 100]\nobserve y = log(c): sd 2\nreport twice = 2*c", 2, 4, 3, 3);

        assertThat(fit.logInterval95("c")).containsExactly(new double[] {Math.exp(3 - Z), 100}, within(1e-4));
        assertThat(fit.logInterval95("twice"))
                .containsExactly(new double[] {2 * Math.exp(3 - Z), 2 * Math.exp(3 + Z)}, within(1e-3));
        assertThat(fit.estimate("twice").lower95()).isNegative();
    }

    @Test
    void whatMayBeZeroOrLessHasNone() {
        Fit fit = fit(
                "parameter a = 1 in [0, inf], b = 1 in [0, inf]\nobserve y = a: sd 0.1\nobserve z = b + 0.5: sd 0.1\n"
                        + "report sum = a + b\nreport difference = a - b\nreport excess = a - 0.01",
                2,
                2);

        assertThat(fit.logInterval95("sum")[0]).isPositive();
        assertThat(fit.logInterval95("difference")[0]).isNaN();
        assertThat(fit.logInterval95("excess")[0]).isNaN();
        assertThat(fit("parameter a = 1\nobserve y = a: sd 0.1", 2, 2).logInterval95("a")[0])
                .isNaN();
        assertThat(fit("parameter a = 1 in [0, inf]\nobserve y = a: sd 1", 0.1, 0.2)
                        .logInterval95("a")[0])
                .isNaN();
    }
}
