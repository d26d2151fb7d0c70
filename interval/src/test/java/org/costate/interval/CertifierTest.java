package org.costate.interval;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.symbolic.Formulas;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Global minima of costs on simulated measurements. */
class CertifierTest {
    private static final double[] TIMES = Simulated.times(0.25, 24);
    private static final String SWING =
            "parameter w = 1 in [0.5, 9]\nx' = v\nv' = -w^2*x\nx(0) = 1\nv(0) = 0\nobserve x";

    private static double[] swing(double noise) {
        Random random = new Random(8);
        return Arrays.stream(TIMES)
                .map(t -> Math.cos(6.2 * t) + noise * random.nextGaussian())
                .toArray();
    }

    private static Dataset table(double[] x) {
        return Dataset.of(Map.of("t", TIMES, "x", x));
    }

    @ParameterizedTest
    @ValueSource(strings = {SWING, "parameter w = 1 in [0.5, 9]\nobserve x = cos(w*t)"})
    void theLeastOfManyMinimaIsFoundAndBounded(String text) {
        double[] x = swing(0.1);
        DoubleUnaryOperator cost = w -> IntStream.range(0, x.length)
                .mapToDouble(i -> Math.pow(Math.cos(w * TIMES[i]) - x[i], 2) / 2)
                .sum();
        double best = IntStream.range(0, 8500)
                .mapToObj(i -> 0.5 + i / 1000.0)
                .min(Comparator.comparingDouble(cost::applyAsDouble))
                .orElseThrow();
        Certificate result = new Certifier().withGap(1e-6).certify(Formulas.compile(text), table(x));
        assertThat(result.outcome()).isEqualTo(Outcome.COMPLETE);
        assertThat(result.best().get("w")).isCloseTo(best, within(1e-3));
        assertThat(Simulated.holds(
                        result.cost(), cost.applyAsDouble(result.best().get("w")), 1e-14))
                .isTrue();
        assertThat(result.cost().lower()).isLessThan(cost.applyAsDouble(best));
        assertThat(result.cost().width()).isLessThan(1e-6 * result.cost().upper());
        assertThat(result.minimizers().outerHull().side("w").width()).isLessThan(1e-3);
    }

    @Test
    void everyMinimizerIsCoveredAlsoOnABound() {
        Model model =
                Formulas.compile("parameter a in [-2, 2]\nparameter b in [0.1, 1]\nobserve y = a^2\nobserve z = b");
        Certificate result =
                new Certifier().certify(model, Dataset.of(Map.of("y", new double[] {1}, "z", new double[] {-0.9})));
        assertThat(result.cost().contains(0.5)).isTrue();
        assertThat(result.minimizers().mayContain(1, 0.1) && result.minimizers().mayContain(-1, 0.1))
                .isTrue();
        assertThat(result.minimizers().mayContain(0, 0.1)).isFalse();
    }

    /** The least of n·ln(s) + Σr²/(2s²) is at the root of the mean square. */
    @Test
    void anUnknownNoiseLevelIsPartOfTheCost() {
        double[] x = swing(0.1);
        double mean = Arrays.stream(x).average().orElseThrow();
        double variance = Arrays.stream(x)
                .map(value -> Math.pow(value - mean, 2))
                .average()
                .orElseThrow();
        Certificate result = new Certifier()
                .certify(
                        Formulas.compile("parameter m in [-3, 3]\nparameter s in [1e-3, 10]\nobserve x = m: sd s"),
                        table(x));
        assertThat(result.outcome()).isEqualTo(Outcome.COMPLETE);
        assertThat(Simulated.holds(result.cost(), x.length * (1 + Math.log(variance)) / 2, 1e-12))
                .isTrue();
        assertThat(result.minimizers().mayContain(mean, Math.sqrt(variance))).isTrue();
    }

    /** More than half of the terms read the second unknown alone, and must not keep the first from being cut. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "observe x = 2*exp(-k*t): sd a",
                "observe x = 2*exp(-k*t): log, sd a",
                "observe x = 2*exp(-k*t);observe y = 2*exp(-3*a*t);observe z = 2*exp(-4*a*t)"
            })
    void aSideBehindFewTermsIsCutToo(String observations) {
        Random random = new Random(1);
        double[] times = {0, 0.5, 1, 1.5, 2, 2.5, 3, 3.5};
        double[] x = Arrays.stream(times)
                .map(t -> 2 * Math.exp(-0.7 * t) * (1 + 0.1 * random.nextGaussian()))
                .toArray();
        Model model = Formulas.compile(
                "parameter k in [0.1, 9]\nparameter a in [0.01, 1]\n" + observations.replace(';', '\n'));
        Dataset data = Dataset.of(Map.of("t", times, "x", x, "y", x, "z", x));
        Certificate result =
                new Certifier().withLimits(Limits.defaults().withBoxes(500)).certify(model, data);
        assertThat(result.outcome()).isEqualTo(Outcome.COMPLETE);
        assertThat(result.minimizers().outerHull().side("k").width()).isLessThan(0.1);
        assertThat(result.best().get("k")).isCloseTo(0.7, within(0.1));
    }

    @Test
    void anExactFitEndsAtRounding() {
        Certificate result = new Certifier().certify(Formulas.compile(SWING), table(swing(0)));
        assertThat(result.outcome()).isEqualTo(Outcome.COMPLETE);
        assertThat(result.cost().upper()).isLessThan(1e-15);
    }

    @Test
    void aCostThatIsDefinedNowhereIsOwnedUpTo() {
        Certificate result = new Certifier()
                .certify(Formulas.compile("parameter a in [1, 2]\nobserve x = sqrt(-a)"), table(swing(0)));
        assertThat(result.outcome()).isEqualTo(Outcome.INCONSISTENT);
        assertThat(result.best()).isEmpty();
    }

    @Test
    void aRegionThatCannotBeIntegratedEndsTheSearchWithItsCause() {
        Certificate result = new Certifier()
                .certify(
                        Formulas.compile("parameter a = 1 in [-1, 2]\nx' = -sqrt(a)*x\nx(0) = 1\nobserve x"),
                        table(swing(0)));
        assertThat(result.outcome()).isEqualTo(Outcome.STOPPED);
        assertThat(result.message()).contains("cannot be enclosed closely enough", "may be undefined");
        assertThat(result.cost().lower()).isZero();
    }

    @Test
    void threadsDoNotChangeTheResultAndStoppingKeepsItTrue() {
        Model model = Formulas.compile(SWING);
        Dataset data = table(swing(0.1));
        Certificate whole =
                new Certifier().withLimits(Limits.defaults().withThreads(1)).certify(model, data);
        assertThat(new Certifier().withLimits(Limits.defaults().withThreads(5)).certify(model, data))
                .isEqualTo(whole);
        AtomicInteger asked = new AtomicInteger();
        for (Limits limits : List.of(
                Limits.defaults().withBoxes(3),
                Limits.defaults().withTime(Duration.ZERO),
                Limits.defaults().withCancellation(() -> asked.incrementAndGet() > 200))) {
            Certificate result = new Certifier().withLimits(limits).certify(model, data);
            assertThat(result.outcome()).isEqualTo(Outcome.STOPPED);
            assertThat(result.cost().contains(whole.cost().upper())).isTrue();
            assertThat(result.minimizers().mayContain(whole.best().get("w"))).isTrue();
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "parameter a in [0, 1];observe x = a: laplace, scale 1 | :2: a certificate cannot take Laplace",
                "parameter a in [0, 1]: prior normal(0, 1);observe x = a: sd 1 | :1: a certificate cannot take a prior",
                "parameter a in [0, 1];observe x = 0: sd a | :2: a certificate needs an sd that stays above",
                "parameter a;observe x = a | :1: a has no finite range"
            })
    void whatItCannotProveIsRefusedWithItsLine(String text, String message) {
        assertThatThrownBy(() -> new Certifier().certify(Formulas.compile(text.replace(';', '\n')), table(swing(0))))
                .hasMessageContaining(message);
    }
}
