package org.costate.interval;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.symbolic.Formulas;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Events at known instants and constants per experiment, against closed forms. */
class EventsTest {
    private static final String COURSE = """
            parameter k in [0.2, 0.22]
            parameter dose in [1, 1.1]
            x' = -k*x^2
            x(0) in [0, 0.1]
            at 0 every 1.5 until 3: x += dose
            at 2: x = min(x, 1.35)/2 + sin(x)/10
            observe x: within 0.01
            """;
    private static final double[] TIMES = {0, 1, 1.5, 2, 2.5, 3, 4.5, 5};

    /** Solves {@link #COURSE} at {@link #TIMES}, among which are all its events. */
    private static double[] course(double k, double dose, double start) {
        double[] values = new double[TIMES.length];
        double x = start;
        for (int index = 0; index < TIMES.length; index++) {
            double t = TIMES[index];
            x /= 1 + k * x * (index == 0 ? 0 : t - TIMES[index - 1]);
            x += t == 0 || t == 1.5 || t == 3 ? dose : 0;
            x = t == 2 ? Math.min(x, 1.35) / 2 + Math.sin(x) / 10 : x;
            values[index] = x;
        }
        return values;
    }

    private static double[] draw(Random random) {
        return course(0.2 + 0.02 * share(random), 1 + 0.1 * share(random), 0.1 * share(random));
    }

    /** Half of the draws are all but at an end of the range, where a bound that is too narrow shows. */
    private static double share(Random random) {
        return Math.max(1e-9, Math.min(1 - 1e-9, 2 * random.nextDouble() - 0.5));
    }

    private static Tube enclose(String text, double... times) {
        Tube tube = new StateEstimator().enclose(Formulas.compile(text), Dataset.empty(), times);
        assertThat(tube.outcome()).as(tube.message()).isEqualTo(Outcome.COMPLETE);
        return tube;
    }

    private static void assertTight(List<Interval> bounds, double... truths) {
        for (int index = 0; index < truths.length; index++) {
            assertThat(truths[index])
                    .isBetween(bounds.get(index).lower(), bounds.get(index).upper());
            assertThat(bounds.get(index).width()).isLessThan(1e-8);
        }
    }

    @ParameterizedTest
    @EnumSource(Integration.Method.class)
    void everySolutionStaysInsideAcrossEvents(Integration.Method method) {
        Tube tube = new StateEstimator()
                .withIntegration(Integration.of(method))
                .enclose(Formulas.compile(COURSE), Dataset.empty(), TIMES);
        Random random = new Random(3);
        for (int trial = 0; trial < 200; trial++) {
            double[] truth = draw(random);
            for (int index = 0; index < TIMES.length; index++) {
                Interval bound = tube.series("x").get(index);
                assertThat(truth[index]).isBetween(bound.lower(), bound.upper());
                // The true range is widest at t = 1.5, where it is 0.2305.
                assertThat(bound.width()).isLessThan(method == Integration.Method.TAYLOR_MODEL ? 0.235 : 1);
            }
        }
    }

    @ParameterizedTest
    @EnumSource(Integration.Method.class)
    void smoothingGoesBackThroughEventsAndLosesNothing(Integration.Method method) {
        Random random = new Random(4);
        StateEstimator estimator = new StateEstimator()
                .withIntegration(Integration.of(method))
                .withLimits(Limits.defaults().withBoxes(4));
        Model model = Formulas.compile(COURSE);
        for (int trial = 0; trial < 3; trial++) {
            double[] truth = draw(random);
            double[] measured = {truth[2] + 0.00999, truth[5] - 0.00999, truth[7] + 0.00999};
            Dataset data = Dataset.of(Map.of("t", new double[] {1.5, 3, 5}, "x", measured));
            List<Interval> causal = estimator.enclose(model, data, TIMES).series("x");
            List<Interval> smooth =
                    estimator.withSmoothing(true).enclose(model, data, TIMES).series("x");
            for (int index = 0; index < TIMES.length; index++) {
                assertThat(truth[index])
                        .isBetween(smooth.get(index).lower(), smooth.get(index).upper());
            }
            assertThat(smooth.get(1).width()).isLessThan(causal.get(1).width());
        }
    }

    @Test
    void inversionKeepsExactlyTheDosesThatAgree() {
        Model model = Formulas.compile(COURSE.replace("x(0) in [0, 0.1]", "x(0) = 0"));
        double[] measured = course(0.21, 1.05, 0);
        Paving paving = new Sivia()
                .invert(model, Dataset.of(Map.of("t", TIMES, "x", measured)))
                .paving();
        assertThat(paving.inner()).isNotEmpty();
        Random random = new Random(5);
        for (int trial = 0; trial < 500; trial++) {
            double k = 0.2 + 0.02 * random.nextDouble();
            double dose = 1.035 + 0.03 * random.nextDouble();
            double[] values = course(k, dose, 0);
            boolean agrees = IntStream.range(0, TIMES.length).allMatch(i -> Math.abs(values[i] - measured[i]) <= 0.01);
            assertThat(holds(agrees ? paving.outer() : paving.inner(), k, dose)).isEqualTo(agrees);
        }
    }

    private static boolean holds(List<Box> boxes, double... point) {
        return boxes.stream()
                .anyMatch(box -> IntStream.range(0, point.length)
                        .allMatch(side -> box.sides().get(side).contains(point[side])));
    }

    @Test
    void decimalInstantsCoincideWhereDoublesWouldNot() {
        Tube tube =
                enclose("n(0) = 0\nm(0) = 0\nat 0.1 every 0.1 until 0.7: n += 1\nat 0 every 1/3: m += 1", 0.3, 0.6, 1);
        assertTight(tube.series("n"), 3, 6, 7);
        assertTight(tube.series("m"), 1, 2, 4);
    }

    @Test
    void eventsOfOneInstantRunInOrderAndEachAssignsAtOnce() {
        Tube tube = enclose("""
                a(1) = 1
                b(1) = 2
                at 0.5: a = 100
                at start: a = b, b = a
                at pi/2: a = 10*a + b
                at pi/2: b = a + floor(t)
                """, 1, 2);
        assertTight(tube.series("a"), 2, 21);
        assertTight(tube.series("b"), 1, 22);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {"on", "if(on == 1, 1, 0)", "if(on > 0, 1, 0)"})
    void aHeldFlagStaysExact(String heating) {
        Tube tube = enclose("x' = " + heating + " - x\nx(0) = 0\non(0) = 0\nat 1: on = 1\nat 2: on = 0", 1, 2, 3);
        assertTight(tube.series("x"), 0, 1 - Math.exp(-1), Math.exp(-1) - Math.exp(-2));
        assertThat(tube.series("on")).containsExactly(Interval.of(1), Interval.of(0), Interval.of(0));
    }

    @Test
    void aRightSideThatJumpsKeepsBothBranchesAndOneThatMayBeUndefinedStops() {
        String start = "x' = 0\nx(0) in [-1, 1]\n";
        Interval both =
                enclose(start + "at 1: x = if(x > 0.3, 5, -7)", 2).series("x").get(0);
        assertThat(both).isEqualTo(Interval.of(-7, 5));
        Tube tube =
                new StateEstimator().enclose(Formulas.compile(start + "at 1: x = sqrt(x)"), Dataset.empty(), 0.5, 2);
        assertThat(tube.outcome()).isEqualTo(Outcome.STOPPED);
        assertThat(tube.times()).containsExactly(0.5);
    }

    @Test
    void eachExperimentHasItsOwnConstantsAndInstants() {
        Model model = Formulas.compile("""
                parameter k in [0, 1]
                constant w: per experiment
                constant wait = 0.1: per experiment
                x' = -k*x
                x(0) = 0
                at 3*wait: x += w
                observe x: within 0.01
                """);
        Dataset data = Dataset.of(Map.of(
                        "id", new double[] {1, 1, 2, 2},
                        "w", new double[] {2, 2, 5, 5},
                        "wait", new double[] {0.1, 0.1, 0.2, 0.2},
                        "t", new double[] {0.3, 1.3, 0.3, 1.6},
                        "x", new double[] {2, 1, 0, 2.5}))
                .groupedBy("id");
        Paving paving = new Sivia()
                .withPrecision(Precision.width(1e-5))
                .invert(model, data)
                .paving();
        double least = Math.log(5 / 2.51);
        double most = Math.log(5 / 2.49);
        assertThat(paving.outerHull().sides().get(0).lower()).isBetween(least - 1e-4, least);
        assertThat(paving.outerHull().sides().get(0).upper()).isBetween(most, most + 1e-4);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "at k: x = 0; depends on k, which is not known",
                "at 0 every k: x = 0; depends on k, which is not known",
                "at sqrt(2)^2: x = 0; only rounding says",
                "at 2.0000000000000004: x = 0; only rounding says",
                "at 0 every pi/8 until pi/4: x = 0; only rounding says",
                "at 0 every 1e-9: x = 0; more than 200000 times",
                "when x < 0.5: x = 1; an event on a condition"
            })
    void whatCannotBeProvedIsRefusedWithItsLine(String event, String cause) {
        assertThatThrownBy(() -> enclose("parameter k in [1, 2]\nx' = -k*x\nx(0) = 1\n" + event, 2, 3))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(cause)
                .hasMessageContaining("4");
    }
}
