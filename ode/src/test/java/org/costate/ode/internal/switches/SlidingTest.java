package org.costate.ode.internal.switches;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.costate.ode.Run.assertClose;
import static org.costate.ode.Run.values;

import java.util.List;
import org.costate.core.ModelFailureException;
import org.costate.core.Scheme;
import org.costate.core.Stepping;
import org.costate.core.internal.table.Series;
import org.costate.ode.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class SlidingTest {
    private static final Stepping TIGHT = Stepping.defaults().withTolerance(1e-11);
    private static final String FRICTION =
            "parameter k = 9, f = 0.7\nx' = v\nv' = -k*x - f*sign(v)\nx(0) = 1\nv(0) = 0";
    private static final String TANK =
            "parameter k = 0.5, h0 = 4\nh' = -k*sqrt(h)\nh(0) = h0\nout' = k*sqrt(h)\nout(0) = 0";

    @ParameterizedTest
    @EnumSource(names = {"AUTO", "EXPLICIT", "STIFF"})
    void dryFrictionSticksWhereItsClosedFormSays(Scheme scheme) {
        // Each of six half swings loses 2f/k of the amplitude, and then the spring is too weak.
        Run run = new Run(FRICTION, Stepping.of(scheme).withTolerance(1e-10), 20);
        assertClose(run.series("x"), values(1 - 12 * 0.7 / 9), 1e-7);
        assertClose(run.sensitivities("x"), values(12 * 0.7 / 81, -12 / 9.0), 1e-7);
    }

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void anOnOffControllerHoldsItsSetPoint(Scheme scheme) {
        String model =
                "parameter set = 20, power = 30\nT' = if(T < set, power, 0) - T\nT(0) = 10\nE' = if(T < set, power, 0)\nE(0) = 0";
        Run run = new Run(model, Stepping.of(scheme).withStep(0.001).withTolerance(1e-11), 3, 5);
        assertClose(run.series("T"), values(20, 20), 1e-12);
        // Once there, the heater gives just what is lost.
        assertThat(run.series("E")[1] - run.series("E")[0]).isCloseTo(40, within(1e-9));
        run.assertGradientsAgree(1e-6);
    }

    @ParameterizedTest
    @ValueSource(strings = {"sqrt(a - b)", "sign(a - b)*sqrt(abs(a - b))"})
    void joinedTanksComeToOneLevel(String law) {
        for (double k = 0.4; k < 0.6; k += 0.025) {
            String model =
                    "parameter k = " + k + ", area = 2\nq = k*" + law + "\narea*a' = -q\nb' = q\na(0) = 2\nb(0) = 0";
            Run run = new Run(model, Stepping.defaults(), 10);
            assertClose(run.series("a"), values(4 / 3.0), 1e-8);
            assertThat(run.series("b")).isEqualTo(run.series("a"));
            assertThat(run.sensitivities("a")).containsExactly(values(0, 2 / 9.0), within(1e-5));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"sqrt(a - b)", "sign(a - b)*sqrt(abs(a - b))"})
    void joinedTanksRunOutTogetherAndAreThenExactlyEmpty(String law) {
        for (double k = 0.5; k < 0.505; k += 0.001) {
            String model = "parameter k = " + k + ", c = 0.2\nq = k*" + law
                    + "\na' = -q\nb' = q - c*sqrt(b)\nout' = c*sqrt(b)\na(0) = 2\nb(0) = 0\nout(0) = 0";
            Run run = new Run(model, Stepping.defaults(), 36);
            assertThat(run.series("b")).containsExactly(0);
            assertClose(run.series("out"), values(2), 1e-8);
            assertThat(run.sensitivities("out")).containsExactly(values(0, 0), within(1e-3));
        }
    }

    @Test
    void aStuckMassBreaksLooseWhenTheForceExceedsTheFriction() {
        Run run = new Run("parameter f = 2\nv' = t - f*sign(v)\nv(0) = 0", TIGHT, 1.9, 5);
        assertClose(run.series("v"), values(0, 4.5), 1e-9);
        assertClose(run.sensitivities("v"), values(-3), 1e-8);
    }

    @ParameterizedTest
    @ValueSource(strings = {"linear", "pchip", "hold"})
    void aControllerFollowsASetPointFromTheData(String kind) {
        String model = "parameter p = 9, k = 0.3\ninput set: " + kind
                + "\nT' = if(T < set, p, 0) - k*T\nT(0) = 19\nE' = if(T < set, p, 0)\nE(0) = 0";
        double[] times = values(0, 2, 4, 6, 8);
        List<Series> set = List.of(Run.input(times, 20, 22, 21, 21, 3));
        Run run = new Run(model, TIGHT, set, List.of(), 1.5, 3, 5, 7.5);
        assertThat(run.series("T")[2]).isCloseTo(21, within(1e-9));
        run.assertGradientsAgree(1e-6);
    }

    @Test
    void twoCoupledSwitchesSlideAtOnce() {
        String model = """
                parameter f = 1, g = 2, push = 2.5
                a' = push*sin(t) - f*sign(a - b)
                b' = f*sign(a - b) - g*sign(b)
                x' = a
                a(0) = 0.3
                b(0) = 0.1
                x(0) = 0
                """;
        Run run = new Run(model, TIGHT, 1, 3, 6, 9);
        // A friction that is nearly as steep gives nearly the same motion.
        Run smooth = new Run(
                model.replace("sign(a - b)", "tanh(1e6*(a - b))").replace("sign(b)", "tanh(1e6*b)"),
                Stepping.of(Scheme.STIFF),
                1,
                3,
                6,
                9);
        assertClose(run.series("x"), smooth.series("x"), 1e-4);
        run.assertGradientsAgree(1e-6);
        Run together = new Run(model.replace("2.5", "0.9"), TIGHT, 3, 9);
        assertThat(together.series("a")).containsExactly(values(0, 0), within(1e-12));
        together.assertGradientsAgree(1e-6);
    }

    @ParameterizedTest
    @EnumSource(names = {"AUTO", "EXPLICIT", "STIFF"})
    void aTankThatDrainsStaysEmpty(Scheme scheme) {
        Run run = new Run(TANK, Stepping.of(scheme), 4, 9, 30);
        assertClose(run.series("h"), values(1, 0, 0), 1e-7);
        assertThat(run.sensitivities("h")).containsExactly(values(0, 0), within(1e-7));
        assertClose(run.sensitivities("out"), values(0, 1), 1e-7);
    }

    @ParameterizedTest
    @EnumSource(names = {"AUTO", "EXPLICIT", "STIFF", "EULER", "RK4"})
    void anEmptyTankFillsAgain(Scheme scheme) {
        String model = "parameter k = 0.5, on = 11.3, q = 1\nh' = if(t < on, 0, q) - k*h^0.5\nh(0) = 4";
        // From empty, the level 1 takes the integral of 1/(1 - sqrt(h)/2).
        double time = 11.3 + 8 * Math.log(2) - 4;
        boolean adaptive = List.of(Scheme.AUTO, Scheme.EXPLICIT, Scheme.STIFF).contains(scheme);
        Run run = new Run(model, Stepping.of(scheme).withTolerance(1e-10).withStep(adaptive ? 99 : 0.003), time);
        assertClose(run.series("h"), values(1), adaptive ? 1e-7 : 2e-3);
        assertThat(run.sensitivities("h")[1]).isCloseTo(-0.5, within(adaptive ? 1e-5 : 2e-2));
        run.assertGradientsAgree(adaptive ? 1e-4 : 2e-2);
    }

    @Test
    void twoTanksComeToOneLevel() {
        String model = "parameter k = 1\nflow = k*sqrt(a - b)\na' = -flow\nb' = flow\na(0) = 5\nb(0) = 1";
        assertClose(new Run(model, Stepping.defaults(), 1, 50).series("a"), values(3.5, 3), 1e-8);
    }

    @ParameterizedTest
    @ValueSource(strings = {"-1 - sqrt(h)", "-if(t < 5, 0, 1) - sqrt(h)"})
    void aStateThatIsPushedOverTheEdgeIsAFailure(String rate) {
        assertThatThrownBy(() -> new Run("h(0) = 1\nh' = " + rate, Stepping.defaults(), 9).series("h"))
                .isInstanceOf(ModelFailureException.class)
                .hasMessageContainingAll("model:2", "sqrt(h)", "NaN");
    }

    @Test
    void chatterThatCannotSlideNamesTheCondition() {
        assertThatThrownBy(() -> new Run("x(0) = 0.2\nx' = 1 - 2*floor(x)", Stepping.defaults(), 9).series("x"))
                .isInstanceOf(ModelFailureException.class)
                .hasMessageContainingAll("model:2", "floor(x)", "back and forth");
    }

    @Test
    void checkpointsChangeNothing() {
        double[] whole = new Run(FRICTION, TIGHT, 3, 9).adjointGradient();
        assertThat(new Run(FRICTION, TIGHT.withMemoryBudget(900), 3, 9).adjointGradient())
                .containsExactly(whole);
    }
}
