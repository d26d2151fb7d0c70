package org.costate.ode.internal.rest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.costate.ode.Run.assertClose;
import static org.costate.ode.Run.values;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.costate.core.ModelFailureException;
import org.costate.core.Scheme;
import org.costate.core.Stepping;
import org.costate.core.internal.table.Series;
import org.costate.ode.Run;
import org.costate.ode.internal.dynamics.DoseRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class RestTest {
    private static final double INF = Double.POSITIVE_INFINITY;

    private static Run run(String lines, double... times) {
        return new Run(lines.replace("; ", "\n"), Stepping.defaults(), times);
    }

    /** Checks the rest of x and its derivatives, both as a start and as a measurement. */
    private static void assertRest(String lines, double tolerance, double value, double... derivatives) {
        for (Run run : List.of(run(lines + "; start steady", 0), run(lines, INF))) {
            assertThat(run.series("x")[0]).isCloseTo(value, within(tolerance * (value == 0 ? 1 : Math.abs(value))));
            double scale =
                    Math.max(1, Arrays.stream(derivatives).map(Math::abs).max().orElseThrow());
            assertThat(run.sensitivities("x")).containsExactly(derivatives, within(tolerance * scale));
        }
    }

    @Test
    void aConservedTotalIsSharedOut() {
        assertRest("parameter a = 2, b = 3, n = 5; x <-> y: a*x - b*y; x(0) = n; y(0) = 0", 1e-12, 3, -0.6, 0.4, 0.6);
    }

    @Test
    void theRestIsTheOneThatTheDynamicsReach() {
        String model = "parameter a = 2; x' = x*(x - 1)*(a - x); x(0) = ";
        assertRest(model + "1.0001", 1e-12, 2, 1);
        assertRest(model + "0.9999", 1e-12, 0, 0);
    }

    @Test
    void aRestThatDependsOnTheWayThereHasTheDerivativesOfThatWay() {
        // The final size of an epidemic: ln(x/0.99) = r (x - 1).
        double x = 0.2;
        for (int i = 0; i < 200; i++) {
            x = 0.99 * Math.exp(2 * (x - 1));
        }
        assertRest(
                "parameter r = 2; x' = -r*x*y; y' = r*x*y - y; x(0) = 0.99; y(0) = 0.01",
                1e-6,
                x,
                (x - 1) / (1 / x - 2));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e6, 1, 1e-6, 1e-12})
    void derivativesComeToRestWhereTheStatesBeganThere(double rate) {
        assertRest("parameter a = 1; x' = " + rate + "*(a - x); y' = 1 - y; x(0) = 1; y(0) = 1", 1e-9, 1, 1);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-4, 1e-8, 1e-14, 1e-20})
    void aSlowStateDoesNotHideBehindAFastOne(double rate) {
        assertRest("parameter a = 3; y' = a - y; x' = " + rate + "*(y - x); x(0) = 1; y(0) = 0", 1e-9, 3, 1);
    }

    @ParameterizedTest
    @CsvSource({"1e4, 1e-9", "1e8, 1e-6", "1e11, 1e-3"})
    void aSlowExchangeBehindAFastOneKeepsTheTotal(double fast, double tolerance) {
        assertRest(
                "parameter k = 2; z <-> y: " + fast + "*(z - y); y <-> x: k*y - x; z(0) = 4; y(0) = 0; x(0) = 0",
                tolerance,
                2,
                0.5);
    }

    @Test
    void ratesWhoseSumsRoundComeToRest() {
        assertRest(
                "parameter k = 2; z' = 1e8*y - 1e8*z; y' = x - 1e8*y - k*y + 1e8*z; x' = k*y - x; z(0) = 4; y(0) = 0; x(0) = 0",
                1e-5,
                2,
                0.5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"-k*x", "-k*x^2", "-k*x^3", "-k*sqrt(x)", "k*(1 - exp(x))", "-k*sign(x)"})
    void aStateMayDieAway(String rate) {
        assertRest("parameter k = 2; x' = " + rate + "; x(0) = 1", 1e-8, 0, 0);
    }

    @Test
    void robertsonsReactionsEndAsAPowerOfTime() {
        assertRest(
                "parameter a = 0.04, b = 1e4, n = 2; A -> B: a*A; B -> x: 3e7*B^2; B -> A: b*B*x; A(0) = n; B(0) = 0; x(0) = 0",
                1e-6,
                2,
                0,
                0,
                1);
    }

    @Test
    void aRestFarBelowThePeakKeepsItsDigits() {
        assertRest("parameter a = 2; x' = 1e-12*a - x; x(0) = 1", 1e-9, 2e-12, 1e-12);
    }

    @Test
    void aLightlyDampedSwingIsFollowedToItsEnd() {
        assertRest("parameter a = 2; x' = v; v' = a - x - 0.01*v; x(0) = 0; v(0) = 0", 1e-9, 2, 1);
    }

    @Test
    void algebraicEquationsAndSlidingComeToRest() {
        assertRest("parameter a = 10; algebraic z = 1; 0 = z^3 + z - x; x' = a - 5*z; x(0) = 0", 1e-8, 10, 2.6);
        assertRest("parameter a = 2; x' = if(x < a, 3, 0) - 0.5*x; x(0) = 0", 1e-8, 2, 1);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "x' = a - delay(x, 1); x(0) = 0",
                "x' = a - delay(x, 1); x(0) = 2",
                "x' = a - delay(x, 1e-6); x(0) = 2",
                "x' = 100*(delay(y, 5) - x); y' = 100*(a - y); x(0) = 0; y(0) = 0"
            })
    void aDelayIsWaitedFor(String model) {
        assertRest("parameter a = 2; " + model, 1e-6, 2, 1);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "x' = v; v' = -x; x(0) = 1; v(0) = 0 | keeps oscillating",
                "x' = v; v' = 5*(1 - x^2)*v - x; x(0) = 1; v(0) = 0 | keeps oscillating",
                "x' = 2*on - 1; x(0) = 0; on(0) = 1; when x > 1: on = 0; when x < 0: on = 1 | keeps oscillating",
                "x' = 1e-9; x(0) = 1 | drifts",
                "x' = y + 1 - x; y' = x + 1 - y; x(0) = 0; y(0) = 1 | no steady state",
                "x' = 1/x; x(0) = 1 | drifts",
                "x' = x^2; x(0) = 1 | blows up"
            })
    void noRestIsAFailureThatNamesTheStatement(String model, String reason) {
        assertThatThrownBy(() -> run("start steady; " + model, 0).series("x"))
                .isInstanceOf(ModelFailureException.class)
                .hasMessageContaining(":1: the steady start")
                .hasMessageContaining(reason);
    }

    @Test
    void aRestWithoutADerivativeHasItsValueAlone() {
        Run run = run("parameter k = 0; x' = -k*x; x(0) = 1; start steady", 1);
        assertThat(run.series("x")).containsExactly(1);
        assertThatThrownBy(run::adjointGradient).hasMessageContaining("least change of the parameters");
    }

    @ParameterizedTest
    @EnumSource(names = {"EXPLICIT", "STIFF"})
    void derivativesMoveWhereTheChangeHappensToChangeNothing(Scheme scheme) {
        Run run = new Run(
                "parameter a = 2\nconstant L = 2\nx' = 3*(L - x)*x\nx(0) = 1\nstart steady with L = a",
                Stepping.of(scheme),
                0.5);
        assertClose(run.sensitivities("x"), values(Math.exp(-3)), 1e-5);
    }

    @Test
    void aSteadyStartHoldsTimeAndInputsAndTakesItsChanges() {
        String model = """
                parameter a = 2
                constant L = 5, M = 2*L
                input u, w
                x' = u + w + M + t + flag - x
                x(0) = 0
                y' = 0*y
                y(0) = L
                flag(0) = 0
                at 1: x += 100
                when x > 1: flag = 0.25
                start steady with L = a, w = 7
                """;
        Series ramp = Run.input(values(0, 2), 3, 9);
        Run run = new Run(model, Stepping.defaults(), List.of(ramp, ramp), List.of(), 0);
        assertClose(run.series("x"), values(3 + 7 + 4 + 0.25), 1e-12);
        assertClose(run.series("y"), values(2), 1e-12);
        assertClose(run.sensitivities("x"), values(2), 1e-12);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "x' = y - x; y(0) = 0; at 1000: y = a",
                "x' = y - x; y(0) = 0; when t > 1 after 1000: y = a",
                "x' = if(t > 1000, a, 0) - x",
                "x' = a*(1 + tanh(t - 1000))/2 - x",
                "x' = a*(1 - exp(-t/1000)) - x"
            })
    void aMeasurementAtRestWaitsForAllThatIsToCome(String model) {
        Run run = run("parameter a = 2; x(0) = 0; " + model, 1, INF);
        assertThat(run.series("x")[1]).isCloseTo(2, within(1e-9));
        assertClose(run.sensitivities("x"), values(1), 1e-9);
    }

    @Test
    void aMeasurementAtRestFollowsAllInputsAndDoses() {
        List<DoseRecord> doses = List.of(new DoseRecord(50, 0, 1, 0.1), new DoseRecord(51, 0, 3, 0.7));
        Run run = new Run(
                "parameter F = 0.5\ninput u\nx' = u - x\nx(0) = 0\ny(0) = 0\ndose AMT into y: lag 1000, fraction F",
                Stepping.defaults(),
                List.of(Run.input(values(0, 30), 1, 4)),
                doses,
                1,
                INF);
        assertThat(run.series("x")[1]).isCloseTo(4, within(1e-12));
        assertThat(run.series("y")[1]).isCloseTo(2, within(1e-10));
        assertClose(run.sensitivities("y"), values(4), 1e-10);
    }

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void everySchemeStartsAndEndsAtRest(Scheme scheme) {
        Run run = new Run(
                "parameter k = 0.5\nconstant L = 3\nx' = L - k*x\nx(0) = 0\nstart steady with L = 1",
                Stepping.of(scheme).withStep(0.01),
                0,
                1,
                INF);
        assertClose(run.series("x"), values(2, 6 - 4 * Math.exp(-0.5), 6), 1e-3);
        assertClose(run.sensitivities("x"), values(-12), 1e-11);
        assertThat(run.scheme()).isEqualTo(scheme == Scheme.AUTO ? Scheme.EXACT : scheme);
        run.assertGradientsAgree(1e-7);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void gradientsAgreeOnRandomNetworks(int seed) {
        Random random = new Random(seed);
        String model = "parameter a = %s, b = %s, c = %s, d = %s, n = %s"
                        .formatted(random.doubles(5, 0.5, 2).boxed().toArray())
                + """

                constant L = 3
                R + S <-> C: (a + L)*R*S - b*C
                P' = c*C + gain - d*P^2
                R(0) = n
                S(0) = 1
                C(0) = 0
                P(0) = 0
                gain(0) = 0
                when C > 0.05*n: gain = R
                at 0.3*d: S += c
                dose AMT into R: lag 0.2*a, duration b
                start steady with L = 0.1*c
                """;
        List<DoseRecord> doses = List.of(
                new DoseRecord(0.5, 0, 1, DoseRecord.MODELLED), DoseRecord.reset(3), new DoseRecord(3.5, 0, 2, 0));
        Stepping stepping = Stepping.of(
                        List.of(Scheme.AUTO, Scheme.STIFF, Scheme.RK4).get(seed % 3))
                .withStep(0.1);
        Run whole = new Run(model, stepping, List.of(), doses, 0, 1, 2, 4, INF);
        whole.assertGradientsAgree(1e-4);
        Run cramped = new Run(model, stepping.withMemoryBudget(2000), List.of(), doses, 0, 1, 2, 4, INF);
        assertClose(cramped.adjointGradient(), whole.adjointGradient(), 1e-13);
        assertClose(cramped.tangentGradient(), whole.tangentGradient(), 1e-13);
    }
}
