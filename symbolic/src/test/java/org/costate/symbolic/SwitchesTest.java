package org.costate.symbolic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.costate.symbolic.Harness.data;
import static org.costate.symbolic.Harness.simulate;
import static org.costate.symbolic.Harness.values;

import java.util.List;
import org.costate.core.Dataset;
import org.costate.core.Scheme;
import org.costate.core.Simulation;
import org.costate.core.Stepping;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class SwitchesTest {
    private static final Dataset DATA = data("t", values(1, 2, 3, 4), "y", values(0.1, 0.9, 1.7, 1));

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void noSchemeStepsOverAShortPulse(Scheme scheme) {
        for (String condition : List.of(
                "t >= 500 and t < 500.01",
                "abs(t - 612.3) < 0.005",
                "(t - 77)^2 <= 0.005^2",
                "cos((t - 444)/200) > cos(0.005/200)")) {
            assertThat(simulate("y' = if(" + condition + ", 100, 0)\ny(0) = 0", Stepping.of(scheme), "y", 1000))
                    .as(condition)
                    .isCloseTo(1, within(1e-6));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"EXACT", "EXPLICIT", "STIFF"})
    void aShortTriangleIsNotMissedEither(Scheme scheme) {
        assertThat(simulate("y' = max(0, 1 - abs(t - 321)/0.01)\ny(0) = 0", Stepping.of(scheme), "y", 1000))
                .isCloseTo(0.01, within(1e-9));
    }

    @Test
    void aPulseInTheStateIsFoundInsideALongStep() {
        assertThat(simulate(
                        "x' = 1\ny' = if((x - 500.3)^2 < 0.01, 5, 0)\nx(0) = 0\ny(0) = 0",
                        Stepping.defaults(),
                        "y",
                        1000))
                .isCloseTo(1, within(1e-8));
    }

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void aSwitchInTimeGivesTheDerivativeOfTheDiscreteCost(Scheme scheme) {
        String model =
                "parameter on = 1.3, off = 2.6, rate = 2\ny' = if(t < on or t >= off, 0, rate*t) - y\ny(0) = 0.2\nobserve y";
        new Harness(model, DATA, Stepping.of(scheme).withTolerance(1e-11)).assertGradientsAgree(1e-6);
    }

    @ParameterizedTest
    @EnumSource(names = "EXACT", mode = EnumSource.Mode.EXCLUDE)
    void soDoesASwitchOfTheState(Scheme scheme) {
        String model =
                "parameter level = 0.4, k = 3\ny' = v\nv' = if(y < level, -y, -k*y) + 0.1*sign(y) + abs(v)/9\ny(0) = 1\nv(0) = 0.1\nobserve y";
        new Harness(model, DATA, Stepping.of(scheme).withStep(0.3).withTolerance(1e-11)).assertGradientsAgree(1e-6);
    }

    @Test
    void theJumpMatchesAClosedForm() {
        // y reaches the level at level/r, and then rises at 1.
        Harness harness = new Harness(
                "parameter level = 1, r = 4\ny' = if(y < level, r, 1)\ny(0) = 0\nobserve y", DATA, Stepping.defaults());
        assertThat(harness.jacobian()[0][2]).isCloseTo(1 - 1 / 4.0, within(1e-10));
        assertThat(harness.jacobian()[1][2]).isCloseTo(1 / 16.0, within(1e-10));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 2})
    void aSwitchAtTheStartOrAtADataInstantCanStillMove(double on) {
        for (Scheme scheme : List.of(Scheme.EXACT, Scheme.EXPLICIT, Scheme.STIFF)) {
            Harness harness = new Harness(
                    "parameter on = " + on + "\ny' = if(t < on, 0, 1) - y\ny(0) = 0\nobserve y",
                    DATA,
                    Stepping.of(scheme));
            assertThat(harness.jacobian()[0][3]).isCloseTo(-Math.exp(on - 4), within(1e-6));
        }
    }

    @Test
    void switchesAtOneInstantEachGetTheirJump() {
        Harness harness = new Harness(
                "parameter a = 1.5, b = 1.5\ny' = if(t < a, 0, 2) + if(t > b, 5, 0)\ny(0) = 0\nobserve y",
                DATA,
                Stepping.defaults());
        assertThat(harness.jacobian()[0][3]).isCloseTo(-2, within(1e-12));
        assertThat(harness.jacobian()[1][3]).isCloseTo(-5, within(1e-12));
    }

    @Test
    void anInputThatRestsOnAThresholdIsNotAboveIt() {
        Dataset data = data("t", values(0, 1, 2, 3, 4, 5), "sun", values(0, 0.3, 0, 0, 0, 0.7));
        Simulation simulation = Simulation.of(Formulas.compile("input sun\ny' = if(sun > 0, 1, 0)\ny(0) = 0"), data);
        assertThat(simulation.series("y")).containsExactly(values(0, 1, 2, 2, 2, 3), within(1e-12));
        assertThat(simulate("y' = if(max(0, 5 - t) > 0, 1, 0)\ny(0) = 0", Stepping.defaults(), "y", 9))
                .isCloseTo(5, within(1e-12));
    }

    @Test
    void aBranchMayBeUndefinedPastItsSwitch() {
        String tank = "h' = if(h > 0, -sqrt(h), 0)\nh(0) = 1";
        assertThat(simulate(tank, Stepping.defaults(), "h", 1)).isCloseTo(0.25, within(1e-7));
        assertThat(simulate(tank, Stepping.defaults(), "h", 5)).isCloseTo(0, within(1e-8));
    }
}
