package org.costate.ode.internal.multistep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.costate.core.Scheme;
import org.costate.core.Stepping;
import org.costate.core.internal.table.Series;
import org.costate.ode.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BdfTest {

    /** HIRES, from the test set for initial value problems of Mazzia and Magherini. */
    private static final String HIRES = """
            parameter a = 1.71, b = 8.32, c = 280
            y1' = -a*y1 + 0.43*y2 + b*y3 + 0.0007
            y2' = a*y1 - 8.75*y2
            y3' = -10.03*y3 + 0.43*y4 + 0.035*y5
            y4' = b*y2 + a*y3 - 1.12*y4
            y5' = -1.745*y5 + 0.43*y6 + 0.43*y7
            y6' = -c*y6*y8 + 0.69*y4 + a*y5 - 0.43*y6 + 0.69*y7
            y7' = c*y6*y8 - 1.81*y7
            y8' = -c*y6*y8 + 1.81*y7
            y1(0) = 1; y2(0) = 0; y3(0) = 0; y4(0) = 0; y5(0) = 0; y6(0) = 0; y7(0) = 0; y8(0) = 0.0057
            """;

    private static final double[] HIRES_AT_END = {
        0.7371312573325668e-3, 0.1442485726316185e-3, 0.5888729740967575e-4, 0.1175651343283149e-2,
        0.2386356198831331e-2, 0.6238968252742796e-2, 0.2849998395185769e-2, 0.2850001604814231e-2
    };

    /** Eight more states, which make any model large enough for the formulas. */
    private static final String BALLAST = "\nw[i]' = -w[i]^2 for i in 1..8\nw[i](0) = 1 for i in 1..8\n";

    private static final Stepping STIFF = Stepping.of(Scheme.STIFF);

    private static Run run(String model, Stepping stepping, double... times) {
        return run(model, stepping, List.of(), times);
    }

    private static Run run(String model, Stepping stepping, List<Series> inputs, double... times) {
        return new Run(model.replace("; ", "\n"), stepping, inputs, List.of(), times);
    }

    private static double[] instants(int count, double end) {
        return IntStream.rangeClosed(1, count).mapToDouble(i -> end * i / count).toArray();
    }

    @ParameterizedTest
    @CsvSource({"1e-5, 1e-3", "1e-8, 1e-6", "1e-11, 3e-9", "1e-14, 3e-11"})
    void hiresEndsAtItsPublishedValues(double tolerance, double error) {
        Run run = run(HIRES, Stepping.defaults().withTolerance(tolerance), 321.8122);
        for (int i = 0; i < HIRES_AT_END.length; i++) {
            assertThat(run.series("y" + (i + 1))[0] / HIRES_AT_END[i]).isCloseTo(1, within(error));
        }
        assertThat(run.counts().factorizations()).isBetween(1L, run.counts().steps() / 3);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5})
    void eachFormulaIsExactForPolynomialsOfItsOrder(int order) {
        DoubleUnaryOperator y = t -> Math.pow(t + 0.3, order);
        History history = new History();
        history.begin(new double[] {y.applyAsDouble(-order)}, 1);
        IntStream.rangeClosed(1 - order, 0).forEach(t -> history.push(new double[] {y.applyAsDouble(t)}));
        history.respace(order, 0.4, false);
        double[] known = new double[1];
        double[] guess = new double[1];
        double[] value = new double[1];
        history.predict(order, known, guess, value);
        double slope = order * Math.pow(0.7, order - 1);
        assertThat(value[0]).isCloseTo(y.applyAsDouble(0.4), within(1e-11));
        assertThat(known[0] + BdfWeights.gamma(order, 0.4) * slope).isCloseTo(guess[0], within(1e-11));
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 4, 5})
    void theFastestGrowthOfTheStepsDampsRounding(int order) {
        History history = new History();
        double[] value = {0};
        history.begin(value, 1);
        new Random(order).doubles(order).forEach(noise -> history.push(new double[] {noise}));
        for (int step = 0; step < 200 * (order + 1); step++) {
            if (step % (order + 1) == 0) {
                history.respace(order, 1.02 * BdfWeights.mostGrowth(order), false);
            }
            history.combine(1, BdfWeights.known(order), value);
            history.push(value);
        }
        assertThat(history.increment(0)[0]).isCloseTo(0, within(1e-6));
    }

    @Test
    void outputEndsNoStepAndIsAsAccurateAsTheSteps() {
        String model = "parameter k = 1e4; x' = -k*(x - cos(t)) - sin(t); x(0) = 1; z' = x; z(0) = 0" + BALLAST;
        double[] times = instants(20_000, 10);
        Run dense = run(model, Stepping.defaults(), times);
        Run.assertClose(dense.series("x"), Arrays.stream(times).map(Math::cos).toArray(), 1e-7);
        Run.assertClose(dense.series("z"), Arrays.stream(times).map(Math::sin).toArray(), 1e-6);
        assertThat(dense.counts().steps()).isLessThan(1000);
    }

    @Test
    void theAdjointIsTheTransposeOfTheTangentsAlsoFromCheckpoints() {
        Run whole = run(HIRES, STIFF, instants(300, 300));
        whole.assertGradientsAgree(1e-6);
        Run cramped = run(HIRES, STIFF.withMemoryBudget(3000), instants(300, 300));
        assertThat(cramped.adjointGradient()).containsExactly(whole.adjointGradient());
        assertThat(cramped.tangentGradient()).containsExactly(whole.tangentGradient());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "x' = if(t < 3*p, 2, 0) - q*x; x(0) = 0",
                "x' = 1 - q*x; x(0) = 0; at 2*p every 3*q: x = x/2",
                "x' = on - 0.2*q*x; x(0) = 0; on(0) = 1; when x > 2*p: on = 0; when x < p: on = 1",
                "x' = 1 - 0.3*q*x; x(0) = 0; when x > p after 2*q: x += 1",
                "x' = -q*max(x, p) + 0.5; x(0) = 5",
                "x' = if(t < 5, sqrt(6 - t)*p, 0) - q*x; x(0) = 1",
                "x' = 100*q*(p - x); x(0) = 1.1",
                "parameter a = 0; x' = a*sin(20*t) - q*x*(x - p); x(0) = 0"
            })
    void switchesEventsAndHiddenMotionsAgreeWithAnotherScheme(String equations) {
        String model = "parameter p = 1.1, q = 0.9; " + equations + BALLAST;
        double[] times = instants(7, 10);
        Run run = run(model, STIFF, times);
        Run reference = run(model, Stepping.of(Scheme.EXPLICIT).withTolerance(1e-12), times);
        assertThat(run.series("x")).containsExactly(reference.series("x"), within(1e-6));
        Run.assertClose(run.adjointGradient(), reference.adjointGradient(), 2e-5);
        Run.assertClose(run.adjointGradient(), run.tangentGradient(), 1e-10);
        Run.assertClose(
                run(model, STIFF.withMemoryBudget(2000), times).adjointGradient(), run.adjointGradient(), 1e-13);
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 400})
    void aCurveEndsAtEachSampleOfAnInput(int samples) {
        double[] times = IntStream.rangeClosed(0, samples)
                .mapToDouble(i -> 10.0 * i / samples)
                .toArray();
        List<Series> input =
                List.of(Run.input(times, new Random(1).doubles(times.length).toArray()));
        String model = "parameter k = 2; input u; x' = u - k*x^2; x(0) = 1" + BALLAST;
        Run run = run(model, STIFF, input, instants(50, 10));
        Run reference = run(model, Stepping.of(Scheme.EXPLICIT).withTolerance(1e-12), input, instants(50, 10));
        Run.assertClose(run.series("x"), reference.series("x"), 1e-6);
        Run.assertClose(run.adjointGradient(), reference.adjointGradient(), 1e-6);
        // Beginning again at each of many samples would take tens of steps for each.
        assertThat(run.counts().steps()).isLessThan(500 + 6L * samples);
    }

    @Test
    void aFastOscillationThatHasDiedAwayHoldsNothingBack() {
        String model =
                "parameter k = 1; a' = -100*a + 1000*b + z; b' = -1000*a - 100*b; z' = -k*z^2; a(0) = 1; b(0) = 0; z(0) = 1"
                        + BALLAST;
        Run run = run(model, STIFF, 100);
        assertThat(run.series("z")[0]).isCloseTo(1.0 / 101, within(1e-7));
        assertThat(run.sensitivities("z")[0]).isCloseTo(-100.0 / 101 / 101, within(1e-7));
        assertThat(run.counts().steps()).isLessThan(8000);
    }

    @Test
    void statesGrowBackFromADeepTrough() {
        Run run = run(
                "r = if(t < 20, -2, 1); E' = r*E - 3*E + I; I' = r*I + 3*E - I; E(0) = 0; I(0) = 1"
                        + BALLAST.replace("= 1\n", "= 0\n"),
                STIFF,
                60);
        assertThat(run.series("E")[0] + run.series("I")[0]).isCloseTo(1, within(1e-4));
    }

    @Test
    void aFaintWaveHasItsDerivative() {
        Run run = run("parameter a = 1e-10; y' = 1 + a*sin(50*t); y(0) = 1" + BALLAST, STIFF, 2.2);
        assertThat(run.sensitivities("y")[0]).isCloseTo((1 - Math.cos(110)) / 50, withinPercentage(0.1));
    }

    @Test
    void aBarelyDampedSwingComesToRest() {
        Run run = run(
                "parameter a = 2; x' = v; v' = a - x - 0.01*v; x(0) = 0; v(0) = 0; start steady"
                        + BALLAST.replace("= 1\n", "= 0\n"),
                STIFF,
                1);
        assertThat(run.series("x")[0]).isCloseTo(2, within(1e-9));
    }

    @Test
    void anAbsoluteToleranceSparesTheStepsThatSmallStatesTake() {
        Run automatic = run(HIRES, STIFF, 321.8122);
        Run given = run(HIRES, STIFF.withAbsoluteTolerance(1e-7), 321.8122);
        assertThat(given.series("y6")[0]).isCloseTo(HIRES_AT_END[5], within(1e-4));
        assertThat(given.counts().steps()).isLessThan(automatic.counts().steps() * 3 / 4);
    }
}
