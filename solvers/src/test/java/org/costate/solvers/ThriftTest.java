package org.costate.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.costate.core.Dataset;
import org.costate.core.Problem;
import org.costate.symbolic.Formulas;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A black box against the same formula with exact derivatives, and the calls that it takes. */
class ThriftTest {
    private static final double[] X = Boxes.grid(40, 10);
    private static final Boxes.Shape PEAK = (p, x) -> p[0] * Math.exp(-Math.pow((x - p[1]) / p[2], 2)) + p[3];
    private static final Map<String, DoubleUnaryOperator> OUTPUTS = Map.of(
            "exact", y -> y,
            "six digits", y -> rounded(y, 6),
            "four digits", y -> rounded(y, 4),
            "four decimals", y -> Math.rint(1e4 * y) / 1e4,
            "floats", y -> (float) y,
            "a loose solver", y -> y * (1 + 1e-5 * new SplittableRandom(Double.doubleToLongBits(y)).nextGaussian()));

    private final List<String> calls = Collections.synchronizedList(new ArrayList<>());

    private static double rounded(double value, int digits) {
        return Double.isFinite(value)
                ? new BigDecimal(value).round(new MathContext(digits)).doubleValue()
                : value;
    }

    private BlackBox box(Boxes.Shape shape, double[] measured, String output, boolean curves, double... starts) {
        Function<double[], double[]> values = p -> {
            calls.add(Arrays.toString(p));
            return Arrays.stream(X)
                    .map(x -> shape.at(p, x))
                    .map(OUTPUTS.get(output))
                    .toArray();
        };
        return curves
                ? BlackBox.ofCurves(
                        Boxes.starts(starts),
                        List.of(new Curve("y", X, measured)),
                        p -> List.of(new Curve("y", X, values.apply(p))))
                : BlackBox.ofResiduals(
                        Boxes.starts(starts),
                        X.length,
                        values.andThen(y -> IntStream.range(0, X.length)
                                .mapToDouble(i -> y[i] - measured[i])
                                .toArray()));
    }

    @ParameterizedTest
    @CsvSource({
        "exact, true, 70", "six digits, true, 60", "four digits, true, 60", "four decimals, true, 60",
        "floats, true, 90", "a loose solver, true, 120", "six digits, false, 100", "a loose solver, false, 120"
    })
    void noiseIsFoundUnasked(String output, boolean curves, int meanCalls) {
        int seeds = 6;
        int total = 0;
        for (int seed = 0; seed < seeds; seed++) {
            double[] measured = Boxes.sample(PEAK, new double[] {7, 4, 1.5, 2}, X, 0.1, seed);
            Fit exact = new LevenbergMarquardt()
                    .solve(Problem.of(
                            Formulas.compile(
                                    "parameter p1 = 7, p2 = 4, p3 = 1.5, p4 = 2\nobserve y = p1*exp(-((t - p2)/p3)^2) + p4"),
                            Dataset.of(Map.of("t", X, "y", measured))));
            calls.clear();
            Fit fit = new LevenbergMarquardt()
                    .solve(box(PEAK, measured, output, curves, 4, 5, 2, 1).problem());
            assertThat(fit.converged()).as(fit.message()).isTrue();
            assertThat(fit.warnings()).hasSameSizeAs(exact.warnings());
            for (Estimate truth : exact.parameters()) {
                Estimate found = fit.estimate(truth.name());
                assertThat(found.value()).isCloseTo(truth.value(), within(0.05 * truth.standardError()));
                assertThat(found.standardError()).isCloseTo(truth.standardError(), withinPercentage(1));
            }
            assertThat(calls).doesNotHaveDuplicates();
            total += calls.size();
        }
        assertThat(total / seeds).isLessThanOrEqualTo(meanCalls);
    }

    @ParameterizedTest
    @ValueSource(strings = {"six digits", "four digits", "a loose solver"})
    void noiseDoesNotPassForInformation(String output) {
        Boxes.Shape redundant = (p, x) -> p[0] * Math.exp(-(p[1] + p[2] * p[2]) * x) + 0 * p[3];
        double[] measured = Boxes.sample(redundant, new double[] {5, 0.1, 0.5, 0}, X, 0.01, 1);
        Fit fit = new LevenbergMarquardt()
                .solve(box(redundant, measured, output, true, 3, 0.3, 0.7, 1).problem());
        assertThat(fit.converged()).as(fit.message()).isTrue();
        assertThat(fit.parameters()).extracting(Estimate::identifiable).containsExactly(true, false, false, false);
        assertThat(fit.estimate("p1").value()).isCloseTo(5, within(0.03));
    }

    @Test
    void otherSolversStopAtTheNoise() {
        Boxes.Shape decay = (p, x) -> p[0] * Math.exp(-p[1] * x);
        double[] measured = Boxes.sample(decay, new double[] {5, 0.4}, X, 0.02, 1);
        Problem problem = box(decay, measured, "six digits", true, 3, 0.3).problem();
        Estimate best = new LevenbergMarquardt().solve(problem).estimate("p2");
        Map.of(new Bfgs(), 100, new Evolution(), 3000).forEach((solver, most) -> {
            calls.clear();
            Fit fit = solver.solve(problem);
            assertThat(fit.converged()).as(fit.message()).isTrue();
            assertThat(fit.estimate("p2").value()).isCloseTo(best.value(), within(0.1 * best.standardError()));
            assertThat(calls).doesNotHaveDuplicates().hasSizeLessThan(most);
        });
    }

    @Test
    void dataThatChangesBetweenSearchesIsReadAgain() {
        double[] data = {3};
        Problem problem = BlackBox.ofResiduals(Boxes.starts(1), 2, p -> new double[] {p[0] - data[0], p[0] - 5})
                .problem();
        Fit first = new LevenbergMarquardt().solve(problem);
        assertThat(first.values().get("p1")).isCloseTo(4, within(1e-8));
        data[0] = 7;
        assertThat(problem.cost(new double[] {1})).isEqualTo(26);
        assertThat(new LevenbergMarquardt().solve(first.problem()).values().get("p1"))
                .isCloseTo(6, within(1e-8));
    }

    @Test
    void slowDifferencesRunAtOnceWithTheSameResult() {
        double[] measured = Boxes.sample(PEAK, new double[] {7, 4, 1.5, 2}, X, 0.1, 1);
        AtomicInteger inside = new AtomicInteger();
        AtomicInteger most = new AtomicInteger();
        Boxes.Shape slow = (p, x) -> {
            most.accumulateAndGet(inside.incrementAndGet(), Math::max);
            LockSupport.parkNanos(x == 0 ? 2_000_000 : 0);
            inside.decrementAndGet();
            return PEAK.at(p, x);
        };
        Problem problem = box(slow, measured, "six digits", true, 4, 5, 2, 1)
                .withConcurrentCalls()
                .problem();
        Fit alone = new LevenbergMarquardt().solve(problem, Control.defaults().withThreads(1));
        assertThat(most).hasValue(1);
        Fit together =
                new LevenbergMarquardt().solve(problem, Control.defaults().withThreads(4));
        assertThat(most).hasValueGreaterThan(1);
        assertThat(together.values()).isEqualTo(alone.values());
    }
}
