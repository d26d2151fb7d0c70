package org.costate.interval;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.Random;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.symbolic.Formulas;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Inputs that are known only within a bound. Their error may change in any way from instant to instant. */
class InexactInputsTest {
    private static final Dataset ZEROS = Dataset.of(Map.of("t", new double[] {0, 2, 4, 6, 8}, "u", new double[5]));

    private static Interval last(String text, Integration.Method method, Dataset data, double time) {
        Tube tube = new StateEstimator()
                .withIntegration(Integration.of(method))
                .enclose(Formulas.compile(text), data, time);
        assertThat(tube.outcome()).as(tube.message()).isEqualTo(Outcome.COMPLETE);
        return tube.series("x").get(0);
    }

    /** The worst error follows the sign of the response to an impulse; for the swing, ∫|sin| over 8 is 5.1455. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "x' = u | 4 | 1.001",
                "x' = u - x | 0.49983 | 1.001",
                "x' = y;y' = u - x;y(0) = 0 | 2.57275 | 1.6",
                "x' = y;y' = u;y(0) = 0 | 16 | 1.001",
                "x' = 1e6*(u - x) | 0.49999 | 1.001",
                "x' = if(u > 0, 1, -1) | 8 | 1.001"
            })
    void theWorstCaseIsHeldClosely(String equations, double worst, double allowed) {
        for (Integration.Method method : List.of(Integration.Method.TAYLOR_MODEL, Integration.Method.QR)) {
            Interval x = last("input u: hold, within 0.5\nx(0) = 0\n" + equations.replace(';', '\n'), method, ZEROS, 8);
            assertThat(x.contains(Interval.of(-worst, worst))).as(x.toString()).isTrue();
            assertThat(x.magnitude()).isLessThan(allowed * worst);
        }
    }

    @Test
    void theBoundsAreOnMeasuredLessTrueAndMayReadTheValue() {
        Dataset twos = Dataset.of(Map.of("t", new double[] {0, 1}, "u", new double[] {2, 2}));
        Interval x = last(
                "constant c = 0.25\ninput u: within [0.1, c*measured]\nx' = u\nx(0) = first(u)",
                Integration.Method.TAYLOR_MODEL,
                twos,
                1);
        assertThat(x.lower()).isBetween(3 - 1e-9, 3.0);
        assertThat(x.upper()).isBetween(3.8, 3.8 + 1e-9);
        assertThatThrownBy(() -> last("input u: within -measured\nx' = u\nx(0) = 0", Integration.Method.QR, twos, 1))
                .hasMessageContaining("bounds no error of the input u");
        assertThatThrownBy(() -> Formulas.compile("parameter k\ninput u: within k\nx' = u\nx(0) = 0"))
                .hasMessageContaining("the `within` of an input depends on a parameter");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "x' = k*(y - x) + u;y' = x - 2*y",
                "x' = -k*u*x + y;y' = -x - y",
                "x' = -k*x*y + u^2;y' = sin(u) + x - y",
                "x' = y;y' = u - k*sin(x)"
            })
    void randomErrorsStayInsideAlsoWhenMeasurementsNarrowTheBounds(String equations) {
        Random random = new Random(3);
        Model model = Formulas.compile(
                "parameter k in [0.9, 1.1]\ninput u: within 0.05\nx(0) = 1\ny(0) = 0\nobserve y: within 0.01\n"
                        + equations.replace(';', '\n'));
        for (int trial = 0; trial < 2; trial++) {
            int hold = 1 + random.nextInt(12);
            double[] errors =
                    random.ints(41, 0, 2).mapToDouble(bit -> 0.1 * bit - 0.05).toArray();
            double[][] truth = Simulated.states(
                    model, new double[] {0.9 + 0.2 * trial}, t -> t / 2 + errors[(int) (20 * t) / hold], 1, 2, 100);
            Dataset data =
                    Dataset.of(Map.of("t", new double[] {0, 1, 2}, "u", new double[] {0, 0.5, 1}, "y", new double[] {
                        0, truth[0][1] + 0.009, truth[1][1] - 0.009
                    }));
            Tube tube = new StateEstimator()
                    .withSmoothing(true)
                    .withLimits(Limits.defaults().withBoxes(2))
                    .enclose(model, data, 1, 2);
            for (int instant = 0; instant < 2; instant++) {
                Interval x = tube.series("x").get(instant);
                assertThat(Simulated.holds(x, truth[instant][0], 1e-8)).isTrue();
                assertThat(x.width()).isLessThan(0.7);
            }
        }
    }

    /** With x(8) = 8·(k + the mean error) in [7.2, 8.8], k may lie in [0.4, 1.6], and none agrees for every error. */
    @Test
    void theSetOfSolutionsGrowsByWhatTheErrorCanHide() {
        Model model = Formulas.compile(
                "parameter k in [0, 3]\ninput u: within 0.5\nx' = k + u\nx(0) = 0\nobserve x: within 0.8");
        Dataset data = Dataset.of(Map.of("t", new double[] {0, 8}, "u", new double[2], "x", new double[] {0, 8}));
        for (Inversion result : List.of(new Sivia().invert(model, data), new Sivia().hull(model, data))) {
            Interval k = result.paving().outerHull().side("k");
            assertThat(k.contains(Interval.of(0.4, 1.6)) && k.width() < 1.25)
                    .as(k.toString())
                    .isTrue();
            assertThat(result.paving().inner()).isEmpty();
            assertThat(result.witness().get("k")).isBetween(0.9, 1.1);
        }
    }
}
