package org.costate.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.core.Loss;
import org.costate.core.Parameter;
import org.costate.core.Problem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class UncertaintyTest {
    private static final Boxes.Shape LINE = (p, x) -> p[0] + p[1] * x;
    private static final double[] TIMES = Boxes.grid(12, 11);
    private static final double[] MEASURED = Boxes.sample(LINE, new double[] {1, 2}, TIMES, 0.3, 7);

    /** Student's t for 10 degrees of freedom at 97.5%, from the tables. */
    private static final double STUDENT = 2.228138852;

    private static Fit fit(Problem problem) {
        return new LevenbergMarquardt().solve(problem);
    }

    @Test
    void aStraightLineMatchesTheTextbook() {
        Fit fit = fit(Boxes.curve(Boxes.starts(0, 0), LINE, TIMES, MEASURED));
        double spread = 143;
        double slope =
                IntStream.range(0, 12).mapToDouble(i -> (i - 5.5) * MEASURED[i]).sum() / spread;
        double mean = Arrays.stream(MEASURED).average().orElseThrow();
        double squares = IntStream.range(0, 12)
                .mapToDouble(i -> Math.pow(mean + slope * (i - 5.5) - MEASURED[i], 2))
                .sum();
        double deviation = Math.sqrt(squares / 10);
        Estimate estimate = fit.estimate("p2");
        assertThat(estimate.value()).isCloseTo(slope, within(1e-9));
        assertThat(estimate.standardError()).isCloseTo(deviation / Math.sqrt(spread), withinPercentage(1e-6));
        assertThat(estimate.upper95() - slope).isCloseTo(STUDENT * estimate.standardError(), withinPercentage(1e-4));
        assertThat(fit.correlation("p1", "p2")).isCloseTo(-5.5 / Math.sqrt(spread / 12 + 5.5 * 5.5), within(1e-8));
        SeriesFit series = fit.series().get(0);
        assertThat(series.bandUpper()[11] - series.predicted()[11])
                .isCloseTo(STUDENT * deviation * Math.sqrt(1.0 / 12 + 5.5 * 5.5 / spread), withinPercentage(1e-4));
        assertThat(series.rmse()).isCloseTo(Math.sqrt(squares / 12), within(1e-9));
        assertThat(series.rSquared()).isCloseTo(1 - squares / (squares + slope * slope * spread), within(1e-9));
        double likelihood = 6 * (Math.log(2 * Math.PI * squares / 12) + 1);
        assertThat(fit.aic()).isCloseTo(2 * likelihood + 6, within(1e-8));
        assertThat(fit.bic()).isCloseTo(2 * likelihood + 3 * Math.log(12), within(1e-8));
        assertThat(fit.warnings()).isEmpty();
    }

    @Test
    void theProfileOfALinearModelIsItsClassicalInterval() {
        Problem problem = Boxes.curve(Boxes.starts(0, 0), LINE, TIMES, MEASURED);
        Estimate classical = fit(problem).estimate("p1");
        Estimate profiled = new ProfileLikelihood().solve(problem).estimate("p1");
        assertThat(profiled.lower95()).isCloseTo(classical.lower95(), within(1e-5));
        assertThat(profiled.upper95()).isCloseTo(classical.upper95(), within(1e-5));
    }

    @Test
    void aProfileFollowsAChangeOfVariablesAndReportsAnOpenEnd() {
        Estimate slope =
                fit(Boxes.simulated(Boxes.starts(0, 0), LINE, 1, 1, 0.09)).estimate("p2");
        assertThat(slope.lower95()).isNegative();
        List<Parameter> parameters =
                List.of(Parameter.of("a", 0), Parameter.of("tau", 5).withLogScale());
        double[] times = Boxes.grid(40, 10);
        double[] measured = Boxes.sample(LINE, new double[] {1, 0.09}, times, 1, 1);
        Fit fit = new ProfileLikelihood().solve(Boxes.curve(parameters, (p, x) -> p[0] + x / p[1], times, measured));
        assertThat(fit.estimate("tau").lower95()).isCloseTo(1 / slope.upper95(), withinPercentage(0.01));
        assertThat(fit.estimate("tau").upper95()).isEqualTo(Double.POSITIVE_INFINITY);
        assertThat(Boxes.message(fit, "open-interval")).contains("tau");
    }

    @Test
    void aProfileThatFindsALowerCostStartsAgainFromThere() {
        Boxes.Shape shallowWells = (p, i) -> i == 1 ? 0.3 * (p[0] * p[0] - 1) : i == 2 ? 0.1 * (p[0] - 1) : 1;
        Problem problem = Boxes.residuals(Boxes.starts(-1), 4, shallowWells);
        assertThat(fit(problem).values().get("p1")).isNegative();
        Fit fit = new ProfileLikelihood().solve(problem);
        assertThat(fit.values().get("p1")).isCloseTo(1, within(1e-5));
        assertThat(Boxes.codes(fit)).contains("better-optimum");
    }

    static Stream<Arguments> combinations() {
        return Stream.of(
                Arguments.of("only p1*p2;", (Boxes.Shape) (p, x) -> p[2] * Math.exp(-x / (p[0] * p[1]))),
                Arguments.of("only p1/p2^2;", (Boxes.Shape) (p, x) -> p[2] * Math.exp(-x * p[0] / (p[1] * p[1]))),
                Arguments.of("only p1 + p2;", (Boxes.Shape) (p, x) -> p[2] + (p[0] + p[1]) * x),
                Arguments.of("only p1 - 3*p2;", (Boxes.Shape) (p, x) -> p[2] + (p[0] - 3 * p[1]) * x),
                Arguments.of("near this point only", (Boxes.Shape) (p, x) -> p[2] + Math.hypot(p[0], p[1]) * x));
    }

    @ParameterizedTest
    @MethodSource("combinations")
    void theCombinationThatIsDeterminedIsNamed(String words, Boxes.Shape shape) {
        Fit fit = fit(Boxes.simulated(Boxes.starts(2, 2, 1), shape, 0.01, 2, 2.5, 4));
        assertThat(fit.converged()).as(fit.message()).isTrue();
        assertThat(Boxes.message(fit, "not-identifiable")).contains("p1 and p2 separately", words);
        assertThat(fit.estimate("p1").identifiable()).isFalse();
        assertThat(fit.estimate("p2").standardError()).isNaN();
        Fit reduced = fit(fit.problem().withFixed("p2"));
        assertThat(fit.estimate("p3").standardError())
                .isCloseTo(reduced.estimate("p3").standardError(), withinPercentage(1e-3));
    }

    @Test
    void aBoundThatStopsAFlatDirectionDeterminesNothing() {
        List<Parameter> parameters = List.of(Parameter.of("a", 1, 0, 1), Parameter.of("b", 1, 0, 10));
        Fit fit = fit(Boxes.simulated(parameters, (p, x) -> p[0] * p[1] * x, 0.1, 1, 5));
        assertThat(fit.parameters()).noneMatch(Estimate::identifiable);
    }

    @Test
    void aParameterAtItsBoundHasNoErrorAndIsNoUnknown() {
        Fit fit = fit(Boxes.curve(List.of(Parameter.of("a", 0), Parameter.of("b", 0, 0, 1.9)), LINE, TIMES, MEASURED));
        assertThat(fit.estimate("b").atBound()).isTrue();
        assertThat(fit.estimate("b").standardError()).isNaN();
        assertThat(fit.estimate("a").standardError()).isCloseTo(Math.sqrt(fit.sumOfSquares() / 11 / 12), within(1e-9));
        assertThat(Boxes.codes(fit)).contains("at-bound");
    }

    @Test
    void anUnusedParameterAndTooFewPointsAreNamed() {
        Fit unused = fit(Boxes.curve(Boxes.starts(0, 0, 1), LINE, TIMES, MEASURED));
        assertThat(Boxes.message(unused, "not-identifiable")).startsWith("p3 has no effect");
        assertThat(unused.degreesOfFreedom()).isEqualTo(10);
        Fit starved = fit(Boxes.curve(Boxes.starts(0, 0), LINE, new double[] {2}, new double[] {5}));
        assertThat(Boxes.codes(starved)).contains("too-few-points", "not-identifiable");
        assertThat(starved.parameters()).allMatch(estimate -> Double.isNaN(estimate.standardError()));
    }

    @Test
    void outliersAreFoundTogetherAndRobustLossesIgnoreThem() {
        double[] times = Boxes.grid(60, 10);
        double[] measured = Boxes.sample(LINE, new double[] {1, 2}, times, 0.1, 2);
        Fit clean = fit(Boxes.curve(Boxes.starts(0, 0), LINE, times, measured));
        measured[50] += 6;
        measured[55] += 5;
        Problem spoilt = Boxes.curve(Boxes.starts(0, 0), LINE, times, measured);
        assertThat(fit(spoilt).series().get(0).outliers())
                .extracting(Outlier::line)
                .containsExactly(51, 56);
        double error = clean.estimate("p2").standardError();
        for (Loss loss : List.of(Loss.huber(), Loss.cauchy(), Loss.huber(0.15))) {
            Fit robust = fit(spoilt.withLoss(loss));
            assertThat(robust.converged()).as(robust.message()).isTrue();
            assertThat(robust.values().get("p2")).isCloseTo(clean.values().get("p2"), within(1.5 * error));
            assertThat(robust.estimate("p2").standardError()).isCloseTo(error, withinPercentage(30));
        }
    }

    @Test
    void aHoldoutIsTheFitOfTheFirstPartAlone() {
        Fit held = fit(Boxes.curve(Boxes.starts(0, 0), LINE, TIMES, MEASURED).withHoldout(0.25));
        Fit part = fit(Boxes.curve(Boxes.starts(0, 0), LINE, Arrays.copyOf(TIMES, 9), Arrays.copyOf(MEASURED, 9)));
        assertThat(held.estimate("p2").standardError())
                .isCloseTo(part.estimate("p2").standardError(), within(1e-9));
        assertThat(held.aic()).isCloseTo(part.aic(), within(1e-7));
        double squares = IntStream.range(9, 12)
                .mapToDouble(i -> Math.pow(LINE.at(part.problem().start(), i) - MEASURED[i], 2))
                .sum();
        assertThat(held.series().get(0).holdoutRmse()).isCloseTo(Math.sqrt(squares / 3), within(1e-7));
    }

    @Test
    void robustErrorsMatchTheTrueSpreadOfAMeanUnderCorrelatedNoise() {
        Random random = new Random(4);
        double[] measured = new double[20_000];
        for (int i = 1; i < measured.length; i++) {
            measured[i] = 0.9 * measured[i - 1] + random.nextGaussian();
        }
        Fit fit = fit(Boxes.curve(Boxes.starts(1), (p, x) -> p[0], Boxes.grid(measured.length, 1), measured));
        assertThat(Boxes.codes(fit)).containsExactly("correlated-residuals");
        assertThat(fit.series().get(0).autocorrelation()[2]).isCloseTo(0.81, within(0.02));
        assertThat(fit.estimate("p1").robustStandardError())
                .isCloseTo(1 / (1 - 0.9) / Math.sqrt(measured.length), withinPercentage(10));
    }

    @Test
    void aPatternThatSkipsTheNextPointIsNoticed() {
        Random random = new Random(4);
        double[] measured = new double[720];
        for (int i = 0; i < measured.length; i++) {
            measured[i] = random.nextGaussian() + (i < 24 ? 0 : 0.4 * measured[i - 24]);
        }
        Fit fit = fit(Boxes.curve(Boxes.starts(1), (p, x) -> p[0], Boxes.grid(measured.length, 1), measured));
        assertThat(Boxes.codes(fit)).containsExactly("patterned-residuals");
        assertThat(fit.warnings().get(0).message()).contains("24 points earlier");
    }

    @Test
    void intervalsHoldTheTruth95TimesIn100AndFalseAlarmsAreRare() {
        Boxes.Shape decay = (p, x) -> p[0] * Math.exp(-p[1] * x);
        double[] times = Boxes.grid(25, 6);
        SplittableRandom seeds = new SplittableRandom(0);
        int classical = 0;
        int profiled = 0;
        int warned = 0;
        for (int run = 0; run < 1000; run++) {
            double[] measured = Boxes.sample(decay, new double[] {5, 0.5}, times, 0.2, seeds.nextLong());
            Fit fit = fit(Boxes.curve(Boxes.starts(1, 1), decay, times, measured));
            classical += holds(fit.estimate("p2"), 0.5);
            profiled += holds(
                    new ProfileLikelihood()
                            .solve(fit.problem(), Control.defaults().withThreads(1))
                            .estimate("p2"),
                    0.5);
            warned += fit.warnings().isEmpty() ? 0 : 1;
        }
        assertThat(classical).isBetween(930, 970);
        assertThat(profiled).isBetween(930, 970);
        assertThat(warned).isLessThanOrEqualTo(50);
    }

    private static int holds(Estimate estimate, double truth) {
        return estimate.lower95() <= truth && truth <= estimate.upper95() ? 1 : 0;
    }

    /** For a straight line the covariance is s² (XᵀX)⁻¹, whatever scale an unknown is searched on. */
    @Test
    void theCovarianceOfALineHasItsClosedForm() {
        double[] times = Boxes.grid(20, 5);
        Fit fit = new LevenbergMarquardt()
                .solve(Models.problem(
                        "parameter a = 1, c = 0 in [0, 1]\nparameter b = 2: log\nobserve y = a + b*t + c*t^2",
                        Models.data(times, t -> 1 + 3 * t - 0.02 * t * t, 0.02, 1)));
        double sum = Arrays.stream(times).sum();
        double squares = Arrays.stream(times).map(t -> t * t).sum();
        double factor = fit.sumOfSquares() / 18 / (20 * squares - sum * sum);
        double[][] covariance = fit.covariance();
        assertThat(covariance[0][0]).isCloseTo(factor * squares, withinPercentage(1e-6));
        assertThat(covariance[0][2]).isEqualTo(covariance[2][0]).isCloseTo(-factor * sum, withinPercentage(1e-6));
        assertThat(covariance[2][2]).isCloseTo(factor * 20, withinPercentage(1e-6));
        assertThat(covariance[1][0]).as("c is at its bound").isNaN();
    }
}
