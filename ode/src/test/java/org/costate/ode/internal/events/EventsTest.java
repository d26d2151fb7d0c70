package org.costate.ode.internal.events;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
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

class EventsTest {
    private static final Stepping TIGHT = Stepping.defaults().withTolerance(1e-11);
    private static final String BALL =
            "parameter e = 0.8, g = 10\nh' = v\nv' = -g\nh(0) = 5\nv(0) = 0\nwhen h < 0: v = -e*v";

    private static double[] series(String model, String name, double... times) {
        return new Run(model, Stepping.defaults(), times).series(name);
    }

    @ParameterizedTest
    @EnumSource(names = {"AUTO", "EXACT", "EXPLICIT", "STIFF", "CRANK_NICOLSON", "RK4"})
    void aBallBouncesAsItsClosedFormSays(Scheme scheme) {
        // It lands at s = sqrt(10/g), and then has the height e g s (t - s) - g (t - s)²/2.
        Run run = new Run(BALL, Stepping.of(scheme), 2);
        assertClose(run.series("h"), values(3), 1e-12);
        assertClose(run.sensitivities("h"), values(10, 0.8 - 0.8 / 2 - 0.5 - (8 - 10) * -0.05), 1e-10);
    }

    @ParameterizedTest
    @ValueSource(strings = {"0.95", "0.5", "0.01", "1e-5"})
    void bouncesWithoutEndAreAFailureAndNoFall(String restitution) {
        assertThatThrownBy(() -> series(BALL.replace("0.8", restitution), "h", 1000))
                .isInstanceOf(ModelFailureException.class)
                .hasMessageContainingAll("model:6", "without end");
    }

    @ParameterizedTest
    @ValueSource(strings = {"mod(t, 24) == 0", "mod(t, 24) <= 0", "mod(t, 24) < 0.3", "t/24 == floor(t/24)"})
    void aConditionOnARemainderTurnsAtEachWholeMultiple(String condition) {
        String model = "n(0) = 0\nwhen " + condition + ": n += 1";
        assertThat(series(model, "n", 24, 47, 48, 100)).containsExactly(1, 1, 2, 4);
        assertThat(series(model.replace("24", "0.7"), "n", 70.35)).containsExactly(100);
    }

    @Test
    void eventsThatSetEachOtherOffForEverAreAFailure() {
        assertThatThrownBy(() -> series("a(0) = 0\nat 1: a = 1\nwhen a > 0.5: a = 0\nwhen a < 0.5: a = 1", "a", 2))
                .isInstanceOf(ModelFailureException.class)
                .hasMessageContainingAll("without end", "t = 1");
    }

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void theAdjointIsThatOfTheStepsTaken(Scheme scheme) {
        String model = """
                parameter tau = 2.1, high = 21, first = 0.33, period = 1.7, wait = 0.41
                tau*T' = 5 + 30*on - T
                T(0) = 18
                on(0) = 1
                count(0) = 0
                when T > high after wait: on = 0, count += t*T
                when T < 19: on = 1
                at first every period until 6: T -= 0.3*tau*t
                """;
        Stepping stepping = Stepping.of(scheme).withStep(0.25).withTolerance(1e-11);
        Run run = new Run(model, stepping, 1, 3, 8);
        run.assertGradientsAgree(1e-6);
        assertThat(new Run(model, stepping.withMemoryBudget(600), 1, 3, 8).adjointGradient())
                .containsExactly(run.adjointGradient());
    }

    @Test
    void anOutputAtAnEventsInstantSeesTheStateAfterIt() {
        assertThat(series("n(0) = 0\nat 0 every 0.1 until 0.7: n += 1", "n", 0, 0.3, 0.6, 0.7, 5))
                .containsExactly(1, 4, 7, 8, 8);
        assertThat(series("n(0) = 0\nwhen t >= 2: n += 1\nwhen t > 2: n += 10", "n", 2, 3))
                .containsExactly(1, 11);
        assertThat(series("n(0) = 0\nwhen floor(t) == 2: n += 1\nwhen t == 2.5: n += 10", "n", 2, 4))
                .containsExactly(1, 11);
    }

    @Test
    void instantsBeforeTheStartArePassedOver() {
        assertThat(series("n(0) = 0\nat -1: n += 100\nat -7 every 2: n += 1", "n", 0, 1, 4))
                .containsExactly(0, 1, 2);
    }

    @Test
    void eventsOfOneInstantRunInTheOrderWrittenAndSetOffOthers() {
        String model = "a(0) = 1\nb(0) = 2\nwhen a == 2: b = 10*b + 3\nat 1: a = b, b = a\nat 1: b = 10*b + 4";
        assertThat(series(model, "b", 1)).containsExactly(134);
    }

    @Test
    void aConditionThatHoldsAtTheStartHasNotTurned() {
        assertThat(series("n(0) = 0\nwhen cos(t) > 0: n += 1", "n", 1, 5, 13)).containsExactly(0, 1, 2);
    }

    @ParameterizedTest
    @EnumSource(names = {"AUTO", "STIFF", "EXACT"})
    void aConditionThatComesAndGoesWithinAStepIsNotMissed(Scheme scheme) {
        String model =
                "x' = 1\nx(0) = 0\nn(0) = 0\nwhen abs(x - 612.3) < 1e-3: n += 1\nwhen (t - 77)^2 < 1e-8: n += 10";
        assertThat(new Run(model, Stepping.of(scheme), 1000).series("n")).containsExactly(11);
    }

    @Test
    void aHeldInputSetsAnEventOffAtItsSample() {
        List<Series> door = List.of(Run.input(values(0, 1, 2, 3), 0, 1, 0, 1));
        Run run = new Run("input door: hold\nn(0) = 0\nwhen door > 0: n += t", TIGHT, door, List.of(), 1, 2.5, 3);
        assertThat(run.series("n")).containsExactly(1, 1, 4);
    }

    @Test
    void eventsThatCoincideEachKeepTheirOwnInstant() {
        Run run = new Run(
                "parameter a = 1, b = 1, c = 1\ny' = r\ny(0) = 0\nr(0) = 0\nat a: r += 2\nat b: r += 5\nwhen t >= c: r += 11",
                TIGHT,
                1,
                3);
        assertClose(run.sensitivities("y"), values(-2, -5, -11), 1e-12);
    }

    @Test
    void aLinearModelWithTimedEventsStaysExact() {
        Run run = new Run("parameter k = 0.2\ny' = -k*y\ny(0) = 0\nat 0 every 12: y += 1", Stepping.defaults(), 30);
        assertClose(run.series("y"), values(Math.exp(-6) + Math.exp(-3.6) + Math.exp(-1.2)), 1e-14);
        assertThat(run.scheme()).isEqualTo(Scheme.EXACT);
    }

    @ParameterizedTest
    @ValueSource(strings = {"at 1 every p: y = 0", "when t > 1 after p: y = 0", "at 1: y = log(p)"})
    void badValuesAreFailuresWithTheirLine(String event) {
        assertThatThrownBy(() -> series("parameter p = -1\ny(0) = 1\n" + event, "y", 3))
                .isInstanceOf(ModelFailureException.class)
                .hasMessageContainingAll("model:3", "-1");
    }

    @Test
    void floorAndModSwitchAtEveryWholeNumber() {
        Run run = new Run(
                "parameter p = 1.3\nx' = 1\nx(0) = 0\ny' = floor(x/p)\ny(0) = 0\nz' = mod(t, p)\nz(0) = 0", TIGHT, 5);
        assertClose(run.series("y"), values(3 * 5 - 6 * 1.3), 1e-12);
        assertClose(run.sensitivities("y"), values(-6), 1e-12);
        assertClose(run.series("z"), values(1.5 * 1.3 * 1.3 + 1.1 * 1.1 / 2), 1e-12);
        assertClose(run.sensitivities("z"), values(3 * 1.3 - 3 * 1.1), 1e-11);
    }
}
