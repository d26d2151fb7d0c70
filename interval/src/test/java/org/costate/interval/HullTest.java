package org.costate.interval;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.symbolic.Formulas;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The search for the hull alone, witnesses, and bounds on reports. The measurements are simulated. */
class HullTest {
    private static final String DECAY =
            "parameter k in [0.01, 100]\nparameter s in [0.5, 2]\nx' = -x^2/k\nx(0) = s\nobserve x: within 0.02\nreport half = k/s";
    private static final double[] TIMES = Simulated.times(0.5, 6);

    private static double[] decay(Random random) {
        return Arrays.stream(TIMES)
                .map(t -> 1 / (1 + t) + 0.02 * (random.nextDouble() - 0.5))
                .toArray();
    }

    private static long misses(double[] x, double k, double s) {
        return IntStream.range(0, x.length)
                .filter(i -> Math.abs(1 / (1 / s + TIMES[i] / k) - x[i]) > 0.02)
                .count();
    }

    @ParameterizedTest
    @CsvSource({
        "0, x' = -x^2/k;x(0) = s;observe x",
        "1, x' = -x^2/k;x(0) = s;observe x",
        "0, observe x = 1/(1/s + t/k)",
        "2, observe x = 1/(1/s + t/k)"
    })
    void itHoldsEverySampledSolutionAndLittleMore(int outliers, String equations) {
        Random random = new Random(4 + outliers);
        double[] x = decay(random);
        x[2] += outliers > 0 ? 0.3 : 0;
        Model model = Formulas.compile(DECAY.replace("x' = -x^2/k\nx(0) = s\nobserve x", equations.replace(';', '\n')));
        Dataset data = Dataset.of(Map.of("t", TIMES, "x", x));
        Inversion hull = new Sivia().withOutliers(outliers).hull(model, data);
        Inversion paved = new Sivia()
                .withOutliers(outliers)
                .withPrecision(Precision.percent(2))
                .invert(model, data);
        Interval[] sampled = {Interval.EMPTY, Interval.EMPTY, Interval.EMPTY};
        for (int sample = 0; sample < 100_000; sample++) {
            double[] point = {0.7 + 0.7 * random.nextDouble(), 0.7 + 0.8 * random.nextDouble(), 0};
            point[2] = point[0] / point[1];
            if (misses(x, point[0], point[1]) <= outliers) {
                assertThat(hull.paving().mayContain(point[0], point[1])
                                && paved.paving().mayContain(point[0], point[1]))
                        .isTrue();
                Arrays.setAll(sampled, side -> sampled[side].hull(Interval.of(point[side])));
            }
        }
        List<Interval> found = List.of(
                hull.paving().outerHull().side("k"),
                hull.paving().outerHull().side("s"),
                hull.reports().side("half"));
        for (int side = 0; side < 3; side++) {
            assertThat(found.get(side).contains(sampled[side])).isTrue();
            assertThat(found.get(side).width()).isLessThan(1.15 * sampled[side].width());
        }
        assertThat(paved.reports().side("half").contains(sampled[2])).isTrue();
        assertThat(hull.message()).startsWith("each face of the hull is within 2%");
        for (Inversion result : List.of(hull, paved)) {
            assertThat(misses(x, result.witness().get("k"), result.witness().get("s")))
                    .isLessThanOrEqualTo(outliers);
        }
    }

    /** Two rooms whose every quantity is known only to within five decades. Crude bounds must rule out most of that. */
    @Test
    void aNetworkIsFoundInRangesOfDecades() {
        Model model = Formulas.compile(
                "parameter c in [1e-2, 1e3]\nparameter r in [1e-3, 1e2]\nc*x' = (y - x)/r + 2 - t/2\n4*y' = (x - y)/r - y\nx(0) = 0\ny(0) = 0\nobserve x: within 0.02");
        double[] x = Arrays.stream(Simulated.states(model, new double[] {1, 0.5}, t -> 0, 0.5, 6, 50))
                .mapToDouble(states -> states[0])
                .toArray();
        Inversion result = new Sivia().hull(model, Dataset.of(Map.of("t", TIMES, "x", x)));
        assertThat(result.paving().mayContain(1, 0.5)).isTrue();
        assertThat(result.paving().outerHull().side("c").width()).isLessThan(0.3);
        assertThat(result.tested()).isLessThan(300);
    }

    @Test
    void anUncertainConstantTakesAnyValueThatHelps() {
        Model model = Formulas.compile(
                "parameter a in [0, 3]\nconstant c in [-1, 1]\nx' = a + c\nx(0) = 0\nobserve x: within 0.1\nreport sum = a + c");
        Dataset data = Dataset.of(Map.of("t", new double[] {1}, "x", new double[] {1.5}));
        Inversion hull = new Sivia().hull(model, data);
        assertThat(hull.paving().outerHull().side("a").lower()).isBetween(0.35, 0.4);
        assertThat(hull.reports().side("sum").upper()).isBetween(1.6, 1.61);
        for (Inversion result : List.of(hull, new Sivia().invert(model, data))) {
            assertThat(result.paving().inner()).isEmpty();
            assertThat(result.proved()).isTrue();
            assertThat(result.witness().get("a") + result.witness().get("c")).isBetween(1.4, 1.6);
        }
    }

    @Test
    void aReportThatDiffersBetweenExperimentsIsBoundedForEach() {
        Model model = Formulas.compile(
                "parameter k in [0, 4]\nparameter s in [0, 8]: per experiment\nobserve x = s + k*t: within 0.5\nreport twice = 2*s\nreport rate = k");
        Inversion result = new Sivia()
                .hull(
                        model,
                        Dataset.ofExperiments(new TreeMap<>(Map.of(
                                "A", Dataset.of(Map.of("t", new double[] {0, 1}, "x", new double[] {1, 3})),
                                "B", Dataset.of(Map.of("t", new double[] {0, 2}, "x", new double[] {6, 8}))))));
        assertThat(result.reports().names()).containsExactly("twice@A", "rate", "twice@B");
        assertThat(result.reports().side("twice@A").lower()).isBetween(1.97, 2.0);
        assertThat(result.reports().side("twice@B").upper()).isBetween(13.0, 13.05);
    }

    @Test
    void nothingIsProvedOfAModelThatCannotBeIntegrated() {
        Inversion result = new Sivia()
                .hull(
                        Formulas.compile(DECAY.replace("-x^2/k", "log(x - 5)/k")),
                        Dataset.of(Map.of("t", TIMES, "x", new double[6])));
        assertThat(result.proved()).isFalse();
        assertThat(result.message()).contains("not every face is proved", "may be undefined");
    }

    @Test
    void whenNothingAgreesThatIsProved() {
        double[] x = decay(new Random(5));
        x[4] += 0.1;
        Inversion result = new Sivia().hull(Formulas.compile(DECAY), Dataset.of(Map.of("t", TIMES, "x", x)));
        assertThat(result.outcome()).isEqualTo(Outcome.INCONSISTENT);
        assertThat(result.proved()).isFalse();
    }

    @Test
    void threadsDoNotChangeTheResultAndStoppingLosesNoSolution() {
        Model model = Formulas.compile(DECAY);
        Dataset data = Dataset.of(Map.of("t", TIMES, "x", decay(new Random(6))));
        Inversion whole =
                new Sivia().withLimits(Limits.defaults().withThreads(1)).hull(model, data);
        assertThat(new Sivia().withLimits(Limits.defaults().withThreads(5)).hull(model, data))
                .isEqualTo(whole);
        AtomicInteger asked = new AtomicInteger();
        for (Limits limits : List.of(
                Limits.defaults().withBoxes(2),
                Limits.defaults().withTime(Duration.ZERO),
                Limits.defaults().withCancellation(() -> asked.incrementAndGet() > 150))) {
            Inversion result = new Sivia().withLimits(limits).hull(model, data);
            assertThat(result.outcome()).isEqualTo(Outcome.STOPPED);
            assertThat(result.paving().mayContain(1, 1) && result.reports().contains(1))
                    .isTrue();
        }
    }

    @Test
    void aPavingOfARangeOfDecadesIsFineInTheLogarithmToo() {
        Model model = Formulas.compile("parameter c in [1e5, 1e10]\nobserve y = floor(log10(c)): within 0.5");
        Paving paving = new Sivia()
                .invert(model, Dataset.of(Map.of("y", new double[] {6})))
                .paving();
        assertThat(paving.innerVolume()).isBetween(7.5e6, 9e6);
    }
}
