package org.costate.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.costate.core.Loss;
import org.costate.core.Problem;
import org.costate.estimation.internal.objective.Formulation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Starts from which a descent alone stops at no minimum. The data is simulated, and the truth is the answer. */
class MinimumTest {
    private static final List<Solver> LOCAL = List.of(new LevenbergMarquardt(), new Quasilinearization(), new Bfgs());

    private static Problem problem(String model, double[] times, DoubleUnaryOperator truth, double noise) {
        return Models.problem(model.replace(';', '\n'), Models.data(times, truth, noise, 3));
    }

    private static double[] span(double from, double to, int count) {
        return Arrays.stream(Boxes.grid(count, to - from)).map(t -> from + t).toArray();
    }

    private static void assertFinds(Problem problem, String name, double truth, double percent) {
        for (Solver solver : LOCAL) {
            Fit fit = solver.solve(problem);
            assertThat(fit.converged()).as(fit.method() + ": " + fit.message()).isTrue();
            assertThat(fit.values().get(name)).as(fit.method()).isCloseTo(truth, withinPercentage(percent));
            assertThat(Boxes.codes(fit)).doesNotContain("not-identifiable", "poor-fit");
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-20, 1e8, 1e12, 1e14, 1e30})
    void aStartOfTheWrongSizeIsLeft(double size) {
        double[] times = span(1, 10, 20);
        assertFinds(
                problem("parameter a, b;observe y = a*t + b", times, t -> size * (2 * t + 5), size / 100),
                "b",
                5 * size,
                1);
        assertFinds(
                problem("parameter a, b;observe y = a*exp(-b*t)", times, t -> size * Math.exp(-0.4 * t), size / 1e4),
                "b",
                0.4,
                1);
        assertFinds(
                problem("parameter V, K;observe y = V*t/(K + t)", times, t -> size * t / (3 + t), size / 1e4),
                "K",
                3,
                1);
        assertFinds(
                problem("parameter a;observe y = exp(a)*t", times, t -> size * t, size / 100),
                "a",
                Math.log(size),
                0.1);
    }

    @Test
    void aGlobalSearchWhoseRangeIsAllPlateauGoesOn() {
        Problem far = problem("parameter a;observe y = a*t", span(1, 10, 20), t -> -1e18 * t, 1e14);
        for (Solver solver : List.of(new Evolution(), new Hybrid(), new Multistart(3), new GradientDescent())) {
            assertThat(solver.solve(far).values().get("a")).isCloseTo(-1e18, withinPercentage(0.01));
        }
        assertFinds(far.withLoss(Loss.huber()), "a", -1e18, 0.01);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1e-5 in [1e-6, 1e5]", "1e-9", "1e9", "1e-20: log", "1e-40: log", "1e20: log"})
    void anSdOfTheWrongSizeEndsAtTheRootMeanSquare(String start) {
        String decay = "parameter a, b;observe y = a*exp(-b*t)";
        DoubleUnaryOperator truth = t -> 300 * Math.exp(-0.4 * t);
        double squares = new LevenbergMarquardt()
                .solve(problem(decay, span(0, 10, 20), truth, 5))
                .sumOfSquares();
        assertFinds(
                problem(decay + ": sd s;parameter s = " + start, span(0, 10, 20), truth, 5),
                "s",
                Math.sqrt(squares / 20),
                0.01);
    }

    /** With the trend the fit explains nearly all, J has full rank and the descent moves: only the curvature tells. */
    @ParameterizedTest
    @ValueSource(strings = {"p = 0", "p = 0 in [0, 6]", "p = 0 in [-6, 0]"})
    void aSaddleOfSymmetricDataIsLeft(String phase) {
        Problem saddle = problem(
                "parameter b = 0, " + phase + ";observe y = sin(2*pi*t + p) + b*t^2",
                span(-5, 5, 41),
                t -> t * t - Math.sin(2 * Math.PI * t),
                0);
        for (Problem problem : List.of(saddle, saddle.withLoss(Loss.cauchy(3)), saddle.withFixed("b", 1))) {
            for (Solver solver : LOCAL) {
                assertThat(Math.cos(solver.solve(problem).values().get("p"))).isCloseTo(-1, within(1e-8));
            }
        }
    }

    /** The way down is p − q, along neither axis. */
    @Test
    void anObliqueSaddleIsLeft() {
        Problem saddle = problem(
                "parameter p = 0, q = 0, b;observe y = 3*sin(2*pi*t + p + q) + sin(4*pi*t + p - q) + b*t^2",
                span(-5, 5, 161),
                t -> 3 * Math.sin(2 * Math.PI * t) - Math.sin(4 * Math.PI * t) + t * t,
                0);
        LOCAL.forEach(solver -> assertThat(solver.solve(saddle).sumOfSquares()).isLessThan(1e-10));
    }

    @Test
    void aDescentThatMovedInEveryDirectionPaysForNoCheck() {
        Fit fit = new LevenbergMarquardt()
                .solve(problem(
                        "parameter a, b;observe y = a*exp(-b*t)", span(0, 9, 20), t -> 3 * Math.exp(-0.4 * t), 0.1));
        assertThat(fit.effort().sweeps()).isZero();
        assertThat(fit.effort().evaluations()).isLessThanOrEqualTo(fit.iterations() + 3);
    }

    /** On the plateau the constant is the mean, so the fit is no worse than that, but it has flat directions. */
    @Test
    void aLostPeakIsFoundFromOtherStarts() {
        Problem peak = problem(
                "parameter a, m = 10 in [0, 1000], w = 1 in [0.1, 100], c;observe y = c + a*exp(-((t - m)/w)^2)",
                span(400, 600, 101),
                t -> 2 + 5 * Math.exp(-Math.pow((t - 520) / 15, 2)),
                0.05);
        assertFinds(peak, "m", 520, 0.1);
        assertThat(new LevenbergMarquardt().solve(peak).message()).contains("other starts");
    }

    @Test
    void aWaveOfTheWrongFrequencyIsLeft() {
        Problem wave = problem(
                "parameter a = 1, w = 4.3 in [0, 6], p = 0;observe y = a*sin(w*t + p)",
                span(0, 5, 41),
                t -> 2 * Math.sin(1.3 * t + 1),
                0.01);
        assertFinds(wave, "w", 1.3, 0.5);
    }

    @Test
    void aPlateauThatNoStartLeavesIsNoConvergenceAndTheDataIsNotBlamed() {
        Fit fit = Solver.automatic()
                .solve(problem(
                        "parameter a in [0, 9], m in [0, 1];observe y = a*exp(-(t - m)^2)",
                        span(100, 110, 30),
                        t -> 3 + t / 100,
                        0.01));
        assertThat(fit.status()).isEqualTo(Status.STALLED);
        assertThat(fit.message()).contains("plateau", "other starts found nothing better");
        assertThat(fit.warnings()).noneMatch(warning -> warning.message().contains("the data does not determine"));
    }

    @Test
    void aTrueMinimumThatIsWorseThanTheMeanConvergesWithAWarning() {
        double[] times = span(1, 10, 20);
        Fit line = Solver.automatic().solve(problem("parameter a;observe y = a*t", times, t -> 11 - t, 0));
        double slope = Arrays.stream(times).map(t -> t * (11 - t)).sum()
                / Arrays.stream(times).map(t -> t * t).sum();
        assertThat(line.converged()).isTrue();
        assertThat(line.values().get("a")).isCloseTo(slope, withinPercentage(1e-8));
        assertThat(Boxes.codes(line)).contains("poor-fit");
        Fit held = Solver.automatic()
                .solve(problem("parameter a in [0, 9], b in [0, 9];observe y = a*exp(-b*t)", times, t -> -t, 0));
        assertThat(held.converged()).as(held.message()).isTrue();
        assertThat(held.values().get("a")).isZero();
    }

    /** Random linear models in random units, some of whose columns are combinations of others. */
    @Test
    void warningsNameJustTheUnknownsThatAreMarkedAsNotIdentifiable() {
        int marked = 0;
        for (int seed = 0; seed < 150; seed++) {
            Random random = new Random(seed);
            double[] shares =
                    random.doubles(4, -9, 0).map(power -> Math.pow(10, power)).toArray();
            double twin = random.nextInt(2);
            Boxes.Shape shape = (p, x) -> (p[0] + shares[0] * p[3] + shares[1] * p[4]) * x
                    + (p[1] + shares[2] * p[3] + twin * p[4]) * Math.sin(x)
                    + (p[2] + p[3] + shares[3] * p[4]) * Math.cos(x);
            Fit fit = new LevenbergMarquardt()
                    .solve(Boxes.simulated(Boxes.starts(1, 1, 1, 1, 1), shape, 0.1, 2, 3, 4, 1, 1));
            for (Estimate estimate : fit.parameters()) {
                assertThat(Boxes.message(fit, "not-identifiable").contains(estimate.name()))
                        .as("seed %d, %s", seed, estimate.name())
                        .isEqualTo(!estimate.identifiable());
                marked += estimate.identifiable() ? 0 : 1;
            }
        }
        assertThat(marked).isBetween(300, 749);
    }

    /** Under dry friction each half swing is a cosine about ±f/k, and the mass stays where a swing ends within that. */
    private static double dryFriction(double t) {
        double rest = 0.7 / 9;
        double from = 1;
        double time = t;
        for (; time > Math.PI / 3 && Math.abs(from) > rest; time -= Math.PI / 3) {
            from = 2 * Math.copySign(rest, from) - from;
        }
        double centre = Math.copySign(rest, from);
        return Math.abs(from) <= rest ? from : centre + (from - centre) * Math.cos(3 * time);
    }

    @Test
    void aShallowMinimumBesideAKinkIsLeft() {
        Problem friction = problem(
                "parameter k = 8.9, f = 0.6 in [0, 5];x' = v;v' = -k*x - f*sign(v);x(0) = 1;v(0) = 0;observe y = x",
                span(0.1, 10, 100),
                MinimumTest::dryFriction,
                0.005);
        Fit trapped = Solver.automatic().solve(Formulation.behind(friction).asSingleStart());
        Fit fit = Solver.automatic().solve(friction);
        assertThat(trapped.cost()).isGreaterThan(1.5 * fit.cost());
        assertThat(fit.values().get("f"))
                .isCloseTo(0.7, within(3 * fit.estimate("f").standardError()));
    }
}
