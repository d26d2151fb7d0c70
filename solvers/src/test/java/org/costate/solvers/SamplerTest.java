package org.costate.solvers;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Loss;
import org.costate.core.Problem;
import org.costate.core.Warning;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Compares posteriors with densities that are written out here, and integrated on a grid. */
class SamplerTest {
    private static final double[] T = {0.5, 1, 1.5, 2, 2.5, 3};
    private static final double[] Y = {1, 3, 2, 5, 4, 7};
    private static final Sampler SHORT = new Sampler().withChains(2).withWarmUp(200);

    private static Problem problem(String model) {
        return Models.problem(model.replace(';', '\n'), Dataset.of(Map.of("t", T, "y", Y, "z", Y)));
    }

    /** Returns the sum over the points of a function of the measurement and of the line k·t. */
    private static DoubleUnaryOperator sum(DoubleBinaryOperator each) {
        return k -> IntStream.range(0, T.length)
                .mapToDouble(i -> each.applyAsDouble(Y[i], k * T[i]))
                .sum();
    }

    private static Arguments posterior(String options, String observation, DoubleUnaryOperator logDensity) {
        return Arguments.of("parameter k = 1 in [0.2, 8]" + options + ";" + observation, logDensity);
    }

    static Stream<Arguments> posteriors() {
        DoubleUnaryOperator squares = sum((y, m) -> (y - m) * (y - m));
        String line = "observe y = k*t";
        return Stream.of(
                posterior("", line + ": sd 8", k -> -squares.applyAsDouble(k) / 128),
                posterior(": log", line + ": sd 8", k -> -squares.applyAsDouble(k) / 128 - Math.log(k)),
                posterior(
                        ": log, prior gamma(3, 0.5)",
                        line + ": sd 8",
                        k -> -squares.applyAsDouble(k) / 128 + 2 * Math.log(k) - 2 * k),
                posterior("", line, k -> -3 * Math.log(squares.applyAsDouble(k))),
                posterior(
                        ": prior normal(1, 0.3)",
                        line,
                        k -> -3 * Math.log(squares.applyAsDouble(k)) - (k - 1) * (k - 1) / 0.18),
                posterior("", line + ": log, sd 1", sum((y, m) -> -Math.pow(Math.log(y / m), 2) / 2)),
                posterior("", line + ": sd k*t", sum((y, m) -> -Math.pow(y / m - 1, 2) / 2 - Math.log(m))),
                posterior("", line + ": laplace, scale 2", sum((y, m) -> -Math.abs(y - m) / 2)),
                posterior("", line + ": student 3, scale 1", sum((y, m) -> -2 * Math.log1p((y - m) * (y - m) / 3))),
                posterior("", line + ": poisson", sum((y, m) -> y * Math.log(m) - m)),
                posterior("", line + ": negbinomial 2", sum((y, m) -> y * Math.log(m) - (y + 2) * Math.log(m + 2))),
                posterior(
                        "",
                        line + " + 1e-9*sqrt(2 - k): sd 2",
                        k -> k > 2 ? Double.NEGATIVE_INFINITY : -squares.applyAsDouble(k) / 8),
                posterior(
                        "",
                        "x' = k*(1 - x^2);x(0) = 0;observe y = 6*x: sd 1",
                        k -> sum((y, m) -> -Math.pow(y - 6 * Math.tanh(m), 2) / 2)
                                .applyAsDouble(k)),
                posterior("", "x' = k: noise 1;x(0) = 0;observe y = x: sd 1", SamplerTest::filtered));
    }

    /** The log-likelihood of a random walk with a drift, by the scalar Kalman filter. */
    private static double filtered(double drift) {
        double mean = 0;
        double variance = 0;
        double sum = 0;
        for (double y : Y) {
            mean += drift / 2;
            variance += 0.5;
            sum -= (y - mean) * (y - mean) / (variance + 1) / 2;
            mean += variance / (variance + 1) * (y - mean);
            variance /= variance + 1;
        }
        return sum;
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("posteriors")
    void drawsHaveTheMomentsOfThePosterior(String model, DoubleUnaryOperator logDensity) {
        double[] moments = new double[3];
        for (double k = 0.2005; k < 8; k += 0.001) {
            for (int power = 0; power < 3; power++) {
                moments[power] += Math.exp(logDensity.applyAsDouble(k)) * Math.pow(k, power);
            }
        }
        double mean = moments[1] / moments[0];
        double sd = Math.sqrt(moments[2] / moments[0] - mean * mean);

        Posterior posterior = SHORT.withDraws(1500).withStarts(3).sample(problem(model));
        Marginal k = posterior.marginal("k");

        assertTrue(posterior.converged(), posterior.message());
        assertEquals(mean, k.mean(), 3.5 * sd / Math.sqrt(k.ess()));
        assertEquals(sd, k.sd(), 0.12 * sd);
    }

    /** With flat priors the squares over the variance are a χ² of the points less the parameters. */
    @Test
    void aNoiseLevelThatIsNotGivenIsDrawn() {
        Problem problem = problem("parameter k = 1;observe y = k*t;report twice = 2*k");
        Posterior posterior = new Sampler().sample(problem);
        double squares = Solver.automatic().solve(problem).sumOfSquares();

        assertEquals(
                List.of("k", "noise_sd"),
                posterior.parameters().stream().map(Marginal::name).toList());
        assertEquals(
                5,
                Arrays.stream(posterior.draws("noise_sd"))
                        .flatMapToDouble(Arrays::stream)
                        .map(sd -> squares / sd / sd)
                        .average()
                        .orElseThrow(),
                0.3);
        assertEquals(2 * posterior.draws("k")[3][999], posterior.draws("twice")[3][999]);
    }

    /** Such a prior is infinite at 0, where a fit ends as near as it can get. */
    @Test
    void aPeakOnABoundDoesNotHoldTheChains() {
        Posterior posterior = SHORT.sample(problem("parameter k = 1: prior gamma(0.5, 1);observe y = k*t: sd 1000"));

        assertTrue(posterior.converged(), posterior.message());
        assertEquals(0.5, posterior.marginal("k").mean(), 0.1);
    }

    @Test
    void aProcessNoiseHasNoMirrorImage() {
        Posterior posterior =
                SHORT.sample(problem("parameter s = 1 in [-9, 9];x' = 2: noise s;x(0) = 0;observe y = x: sd 0.1"));

        assertTrue(posterior.converged(), posterior.message());
        assertTrue(posterior.marginal("s").lower95() > 0);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "parameter a = 1, b = 1;observe y = (a + b)*t: sd 1 | IMPROPER | goes to inf",
                "parameter a = 1, b = 1: log;observe y = a*b*t | IMPROPER | goes to inf",
                "parameter a = 1;parameter b = 0.1 in [0, 1]: log;observe y = a*t + b: sd 1 | IMPROPER | b goes to 0",
                "parameter k = 1 in [0, inf];observe y = 6 - 6*exp(-k*t): sd 1.2 | IMPROPER | k goes to inf",
                "parameter v = 9 in [0, inf], h = 2 in [0, inf];observe y = v*t/(h + t): sd 1 | IMPROPER | goes to inf",
                "parameter a = 1;input y;observe z = a*y | IMPROPER | too exact",
                "parameter a = 1;observe y = a^2*t: sd 0.3 | CHAINS_DISAGREE | has 2 modes",
                "parameter a = 1: prior normal(1, 1);observe y = a^2*t: sd 0.3 | CHAINS_DISAGREE | near -1.4",
                "parameter a = 1: prior normal(1, 0.3);observe y = a^2*t: sd 0.3 | CONVERGED | R-hat",
                "parameter a = 1;observe y = a^2*t: sd 6 | CONVERGED | R-hat"
            })
    void theVerdictSaysWhatIsWrong(String model, SamplingStatus expected, String words) {
        Posterior posterior = SHORT.sample(problem(model));

        assertEquals(expected, posterior.status(), posterior.message());
        assertTrue(posterior.message().contains(words), posterior.message());
    }

    @Test
    void oneChainDoesNotHideASecondMode() {
        assertFalse(SHORT.withChains(1)
                .sample(problem("parameter a = 1;observe y = a^2*t: sd 0.3"))
                .converged());
    }

    @Test
    void fewDrawsAndBoundsThatMatterAreToldOf() {
        Posterior posterior = SHORT.withDraws(20).sample(problem("parameter k = 1 in [0.5, 2];observe y = k*t: sd 1"));

        assertFalse(posterior.converged());
        assertTrue(posterior.warnings().stream().map(Warning::code).anyMatch("at-bound"::equals));
    }

    @Test
    void oneSeedGivesOneResultAndAStopKeepsItsBeginning() {
        Problem problem = problem("parameter k = 1 in [0, 3];x' = k*(1 - x^2);x(0) = 0;observe y = 6*x: sd 1");
        Sampler sampler = SHORT.withChains(3).withDraws(100);
        Control control = Control.defaults().withSeed(7);
        AtomicInteger done = new AtomicInteger();
        double[][] whole = sampler.sample(problem, control.withThreads(3)).draws("k");

        Posterior stopped = sampler.sample(
                problem,
                control.withThreads(1)
                        .withListener(progress -> done.set(progress.iterations()))
                        .withCancellation(() -> done.get() >= 3 * 250));

        assertArrayEquals(whole, sampler.sample(problem, control.withThreads(1)).draws("k"));
        assertFalse(Arrays.equals(whole[0], sampler.sample(problem).draws("k")[0]));
        assertEquals(SamplingStatus.CANCELLED, stopped.status());
        for (int chain = 0; chain < 3; chain++) {
            assertArrayEquals(Arrays.copyOf(whole[chain], 50), stopped.draws("k")[chain]);
        }
    }

    @Test
    void aRunThatIsStoppedAtOnceHasNoDraws() {
        Posterior posterior = SHORT.sample(
                problem("parameter k = 1;observe y = k*t"), Control.defaults().withCancellation(() -> true));

        assertEquals(SamplingStatus.CANCELLED, posterior.status());
        assertEquals(0, posterior.draws("k").length);
        assertTrue(Double.isNaN(posterior.marginal("k").mean()));
    }

    @Test
    void whatHasNoPosteriorIsRefused() {
        Problem problem = problem("parameter k = 1;observe y = k*t");

        assertThrows(InputException.class, () -> SHORT.sample(problem.withLoss(Loss.huber())));
        assertThrows(InputException.class, () -> SHORT.sample(problem.withFixed("k")));
        assertThrows(InputException.class, () -> SHORT.withChains(0));
        assertThrows(InputException.class, () -> SHORT.withAcceptance(1));
    }
}
