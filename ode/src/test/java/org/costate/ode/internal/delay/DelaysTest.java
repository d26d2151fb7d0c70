package org.costate.ode.internal.delay;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.costate.ode.Run.assertClose;
import static org.costate.ode.Run.values;

import java.util.List;
import org.costate.core.InputException;
import org.costate.core.ModelFailureException;
import org.costate.core.Scheme;
import org.costate.core.Stepping;
import org.costate.core.internal.table.Series;
import org.costate.ode.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class DelaysTest {
    private static final Stepping TIGHT = Stepping.defaults().withTolerance(1e-11);
    private static final String FEEDBACK = "parameter a = 1.1, tau = 0.93\ny' = -a*delay(y, tau)\ny(0) = 1";

    /** The method of steps gives y as the sum of (-a)^k (t - (k - 1) tau)^k / k!, over the k for which the base is positive. */
    private static double feedback(double a, double tau, double time) {
        double sum = 0;
        for (int k = 0; k < 60 && time > (k - 1) * tau; k++) {
            double term = 1;
            for (int factor = 1; factor <= k; factor++) {
                term *= -a * (time - (k - 1) * tau) / factor;
            }
            sum += term;
        }
        return sum;
    }

    @ParameterizedTest
    @EnumSource(names = {"AUTO", "EXPLICIT", "STIFF"})
    void delayedFeedbackFollowsItsClosedForm(Scheme scheme) {
        for (double tau : values(0.93, 0.2, 0.004, 1e-9, 0)) {
            Run run = new Run(FEEDBACK.replace("0.93", "" + tau), Stepping.of(scheme), 1.3, 4);
            assertClose(run.series("y"), values(feedback(1.1, tau, 1.3), feedback(1.1, tau, 4)), 5e-7);
            double byGain = (feedback(1.1 + 1e-6, tau, 4) - feedback(1.1 - 1e-6, tau, 4)) / 2e-6;
            double byLag = (feedback(1.1, tau + 1e-6, 4) - feedback(1.1, tau, 4)) / 1e-6;
            assertClose(run.sensitivities("y"), values(byGain, byLag), 1e-4);
        }
    }

    @ParameterizedTest
    @EnumSource(names = "EXACT", mode = EnumSource.Mode.EXCLUDE)
    void derivativesAreThoseOfTheStepsTaken(Scheme scheme) {
        String model = """
                parameter a = 1.1, tau = 0.93, other = 0.57, kick = 1.37
                y' = -a*delay(y, tau)*(1 + z^2)
                z' = sin(delay(y + z, other + 0.1*sin(t))) - z
                y(0) = a
                z(0) = 0
                at kick: y += 0.5
                """;
        new Run(model, Stepping.of(scheme).withStep(0.25).withTolerance(1e-11), 1, 2, 5).assertGradientsAgree(1e-6);
    }

    @Test
    void aLagMayVanishAtTheStart() {
        // The pantograph equation has the series with the terms t^k / (k! 2^(k (k - 1)/2)).
        double sum = 0;
        double term = 1;
        for (int k = 0; k < 30; term *= 3 * Math.pow(0.5, k) / ++k) {
            sum += term;
        }
        assertClose(new Run("y' = delay(y, t/2)\ny(0) = 1", Stepping.defaults(), 3).series("y"), values(sum), 1e-7);
    }

    @Test
    void aRelayWithDeadTimeOscillates() {
        // y falls to -tau, and then swings between the two with the period 4 tau.
        Run run = new Run("parameter tau = 0.7\ny' = -sign(delay(y, tau))\ny(0) = 1", Stepping.defaults(), 10);
        assertClose(run.series("y"), values(-(10 - 1 - 12 * 0.7)), 1e-10);
        assertClose(run.sensitivities("y"), values(12), 1e-9);
    }

    @Test
    void aShortExcursionOfTheDelayedStateIsNotMissed() {
        String model = "x' = cos(t)\nx(0) = 0\nn' = if(delay(x, 5) > 0.9999, 1, 0)\nn(0) = 0";
        assertClose(new Run(model, TIGHT, 9).series("n"), values(2 * Math.acos(0.9999)), 1e-5);
    }

    @ParameterizedTest
    @ValueSource(doubles = {2, 2.6})
    void aDeadTimeShiftsAStepOfTheInput(double lag) {
        List<Series> step = List.of(Run.input(values(0, 1, 2, 9), 0, 3, 3, 3));
        Run run = new Run(
                "parameter lag = " + lag + "\ninput u: hold\ny' = delay(u, lag) - y\ny(0) = 0",
                TIGHT,
                step,
                List.of(),
                3,
                6);
        assertClose(run.series("y"), values(0, -3 * Math.expm1(1 + lag - 6)), 1e-9);
        assertClose(run.sensitivities("y"), values(-3 * Math.exp(1 + lag - 6)), 1e-8);
    }

    @ParameterizedTest
    @ValueSource(strings = {"linear", "pchip"})
    void anInputHasItsDataOrItsFirstValueBeforeTheStart(String kind) {
        List<Series> ramp = List.of(Run.input(values(-1, 0, 1, 5), 1, 2, 3, 7));
        Run run = new Run(
                "parameter lag = 2.5\ninput u: " + kind + "\ny' = delay(u, lag)\ny(0) = 0", TIGHT, ramp, List.of(), 4);
        assertClose(run.series("y"), values(1.5 + 2.5 * (1 + 3.5) / 2), 1e-10);
        assertClose(run.sensitivities("y"), values(1 - 3.5), 1e-9);
    }

    @Test
    void aNegativeLagIsAFailureWithItsLine() {
        assertThatThrownBy(() -> new Run("y(0) = 1\ny' = delay(y, 1 - t)", Stepping.defaults(), 3).series("y"))
                .isInstanceOf(ModelFailureException.class)
                .hasMessageContainingAll("model:2", "lag", "negative");
    }

    @Test
    void schemesThatCannotHonourADelaySaySo() {
        assertThatThrownBy(() -> new Run(FEEDBACK, Stepping.of(Scheme.EXACT), 3))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("model:2", "delay");
        assertThatThrownBy(() -> new Run(FEEDBACK, Stepping.of(Scheme.RK4), 3).series("y"))
                .isInstanceOf(ModelFailureException.class)
                .hasMessageContainingAll("model:2", "less than a step");
    }
}
