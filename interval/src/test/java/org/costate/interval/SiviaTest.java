package org.costate.interval;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.core.internal.model.CompiledModel;
import org.costate.symbolic.Formulas;
import org.costate.tape.internal.graph.Tape;
import org.hipparchus.dfp.Dfp;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Set inversion on simulated measurements. */
class SiviaTest {
    private static final String RING =
            "parameter a in [-2, 2]\nparameter b in [-2, 2]\nobserve y = a^2 + b^2: within 0.5";
    private static final String DECAY =
            "parameter k in [0, 2]\nparameter s in [0.5, 2]\nx' = -k*x^2\nx(0) = s\nobserve x: within 0.02";
    private static final Dataset ONE_ROW = Dataset.of(Map.of("y", new double[] {1.5}));

    private static Dataset decay(double... errors) {
        double[] times = IntStream.range(0, errors.length)
                .mapToDouble(index -> 0.5 * (index + 1))
                .toArray();
        double[] values = IntStream.range(0, errors.length)
                .mapToDouble(index -> 1 / (1 + times[index]) + errors[index])
                .toArray();
        return Dataset.of(Map.of("t", times, "x", values));
    }

    /** Samples the inner boxes, and the whole ranges for points that were rejected. Returns how many were inner. */
    private static int check(
            Paving paving, List<Interval> ranges, Predicate<double[]> agrees, int samples, Random random) {
        for (int sample = 0; sample < samples; sample++) {
            double[] anywhere = ranges.stream()
                    .mapToDouble(side -> side.lower() + side.width() * random.nextDouble())
                    .toArray();
            assertThat(paving.mayContain(anywhere) || !agrees.test(anywhere))
                    .as(Arrays.toString(anywhere))
                    .isTrue();
            if (!paving.undecided().isEmpty()) {
                // Just beyond an undecided box is where a wrong rejection would show.
                List<Interval> around = new ArrayList<>(paving.undecided()
                        .get(random.nextInt(paving.undecided().size()))
                        .sides());
                for (int side = 0; side < around.size(); side++) {
                    double margin = 0.1 * around.get(side).width();
                    around.set(
                            side,
                            around.get(side).add(Interval.of(-margin, margin)).intersect(ranges.get(side)));
                }
                double[] near = RandomFormulas.point(random, around);
                assertThat(paving.mayContain(near) || !agrees.test(near))
                        .as(Arrays.toString(near))
                        .isTrue();
            }
            if (!paving.inner().isEmpty()) {
                double[] inside = RandomFormulas.point(
                        random,
                        paving.inner()
                                .get(random.nextInt(paving.inner().size()))
                                .sides());
                assertThat(agrees.test(inside)).as(Arrays.toString(inside)).isTrue();
            }
        }
        return paving.inner().isEmpty() ? 0 : samples;
    }

    @Test
    void innerPointsOfRandomFormulasAgreeAndRejectedOnesDoNot() {
        Random random = new Random(6);
        int inner = 0;
        for (int trial = 0; trial < 40; trial++) {
            Model model = Formulas.compile("parameter a in [-1, 2]\nparameter b in [-2, 1]\nobserve y = a/3 + "
                    + RandomFormulas.any(random, 2, "a", "b", "(a*b)") + ": within 0.7");
            Tape tape = CompiledModel.of(model).definition().equations().observed();
            Predicate<double[]> agrees = point -> {
                Dfp value = Precise.evaluate(tape, Precise.of(point), null, null)[0];
                return !value.isNaN()
                        && !value.subtract(Precise.of("0.31")).abs().greaterThan(Precise.of("0.7"));
            };
            Inversion result = new Sivia()
                    .withPrecision(Precision.percent(4))
                    .invert(model, Dataset.of(Map.of("y", new double[] {0.31})));
            inner += check(result.paving(), List.of(Interval.of(-1, 2), Interval.of(-2, 1)), agrees, 15, random);
        }
        assertThat(inner).isGreaterThan(300);
    }

    @Test
    void innerPointsOfRandomModelsAgreeAndRejectedOnesDoNot() {
        Random random = new Random(7);
        for (int trial = 0; trial < 4; trial++) {
            Model model =
                    Formulas.compile("parameter k in [0, 1]\nparameter s in [0, 1]\nx(0) = s\nobserve x: within 0.05\n"
                            + "x' = -k*x + " + RandomFormulas.smooth(random, 1, "x", "(k*x)") + "/4");
            double[] values = Precise.solve(model, new double[] {0.5, 0.5}, 0.25, 2).stream()
                    .mapToDouble(x -> x[0].toDouble())
                    .toArray();
            Predicate<double[]> agrees = point -> {
                List<Dfp[]> states = Precise.solve(model, point, 0.25, 2);
                return IntStream.range(0, 2)
                        .allMatch(i -> states.get(i)[0]
                                .subtract(Precise.of(values[i]))
                                .abs()
                                .lessThan(Precise.of("0.05")));
            };
            Inversion result =
                    new Sivia().invert(model, Dataset.of(Map.of("t", new double[] {0.25, 0.5}, "x", values)));
            assertThat(check(result.paving(), List.of(Interval.of(0, 1), Interval.of(0, 1)), agrees, 4, random))
                    .isPositive();
        }
    }

    @ParameterizedTest
    @CsvSource({"TAYLOR_MODEL, 0", "TAYLOR_MODEL, 1", "QR, 0", "MEAN_VALUE, 1", "PARALLELEPIPED, 0"})
    void aFlowIsInvertedAsItsClosedFormIs(Integration.Method method, int outliers) {
        double[] errors = {0.01, -0.01, 0.3 * outliers, 0.005};
        Predicate<double[]> agrees = point -> IntStream.range(0, 4)
                        .filter(i ->
                                Math.abs(1 / (1 / point[1] + point[0] * (i + 1) / 2) - 1 / (1.5 + i / 2.0) - errors[i])
                                        > 0.02)
                        .count()
                <= outliers;
        Inversion result = new Sivia()
                .withOutliers(outliers)
                .withIntegration(Integration.of(method))
                .invert(Formulas.compile(DECAY), decay(errors));
        assertThat(check(result.paving(), List.of(Interval.of(0, 2), Interval.of(0.5, 2)), agrees, 1000, new Random(8)))
                .isPositive();
        assertThat(result.paving().outerVolume()).isLessThan(0.1);
    }

    @Test
    void theVolumesBracketTheArea() {
        Inversion ring = new Sivia().withPrecision(Precision.width(0.01)).invert(Formulas.compile(RING), ONE_ROW);
        assertThat(ring.paving().innerVolume()).isBetween(3.0, Math.PI);
        assertThat(ring.paving().outerVolume()).isBetween(Math.PI, 3.25);
        assertThat(ring.components()).hasSize(1);
    }

    @Test
    void aModelThatIsNotIdentifiableHasSeveralComponents() {
        Inversion result =
                new Sivia().invert(Formulas.compile(RING.replace("a^2 + b^2", "4*(a^2 - 1)^2 + b^2 + 1.5")), ONE_ROW);
        assertThat(result.components())
                .hasSize(2)
                .allMatch(component -> !component.inner().isEmpty());
        assertThat(result.components().stream()
                        .map(component -> component.outerHull().contains(1, 0)))
                .containsExactlyInAnyOrder(true, false);
    }

    @Test
    void aBoxIsNeverInnerWhereTheFormulaIsUndefinedOrTheModelBlowsUp() {
        Paving root = new Sivia()
                .invert(Formulas.compile("parameter a in [-1, 2]\nobserve y = sqrt(a): within 9"), ONE_ROW)
                .paving();
        assertThat(root.innerHull().side("a").lower()).isBetween(0.0, 0.03);
        Model escape = Formulas.compile("parameter k in [0, 2]\nx' = k*x^2\nx(0) = 1\nobserve x: within 1e6");
        Paving paving = new Sivia()
                .withPrecision(Precision.width(0.2))
                .invert(escape, Dataset.of(Map.of("t", new double[] {1}, "x", new double[] {2})))
                .paving();
        assertThat(paving.innerHull().side("k").upper()).isBetween(0.5, 0.99);
        assertThat(paving.mayContain(1.9)).isTrue();
    }

    @Test
    void boxesThatCannotBeIntegratedAreOwnedUpTo() {
        Model model = Formulas.compile(DECAY.replace("-k*x^2", "-k*log(x - 5)"));
        Inversion result = new Sivia().withPrecision(Precision.percent(30)).invert(model, decay(0));
        assertThat(result.paving().outerVolume()).isGreaterThanOrEqualTo(3);
        assertThat(result.message()).contains("Some are undecided", ":3 may be undefined");
        assertThat(new Sivia().invert(Formulas.compile(DECAY), decay(0)).message())
                .doesNotContain("Some are");
    }

    @Test
    void anUncertainConstantWidensTheOuterSetAndNarrowsTheInner() {
        Model model = Formulas.compile(
                "parameter a in [0, 3]\nconstant c in [-0.25, 0.25]\nx' = a + c\nx(0) = 0\nobserve x: within 0.5");
        Paving paving = new Sivia()
                .invert(model, Dataset.of(Map.of("t", new double[] {1}, "x", new double[] {1.5})))
                .paving();
        assertThat(Interval.of(1.25, 1.75).contains(paving.innerHull().side("a")))
                .isTrue();
        assertThat(paving.innerVolume()).isGreaterThan(0.45);
        assertThat(paving.outerHull().side("a").contains(Interval.of(0.75, 2.25)))
                .isTrue();
    }

    @Test
    void everyExperimentMustAgree() {
        Model model = Formulas.compile("parameter k in [0, 4]\nx' = k\nx(start) = first(x)\nobserve x: within 0.5");
        Dataset data = Dataset.ofExperiments(Map.of(
                "A", Dataset.of(Map.of("t", new double[] {0, 1}, "x", new double[] {0, 2})),
                "B", Dataset.of(Map.of("t", new double[] {5, 6}, "x", new double[] {10, 12.75}))));
        Interval k = new Sivia().invert(model, data).paving().outerHull().side("k");
        assertThat(k.contains(Interval.of(2.25, 2.5))).isTrue();
        assertThat(k.width()).isLessThan(0.26);
    }

    @ParameterizedTest
    @ValueSource(strings = {"x' = k\nx(0) = s\nobserve x", "observe x = s + k*t"})
    void anUnknownPerExperimentHasASideForEach(String equations) {
        Model model = Formulas.compile(
                "parameter k in [0, 4]\nparameter s in [0, 8]: per experiment\n" + equations + ": within 0.5");
        Dataset data = Dataset.ofExperiments(new TreeMap<>(Map.of(
                "A", Dataset.of(Map.of("t", new double[] {0, 1}, "x", new double[] {1, 3})),
                "B", Dataset.of(Map.of("t", new double[] {0, 2}, "x", new double[] {6, 8})))));
        Paving paving = new Sivia()
                .withPrecision(Precision.width(0.02))
                .invert(model, data)
                .paving();
        assertThat(paving.names()).containsExactly("k", "s@A", "s@B");
        Predicate<double[]> agrees = point -> DoubleStream.of(
                        point[1] - 1, point[1] + point[0] - 3, point[2] - 6, point[2] + 2 * point[0] - 8)
                .allMatch(error -> Math.abs(error) <= 0.5);
        List<Interval> near = List.of(Interval.of(0.75, 1.75), Interval.of(0.75, 1.75), Interval.of(5.25, 6.75));
        assertThat(check(paving, near, agrees, 500, new Random(10))).isPositive();
        // The set's volume is the integral of (k - 1)(3 - 2k) from 1 to 1.5.
        assertThat(paving.innerVolume()).isBetween(0.02, 1.0 / 24);
        assertThat(paving.outerVolume()).isBetween(1.0 / 24, 0.07);
    }

    @Test
    void aParameterIsFixedAtItsStartFromTheData() {
        Model model = Formulas.compile(
                        "parameter k in [0, 4]\nx' = k\nx(0) = first(x) in [0, 50]\nobserve x: within 0.5")
                .withFixed("x(0)");
        Dataset data = Dataset.of(Map.of("t", new double[] {0, 1}, "x", new double[] {7, 9}));
        Interval k = new Sivia().invert(model, data).paving().outerHull().side("k");
        assertThat(k.contains(Interval.of(1.5, 2.5))).isTrue();
        assertThat(k.width()).isLessThan(1.01);
    }

    @Test
    void whenNothingAgreesTheCulpritAndTheRemedyAreNamed() {
        Inversion result = new Sivia().invert(Formulas.compile(DECAY), decay(0, 0, 0, 5));
        assertThat(result.outcome()).isEqualTo(Outcome.INCONSISTENT);
        assertThat(result.message()).contains("x = 5.33", "within", "Sivia.withOutliers(1)");
        assertThatThrownBy(() -> new Sivia().invert(Formulas.compile(DECAY.replace(": within 0.02", "")), decay(0)))
                .hasMessageContaining(":5: the series x has no bound");
    }

    @Test
    void threadsDoNotChangeTheResult() {
        Model model = Formulas.compile(DECAY);
        Dataset data = decay(0, 0.01, 0);
        Inversion whole =
                new Sivia().withLimits(Limits.defaults().withThreads(1)).invert(model, data);
        assertThat(new Sivia().withLimits(Limits.defaults().withThreads(5)).invert(model, data))
                .isEqualTo(whole);
    }

    @Test
    void aSearchThatIsStoppedStillCoversTheSet() {
        AtomicInteger asked = new AtomicInteger();
        for (Limits limits : List.of(
                Limits.defaults().withBoxes(50),
                Limits.defaults().withTime(Duration.ZERO),
                Limits.defaults().withCancellation(() -> asked.incrementAndGet() > 100))) {
            Inversion result = new Sivia().withLimits(limits).invert(Formulas.compile(RING), ONE_ROW);
            assertThat(result.outcome()).isEqualTo(Outcome.STOPPED);
            assertThat(result.paving().outer().size()).isLessThanOrEqualTo(limits.boxes());
            Predicate<double[]> agrees = point -> Math.abs(point[0] * point[0] + point[1] * point[1] - 1.5) <= 0.5;
            check(result.paving(), List.of(Interval.of(-2, 2), Interval.of(-2, 2)), agrees, 300, new Random(9));
        }
    }
}
