package org.costate.interval;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.symbolic.Formulas;
import org.hipparchus.dfp.Dfp;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** State estimation on simulated measurements. */
class StateEstimatorTest {
    /** Each state is monotonic in each parameter, so the true ranges are those between two corners. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"x' = -k*x^2/r | 9.99990000e-6 | 0.99999000", "x' = -k*x/r | 0 | 0.99999000"})
    void rangesOfDecadesAreEnclosedClosely(String rate, double least, double most) {
        Tube tube = new StateEstimator()
                .enclose(
                        Formulas.compile("parameter k in [1e-4, 1e4]\nparameter r in [0.1, 10]\nx(0) = 1\n" + rate),
                        Dataset.empty(),
                        1);
        assertThat(tube.outcome()).as(tube.message()).isEqualTo(Outcome.COMPLETE);
        Interval x = tube.series("x").get(0);
        assertThat(x.lower()).isBetween(-0.02, least);
        assertThat(x.upper()).isBetween(most, 1.02);
    }

    private static final String PENDULUM = """
            parameter k in [0.75, 1.5]
            parameter a in [0, 1.5]
            parameter b in [-1, 1]
            x' = y
            y' = -k*sin(x) - y/8
            x(0) = a
            y(0) = b
            observe angle = x + x^3/8: within 0.05
            """;

    private static final int STEPS = 16;

    private static Dataset measure(List<Dfp[]> states, Random random) {
        // Errors at the very edge of the bound leave no room for an unsound correction.
        double[] angles = states.stream()
                .mapToDouble(state -> state[0].toDouble())
                .map(x -> x + x * x * x / 8 + (random.nextBoolean() ? 0.0499999 : -0.05 * random.nextDouble()))
                .toArray();
        double[] times = IntStream.rangeClosed(1, states.size())
                .mapToDouble(step -> step * 0.25)
                .toArray();
        return Dataset.of(Map.of("t", times, "angle", angles));
    }

    @ParameterizedTest
    @EnumSource(Integration.Method.class)
    void theTrueTrajectoryStaysInsideAndSmoothingNarrows(Integration.Method method) {
        Random random = new Random(5);
        Model model = Formulas.compile(PENDULUM);
        List<Interval> ranges = List.of(Interval.of(0.75, 1.5), Interval.of(0, 1.5), Interval.of(-1, 1));
        StateEstimator estimator = new StateEstimator()
                .withIntegration(Integration.of(method))
                .withLimits(Limits.defaults().withBoxes(8));
        for (int trial = 0; trial < 2; trial++) {
            List<Dfp[]> truth = Precise.solve(model, RandomFormulas.point(random, ranges), 0.25, STEPS);
            Dataset data = measure(truth, random);
            Tube causal = estimator.enclose(model, data);
            Tube smooth = estimator.withSmoothing(true).enclose(model, data);
            for (Tube tube : List.of(causal, smooth)) {
                assertThat(tube.outcome()).as(tube.message()).isEqualTo(Outcome.COMPLETE);
                for (int step = 0; step < STEPS; step++) {
                    assertThat(Precise.holds(tube.series("x").get(step), truth.get(step)[0]))
                            .isTrue();
                    assertThat(Precise.holds(tube.series("y").get(step), truth.get(step)[1]))
                            .isTrue();
                }
            }
            for (int step = 0; step < STEPS; step++) {
                assertThat(causal.series("y")
                                .get(step)
                                .contains(smooth.series("y").get(step)))
                        .isTrue();
            }
            assertThat(smooth.series("y").get(0).width())
                    .isLessThan(causal.series("y").get(0).width());
            if (method == Integration.Method.TAYLOR_MODEL) {
                assertThat(smooth.series("y").get(0).width()).isLessThan(0.4);
                assertThat(causal.series("y").get(STEPS - 1).width()).isLessThan(0.4);
            }
        }
    }

    @ParameterizedTest
    @EnumSource(Integration.Method.class)
    void aCorrectionFarFromTheCentreLosesNothing(Integration.Method method) {
        Model model = Formulas.compile("x' = x^2\nx(0) in [0.5, 2]\nobserve x: within 0.05");
        Dataset data = Dataset.of(Map.of("t", new double[] {0.1}, "x", new double[] {1.05}));
        Tube tube = new StateEstimator().withIntegration(Integration.of(method)).enclose(model, data, 0.1, 0.2);
        assertThat(tube.series("x").get(1).contains(Interval.of(1 / 0.9, 1.1 / 0.89)))
                .isTrue();
        assertThat(tube.series("x").get(1).width()).isLessThan(0.14);
    }

    @Test
    void onlySmoothingLooksAhead() {
        Model model = Formulas.compile("x' = 1\nx(0) in [0, 10]\nobserve x: within [-0.25, 0.5]");
        Dataset data = Dataset.of(Map.of("t", new double[] {2}, "x", new double[] {5}));
        assertThat(new StateEstimator()
                        .enclose(model, data, 1, 2)
                        .series("x")
                        .get(0)
                        .width())
                .isGreaterThanOrEqualTo(10);
        Interval smooth = new StateEstimator()
                .withSmoothing(true)
                .enclose(model, data, 1)
                .series("x")
                .get(0);
        assertThat(smooth.contains(Interval.of(3.5, 4.25))).isTrue();
        assertThat(smooth.width()).isCloseTo(0.75, within(1e-7));
    }

    @Test
    void measurementsKeepAnUnstableModelEnclosed() {
        double[] times =
                IntStream.range(0, 600).mapToDouble(step -> step / 10.0).toArray();
        Model model = Formulas.compile("x' = y\ny' = sin(x)\nx(0) in [-1, 1]\ny(0) in [-1, 1]\nobserve x: within 0.01");
        Tube tube = new StateEstimator().enclose(model, Dataset.of(Map.of("t", times, "x", new double[600])));
        assertThat(tube.outcome()).as(tube.message()).isEqualTo(Outcome.COMPLETE);
        assertThat(tube.series("y")).allMatch(speed -> speed.contains(0));
        assertThat(tube.series("y").get(599).width()).isLessThan(0.5);
    }

    @Test
    void dataThatNothingAgreesWithIsNamed() {
        Model model = Formulas.compile("x' = -x\nx(0) in [0, 2]\nobserve x: within 0.1");
        Dataset data = Dataset.of(Map.of("t", new double[] {0, 1, 2}, "x", new double[] {1, 0.4, 0.75}));
        Tube tube = new StateEstimator().enclose(model, data);
        assertThat(tube.outcome()).isEqualTo(Outcome.INCONSISTENT);
        assertThat(tube.times()).containsExactly(0.0, 1.0);
        assertThat(tube.message()).contains("x = 0.75");
        assertThat(new StateEstimator().withSmoothing(true).enclose(model, data).times())
                .isEmpty();
    }

    @Test
    void threadsDoNotChangeTheResult() {
        Model model = Formulas.compile("x' = x*(1 - x)\nx(0) in [0.001, 3]");
        List<Tube> tubes = Stream.of(1, 3)
                .map(threads ->
                        new StateEstimator().withLimits(Limits.defaults().withThreads(threads)))
                .map(estimator -> estimator.enclose(model, Dataset.empty(), 1, 4))
                .toList();
        assertThat(tubes.get(0)).isEqualTo(tubes.get(1));
    }

    @Test
    void whatIsReturnedAfterACancellationStillHolds() {
        Model model = Formulas.compile("x' = x*(1 - x)\nx(0) in [0.25, 3]");
        for (int patience : new int[] {0, 10, 40}) {
            AtomicInteger asked = new AtomicInteger();
            Limits limits = Limits.defaults().withThreads(1).withCancellation(() -> asked.incrementAndGet() > patience);
            Tube tube = new StateEstimator().withLimits(limits).enclose(model, Dataset.empty(), 0, 0.01, 0.1, 4);
            assertThat(tube.outcome()).isEqualTo(Outcome.STOPPED);
            assertThat(tube.times()).isNotEmpty();
            for (int index = 0; index < tube.times().size(); index++) {
                double decay = Math.exp(-tube.times().get(index));
                Interval truth = Interval.of(1 / (1 + 3 * decay) + 1e-14, 3 / (3 - 2 * decay) - 1e-14);
                assertThat(tube.series("x").get(index).contains(truth)).isTrue();
            }
        }
    }
}
