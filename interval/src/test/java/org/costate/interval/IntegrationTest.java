package org.costate.interval;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.symbolic.Formulas;
import org.hipparchus.dfp.Dfp;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Enclosures without measurements, against closed forms and a reference in 40 digits. */
class IntegrationTest {
    private static final String ROTATION = "x' = y\ny' = -x\nx(0) in [-0.1, 0.1]\ny(0) in [0.9, 1.1]";

    private static Tube enclose(String text, double... times) {
        return new StateEstimator().enclose(Formulas.compile(text), Dataset.empty(), times);
    }

    private static Interval last(Tube tube, String state) {
        assertThat(tube.outcome()).as(tube.message()).isEqualTo(Outcome.COMPLETE);
        return tube.series(state).get(tube.times().size() - 1);
    }

    private static void assertEncloses(Interval bounds, Dfp truth, double width) {
        assertThat(Precise.holds(bounds, truth)).as(bounds + " holds " + truth).isTrue();
        assertThat(bounds.width()).isLessThan(width);
    }

    @Test
    void everyFunctionHasTheRightSeries() {
        for (String formula : RandomFormulas.everySmooth("(x - t/3)")) {
            Model model = Formulas.compile("x' = " + formula + "/8\nx(0) = 0.3");
            Tube tube = new StateEstimator().enclose(model, Dataset.empty(), 0.25);
            assertEncloses(
                    last(tube, "x"),
                    Precise.solve(model, new double[0], 0.25, 1).get(0)[0],
                    1e-14);
        }
    }

    @Test
    void noTrajectoryOfARandomModelLeavesItsEnclosure() {
        Random random = new Random(4);
        String[] leaves = {"x", "y", "x", "y", "k", "t"};
        for (int trial = 0; trial < 16; trial++) {
            String text = "parameter k in [0.25, 0.375]\nparameter s in [0.5, 0.625]\nx(0) = s\ny(0) = s*k\n"
                    + "x' = -y + " + RandomFormulas.smooth(random, 2, leaves) + "/4\n"
                    + "y' = k*x + " + RandomFormulas.smooth(random, 2, leaves) + "/4";
            Model model = Formulas.compile(text);
            List<Tube> tubes = everyIntegration()
                    .map(way -> new StateEstimator().withIntegration(way).enclose(model, Dataset.empty(), 0.25, 0.5))
                    .toList();
            for (int sample = 0; sample < 2; sample++) {
                double[] point =
                        RandomFormulas.point(random, List.of(Interval.of(0.25, 0.375), Interval.of(0.5, 0.625)));
                Dfp[] truth = Precise.solve(model, point, 0.25, 2).get(1);
                for (Tube tube : tubes) {
                    assertEncloses(last(tube, "x"), truth[model.states().indexOf("x")], 2);
                    assertEncloses(last(tube, "y"), truth[model.states().indexOf("y")], 2);
                }
            }
        }
    }

    private static Stream<Integration> everyIntegration() {
        return Arrays.stream(Integration.Method.values())
                .map(Integration::of)
                .flatMap(way -> Stream.of(way, way.withOrder(3).withStep(0.125)));
    }

    @ParameterizedTest
    @EnumSource(Integration.Method.class)
    void aCoarseSeriesIsSavedByItsRemainder(Integration.Method method) {
        Model model = Formulas.compile("x' = x^2\nx(0) = 1");
        for (int order = 1; order <= 4; order++) {
            Integration coarse = Integration.of(method).withOrder(order).withStep(0.05);
            Interval bounds =
                    last(new StateEstimator().withIntegration(coarse).enclose(model, Dataset.empty(), 0.5), "x");
            assertEncloses(bounds, Precise.of(2), 2 * Math.pow(0.3, order - 1));
        }
    }

    @Test
    void chaosMultipliesRoundingErrorsAndTheyAreAllCounted() {
        Model model = Formulas.compile(
                "x' = 10*(y - x)\ny' = x*(28 - z) - y\nz' = x*y - 8/3*z\nx(0) = 15\ny(0) = 15\nz(0) = 36");
        Dfp[] truth = Precise.solve(model, new double[0], 1.0 / 64, 192).get(191);
        assertEncloses(last(new StateEstimator().enclose(model, Dataset.empty(), 3), "x"), truth[0], 1e-10);
    }

    @Test
    void onlyTheMeanValueFormWrapsARotatingBox() {
        Model model = Formulas.compile(ROTATION);
        double width = 0.2 * (Math.abs(Math.cos(10)) + Math.abs(Math.sin(10)));
        for (Integration.Method method : Integration.Method.values()) {
            Tube tube = new StateEstimator()
                    .withIntegration(Integration.of(method).withStep(0.1))
                    .enclose(model, Dataset.empty(), 10);
            double ratio = last(tube, "x").width() / width;
            if (method == Integration.Method.MEAN_VALUE) {
                assertThat(ratio).isGreaterThan(5);
            } else {
                assertThat(ratio).isBetween(1.0, 1.0001);
            }
        }
    }

    @Test
    void aBoxTooWideForOnePolynomialIsSplit() {
        Interval bounds = last(enclose("x' = x*(1 - x)\nx(0) in [0.001, 3]", 4), "x");
        double least = 1 / (1 + 999 * Math.exp(-4));
        double most = 1 / (1 - 2.0 / 3 * Math.exp(-4));
        assertThat(bounds.contains(Interval.of(least, most))).isTrue();
        assertThat(bounds.width()).isLessThan(1.05 * (most - least));
    }

    @Test
    void aStiffLinearModelTakesOneStep() {
        Tube tube = enclose("constant k in [1, 1.125]\nx' = 1e7*(y - x)\ny' = k*(t^2 - y)\nx(0) = 5\ny(0) = 0", 1000);
        for (double k : new double[] {1, 1.125}) {
            Dfp inverse = Precise.of(1).divide(Precise.of(k));
            Dfp truth = inverse.multiply(inverse)
                    .multiply(2)
                    .subtract(inverse.multiply(2000))
                    .add(1e6);
            assertThat(Precise.holds(last(tube, "y"), truth)).isTrue();
        }
        assertThat(last(tube, "y").width()).isLessThan(260);
    }

    @ParameterizedTest
    @ValueSource(strings = {"0", "0*x^2"})
    void aShortPulseIsNotSteppedOver(String nonlinear) {
        Tube tube = enclose("x' = if(t >= 500 and t < 500.01, 100, 0) + " + nonlinear + "\nx(0) = 0", 500, 1000);
        assertEncloses(tube.series("x").get(0), Precise.of(0), 1e-9);
        assertEncloses(last(tube, "x"), Precise.of(1), 1e-9);
    }

    @Test
    void kinksAndJumpsInTheStatesAreCrossed() {
        assertEncloses(last(enclose("x' = if(x < 1, 2, 0.5)\nx(0) = 0", 2), "x"), Precise.of("1.75"), 1e-9);
        assertEncloses(
                last(enclose("x' = max(x, 1)\nx(0) = 0", 2), "x"), Precise.of(1).exp(), 1e-9);
        assertEncloses(last(enclose("x' = abs(t)\ny' = abs(x)\nx(0) = 0\ny(0) = 0", 3), "y"), Precise.of("4.5"), 1e-8);
        Interval delayed = last(enclose("constant delay in [1, 1.25]\nx' = if(t > delay, 1, 0)\nx(0) = 0", 2), "x");
        assertThat(delayed.contains(Interval.of(0.75, 1))).isTrue();
        assertThat(delayed.width()).isLessThan(0.3);
    }

    @ParameterizedTest
    @CsvSource({"hold, 0.6", "linear, 0.65", "pchip, 0.7"})
    void inputsAreIntegratedAsInterpolated(String interpolation, String area) {
        // The cubic's slopes are 35, 0 and -25, and each piece adds h^2·(left slope - right slope)/12 to the trapezoid.
        Dataset data = Dataset.of(Map.of("t", new double[] {0, 0.1, 0.2}, "u", new double[] {2, 4, 3}));
        Dfp truth = Precise.of(area);
        for (String nonlinear : List.of("0", "0*x^2")) {
            Model model = Formulas.compile("input u: " + interpolation + "\nx' = u + " + nonlinear + "\nx(0) = 0");
            assertEncloses(last(new StateEstimator().enclose(model, data), "x"), truth, 1e-12);
            assertEncloses(last(new StateEstimator().enclose(model, data, 0.03, 0.17, 0.2), "x"), truth, 1e-12);
        }
    }

    @ParameterizedTest
    @EnumSource(Integration.Method.class)
    void aStateMayStartAtTheEdgeOfADomainButNotCrossIt(Integration.Method method) {
        StateEstimator estimator = new StateEstimator().withIntegration(Integration.of(method));
        String text = "x' = 1\ny' = 3*sqrt(x) + 5*x^1.5\nx(0) = 0\ny(0) = 0";
        assertEncloses(last(estimator.enclose(Formulas.compile(text), Dataset.empty(), 4), "y"), Precise.of(80), 1e-4);
        Tube falling = estimator.enclose(Formulas.compile(text.replace("= 1", "= -1")), Dataset.empty(), 1e-20);
        assertThat(falling.times()).isEmpty();
        assertThat(falling.message()).contains(":2 may be undefined");
        // Both 0 and t^2 solve this.
        Tube twofold = estimator.enclose(Formulas.compile("x' = 2*sqrt(x)\nx(0) = 0"), Dataset.empty(), 1);
        assertThat(twofold.series("x")).allMatch(bounds -> bounds.contains(Interval.of(0, 1)));
    }

    @Test
    void aHeatBalanceStaysTightForAWeekWithoutSplitting() {
        double[] times = IntStream.rangeClosed(0, 168).asDoubleStream().toArray();
        double[] power = Arrays.stream(times).map(hour -> hour % 24 < 8 ? 2 : 0).toArray();
        Model model = Formulas.compile(
                "constant k in [0.375, 0.625]\ninput p: hold\na' = k*(b - a) + p\nb' = k*(a - b)\na(0) = 0\nb(0) = 0");
        Tube tube = new StateEstimator()
                .withLimits(Limits.defaults().withBoxes(1))
                .enclose(model, Dataset.of(Map.of("t", times, "p", power)), 152);
        // The sum of the states gathers the heat, and their difference relaxes at the rate 2k.
        for (double k : new double[] {0.375, 0.5, 0.625}) {
            double difference = 0;
            for (int hour = 0; hour < 152; hour++) {
                difference += (power[hour] / (2 * k) - difference) * -Math.expm1(-2 * k);
            }
            assertEncloses(last(tube, "a"), Precise.of((112 + difference) / 2), 0.6);
        }
    }

    @Test
    void derivativesMayStandOnBothSides() {
        Tube tube = enclose("x' + y' = -x\nx' - y' = -x/2\nx(0) = 1\ny(0) = 0", 4);
        assertEncloses(last(tube, "x"), Precise.of(-3).exp(), 1e-14);
    }

    @Test
    void whatWasProvedIsKeptWhenTheModelCannotBeEnclosed() {
        Tube escape = enclose("y' = y^2\ny(0) in [0.5, 1]", 0.5, 0.75, 1.5);
        assertThat(escape.outcome()).isEqualTo(Outcome.STOPPED);
        assertThat(escape.times()).containsExactly(0.5, 0.75);
        assertThat(escape.series("y").get(1).contains(Interval.of(0.8, 4))).isTrue();
        Tube drained = enclose("h(0) = 1\nh' = -1 - 0*sqrt(h)", 0.5, 3);
        assertThat(drained.times()).containsExactly(0.5);
        assertThat(drained.message()).contains("past t = 1", ":2 may be undefined");
    }

    @Test
    void whatCannotBeBoundedIsRefusedByName() {
        assertThatThrownBy(() -> enclose("parameter rate = 1\nx' = -rate*x\nx(0) = 1", 1))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(":1: rate has no finite range");
        assertThatThrownBy(() -> enclose("x' = -x: noise 0.1\nx(0) = 1", 1))
                .hasMessageContaining("cannot take process noise");
        assertThatThrownBy(() -> enclose(ROTATION, 2, 1)).hasMessageContaining("ascend");
    }
}
