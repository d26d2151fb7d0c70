package org.costate.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.core.ModelFailureException;
import org.costate.core.Parameter;
import org.costate.core.Problem;
import org.costate.solvers.internal.local.GainRatioRule;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class LocalSolversTest {
    private static final Boxes.Shape SATURATION = (p, x) -> p[0] * (1 - Math.exp(-p[1] * x));

    static Stream<Named<Solver>> secondOrder() {
        return Stream.of(
                Named.of("lm", new LevenbergMarquardt()),
                Named.of(
                        "lm, textbook rules",
                        new LevenbergMarquardt()
                                .withSpectralFirstDamping()
                                .withGainRatioDamping()
                                .withScalingByStart()),
                Named.of("lm, gain ratio", new LevenbergMarquardt().withGainRatioDamping()),
                Named.of("lm, spectral start", new LevenbergMarquardt().withSpectralFirstDamping()),
                Named.of("quasilinear", new Quasilinearization()),
                Named.of("bfgs", new Bfgs()));
    }

    static Stream<Named<Solver>> all() {
        return Stream.concat(
                secondOrder(),
                Stream.of(
                        Named.of("gradient", new GradientDescent()),
                        Named.of("fixed gradient", new GradientDescent().withFixedStep(0.3))));
    }

    /** The minima that Moré, Garbow and Hillstrom list for their test functions, from their starts. */
    static Stream<Arguments> published() {
        return Stream.of(
                Arguments.of(
                        "Rosenbrock",
                        0,
                        Boxes.residuals(
                                Boxes.starts(-1.2, 1), 2, (p, i) -> i == 1 ? 10 * (p[1] - p[0] * p[0]) : 1 - p[0])),
                Arguments.of(
                        "Powell badly scaled",
                        0,
                        Boxes.residuals(
                                Boxes.starts(0, 1),
                                2,
                                (p, i) -> i == 1 ? 1e4 * p[0] * p[1] - 1 : Math.exp(-p[0]) + Math.exp(-p[1]) - 1.0001)),
                Arguments.of(
                        "Brown badly scaled",
                        0,
                        Boxes.residuals(
                                Boxes.starts(1, 1),
                                3,
                                (p, i) -> i == 1 ? p[0] - 1e6 : i == 2 ? p[1] - 2e-6 : p[0] * p[1] - 2)),
                Arguments.of(
                        "Powell singular",
                        0,
                        Boxes.residuals(Boxes.starts(3, -1, 0, 1), 4, LocalSolversTest::powellSingular)),
                Arguments.of(
                        "Jennrich and Sampson",
                        124.362,
                        Boxes.residuals(
                                Boxes.starts(0.3, 0.4),
                                10,
                                (p, i) -> 2 + 2 * i - Math.exp(i * p[0]) - Math.exp(i * p[1]))),
                Arguments.of(
                        "Brown and Dennis",
                        85822.2,
                        Boxes.residuals(
                                Boxes.starts(25, 5, -5, -1),
                                20,
                                (p, i) -> Math.pow(p[0] + i / 5 * p[1] - Math.exp(i / 5), 2)
                                        + Math.pow(p[2] + p[3] * Math.sin(i / 5) - Math.cos(i / 5), 2))),
                Arguments.of(
                        "Box",
                        0,
                        Boxes.residuals(
                                Boxes.starts(0, 10, 20),
                                10,
                                (p, i) -> Math.exp(-i / 10 * p[0])
                                        - Math.exp(-i / 10 * p[1])
                                        - p[2] * (Math.exp(-i / 10) - Math.exp(-i)))));
    }

    private static double powellSingular(double[] p, double i) {
        return switch ((int) i) {
            case 1 -> p[0] + 10 * p[1];
            case 2 -> Math.sqrt(5) * (p[2] - p[3]);
            case 3 -> Math.pow(p[1] - 2 * p[2], 2);
            default -> Math.sqrt(10) * Math.pow(p[0] - p[3], 2);
        };
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("published")
    void reachPublishedMinima(String name, double sumOfSquares, Problem problem) {
        for (Solver solver : List.of(new LevenbergMarquardt(), new Quasilinearization())) {
            Fit fit = solver.solve(problem);
            assertThat(fit.status()).as(fit.method() + ": " + fit.message()).isEqualTo(Status.CONVERGED);
            assertThat(fit.sumOfSquares())
                    .as(fit.method())
                    .isCloseTo(sumOfSquares, within(1e-18 + 3e-6 * sumOfSquares));
        }
    }

    /** For a convex problem the conditions of Karush, Kuhn and Tucker prove the minimum, with no other solver needed. */
    @ParameterizedTest
    @MethodSource("all")
    void solveRandomBoundedLinearProblemsWithoutLeavingTheBounds(Solver solver) {
        for (int seed = 0; seed < 25; seed++) {
            Random random = new Random(seed);
            int size = 1 + random.nextInt(12);
            double[] units = random.doubles(size, -5, 8)
                    .map(power -> Math.pow(10, power))
                    .toArray();
            double[][] rows = Stream.generate(
                            () -> random.doubles(size + 1, -1, 1).toArray())
                    .limit(30)
                    .toArray(double[][]::new);
            List<Parameter> parameters = IntStream.range(0, size)
                    .mapToObj(j -> Parameter.of("p" + j, 0, j % 2 == 0 ? 0 : -0.1 * units[j], 0.2 * units[j]))
                    .toList();
            AtomicBoolean outside = new AtomicBoolean();
            Boxes.Shape residual = (p, i) -> {
                double sum = -rows[(int) i - 1][size];
                for (int j = 0; j < size; j++) {
                    outside.compareAndSet(
                            false,
                            p[j] < parameters.get(j).lower()
                                    || p[j] > parameters.get(j).upper());
                    sum += rows[(int) i - 1][j] * p[j] / units[j];
                }
                return sum;
            };
            Fit fit = solver.solve(Boxes.residuals(parameters, rows.length, residual));
            assertThat(fit.status()).as("seed %d: %s", seed, fit.message()).isEqualTo(Status.CONVERGED);
            assertThat(outside).isFalse();
            double[] point = fit.problem().start();
            for (int j = 0; j < size; j++) {
                double slope = 0;
                for (int i = 0; i < rows.length; i++) {
                    slope += rows[i][j] * residual.at(point, i + 1);
                }
                boolean held = point[j]
                        == (slope > 0
                                ? parameters.get(j).lower()
                                : parameters.get(j).upper());
                assertThat(held ? 0 : slope).as("seed %d", seed).isCloseTo(0, within(2e-6));
            }
        }
    }

    @ParameterizedTest
    @MethodSource("all")
    void leaveASaddleAtZero(Solver solver) {
        Fit fit = solver.solve(Boxes.simulated(Boxes.starts(0, 0), SATURATION, 1e-3, 3, 0.7));
        assertThat(fit.converged()).as(fit.message()).isTrue();
        assertThat(fit.values().get("p2")).isCloseTo(0.7, within(1e-3));
    }

    @ParameterizedTest
    @MethodSource("all")
    void leaveAPlateau(Solver solver) {
        Fit fit = solver.solve(Boxes.simulated(Boxes.starts(1, 5000), SATURATION, 1e-3, 200, 0.5));
        assertThat(fit.converged()).as(fit.message()).isTrue();
        assertThat(fit.values().get("p2")).isCloseTo(0.5, within(1e-4));
    }

    @ParameterizedTest
    @MethodSource("secondOrder")
    void breakTheSymmetryOfEqualStarts(Solver solver) {
        Boxes.Shape two = (p, x) -> p[0] * Math.exp(-p[1] * x) + p[2] * Math.exp(-p[3] * x);
        Fit fit = solver.solve(Boxes.simulated(Boxes.starts(1, 1, 1, 1), two, 1e-4, 2, 0.2, 5, 2));
        assertThat(fit.converged()).as(fit.message()).isTrue();
        assertThat(fit.values().get("p2") + fit.values().get("p4")).isCloseTo(2.2, within(1e-3));
    }

    @ParameterizedTest
    @MethodSource("all")
    void rejectPointsWhereTheModelFails(Solver solver) {
        Boxes.Shape escape = (p, x) -> p[0] * x >= 1 ? Double.NaN : 1 / (1 - p[0] * x);
        Fit fit = solver.solve(Boxes.simulated(Boxes.starts(0.001), escape, 1e-6, 0.099));
        assertThat(fit.converged()).as(fit.message()).isTrue();
        assertThat(fit.values().get("p1")).isCloseTo(0.099, within(1e-8));
    }

    @ParameterizedTest
    @MethodSource("all")
    void neverCallAStallConvergence(Solver solver) {
        Fit fit = solver.solve(Boxes.residuals(Boxes.starts(0), 2, (p, i) -> p[0] > 1 ? Double.NaN : p[0] - 5 - i));
        assertThat(fit.status()).isEqualTo(Status.STALLED);
        assertThat(fit.values().get("p1")).isCloseTo(1, within(1e-6));
        assertThat(fit.estimate("p1").standardError()).isNaN();
    }

    @Test
    void searchDecadesOnALogScale() {
        List<Parameter> parameters = List.of(Parameter.of("a", 1, 1e-2, 1e12), Parameter.of("k", 1, 1e-9, 10));
        double[] times = Boxes.grid(30, 3e5);
        Boxes.Shape decay = (p, x) -> p[0] * Math.exp(-p[1] * x);
        Fit fit = new LevenbergMarquardt()
                .solve(Boxes.curve(
                        parameters, decay, times, Boxes.sample(decay, new double[] {1e8, 1e-5}, times, 0, 0)));
        assertThat(fit.converged()).as(fit.message()).isTrue();
        assertThat(fit.values().get("k")).isCloseTo(1e-5, withinPercentage(1e-4));
    }

    @Test
    void aFailureAtTheStartPropagates() {
        Problem problem = Boxes.residuals(Boxes.starts(-1), 1, (p, i) -> Math.sqrt(p[0]));
        assertThatThrownBy(() -> new LevenbergMarquardt().solve(problem))
                .isInstanceOf(ModelFailureException.class)
                .hasMessageContaining("NaN");
    }

    @Test
    void theRelativeGradientStopsEarlyAndSaysSo() {
        Problem problem = Boxes.simulated(Boxes.starts(1, -1), (p, x) -> p[0] * Math.exp(-p[1] * x), 0.01, 3, 0.7);
        Fit early = new LevenbergMarquardt().withRelativeGradientStop(1e-3).solve(problem);
        assertThat(early.status()).isEqualTo(Status.TARGET_REACHED);
        assertThat(early.cost())
                .isGreaterThan(10 * new LevenbergMarquardt().solve(problem).cost());
    }

    @Test
    void theSpectralDampingBringsTheConditionNumberTo100000() {
        double damping = GainRatioRule.spectralDamping(new double[] {1e3, 1e-2});
        assertThat((1e6 + damping) / (1e-4 + damping)).isCloseTo(1e5, within(1e-6));
        assertThat(GainRatioRule.spectralDamping(new double[] {10, 0})).isCloseTo(0.1, within(1e-15));
        assertThat(GainRatioRule.spectralDamping(new double[] {10, 1})).isCloseTo(1e-14, within(1e-28));
    }
}
