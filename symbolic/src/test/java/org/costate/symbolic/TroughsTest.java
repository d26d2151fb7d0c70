package org.costate.symbolic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.costate.symbolic.Harness.data;
import static org.costate.symbolic.Harness.simulate;
import static org.costate.symbolic.Harness.values;

import org.costate.core.Scheme;
import org.costate.core.Stepping;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** States that become tiny, and switches that turn twice between two instants. */
class TroughsTest {
    private static final String DOSE = "parameter kill = 3\nN' = N*(1 - N/1e9) - if(t < 15, kill, 0)*N\nN(0) = 1e8\n";

    private static double logistic(double start, double rate, double time) {
        return 1 / (1e-9 / rate + (1 / start - 1e-9 / rate) * Math.exp(-rate * time));
    }

    @ParameterizedTest
    @EnumSource(names = {"AUTO", "EXPLICIT", "STIFF"})
    void aPopulationGrowsBackFromADeepTrough(Scheme scheme) {
        assertThat(simulate(DOSE, Stepping.of(scheme), "N", 40))
                .isCloseTo(logistic(logistic(1e8, -2, 15), 1, 25), withinPercentage(1e-3));
        Harness harness = new Harness(
                DOSE + "observe N",
                data("t", values(40), "N", values(1e5)),
                Stepping.of(scheme).withMemoryBudget(2000));
        harness.assertGradientsAgree(1e-3);
    }

    @Test
    void statesThatFeedEachOtherGrowBackTogether() {
        // The sum grows at the rate r, for each passes all that it loses to the other.
        String model =
                "r = if(t < 20, -2, 1)\nE' = r*E - 3*E + I\nI' = r*I + 3*E - I\nE(0) = 0\nI(0) = 1\nobserve s = E + I";
        assertThat(simulate(model, Stepping.defaults(), "s", 60)).isCloseTo(1, within(1e-5));
    }

    @ParameterizedTest
    @CsvSource({
        "AUTO, 'observe B: log'",
        "EXPLICIT, 'observe B: log'",
        "AUTO, observe L = log(B)",
        "STIFF, observe L = log(B)"
    })
    void aLogarithmFollowsAStateAllTheWayDown(Scheme scheme, String observation) {
        double truth = 128 * Math.exp(-128);
        Harness harness = new Harness(
                "parameter k = 1\nA' = -k*A\nB' = k*A - B\nA(0) = 1\nB(0) = 0\n" + observation,
                data("t", values(128), "B", values(truth), "L", values(Math.log(truth))),
                Stepping.of(scheme));
        assertThat(harness.cost(harness.point)).isLessThan(1e-9);
        // With B = t exp(-t) (k - (k - 1) t/2 + ...), the slope of its logarithm is 1 - t/2.
        assertThat(harness.jacobian()[0][0]).isCloseTo(-63, within(1e-2));
    }

    @ParameterizedTest
    @EnumSource(names = {"AUTO", "EXACT", "EXPLICIT", "STIFF"})
    void aSwitchOfTheStateIsFoundHoweverFarApartTheInstantsAre(Scheme scheme) {
        String model = "x' = v\nv' = -x\nn' = if(x > 0.999, 1, 0)\nx(0) = 0\nv(0) = 1\nn(0) = 0";
        assertThat(simulate(model, Stepping.of(scheme), "n", 20 * Math.PI))
                .isCloseTo(20 * Math.acos(0.999), withinPercentage(0.1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"2.5e19", "1e9", "0"})
    void aStateFromZeroIsResolvedWhateverTheUnitsOfTheOthers(String other) {
        String model =
                "air' = 1e19 - 1e-9*air\nair(0) = " + other + "\nx' = 5*cos(5*t)*(1 + x^2)/(1 + sin(5*t)^2)\nx(0) = 0";
        assertThat(simulate(model, Stepping.defaults(), "x", 20)).isCloseTo(Math.sin(100), within(1e-5));
    }

    @Test
    void growthFromATinySeedKeepsItsTiming() {
        String model = "A' = -1e-26*A - A*B\nB' = 1e-26*A + A*B\nA(0) = 1\nB(0) = 0";
        assertThat(simulate(model, Stepping.defaults(), "B", 60))
                .isCloseTo(1 / (1 + 1e26 * Math.exp(-60)), within(1e-6));
    }

    @Test
    void aStateThatIsOnlyRoundingDoesNotStopTheRun() {
        String model = "x' = -x^2\nd' = (x/3)*3 - (x*0.7)/0.7\nx(0) = 1\nd(0) = 0";
        assertThat(simulate(model, Stepping.defaults(), "x", 9)).isCloseTo(0.1, within(1e-8));
    }

    @ParameterizedTest
    @ValueSource(strings = {"1e-6", "1e-9", "1e-13"})
    void noStepJumpsOverThePoleOfASaturatingRate(String half) {
        String model = "g = 0.5*S/(" + half + " + S)*X\nX' = g\nS' = -2*g\nX(0) = 0.01\nS(0) = 20";
        assertThat(simulate(model, Stepping.defaults(), "X", 48)).isCloseTo(10.01, within(1e-6));
    }
}
