package org.costate.ode.internal.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.costate.core.Scheme;
import org.costate.core.Stepping;
import org.costate.ode.Run;
import org.costate.ode.internal.scheme.ErrorScale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** States that are tiny for a while, or for good. */
class AbsoluteToleranceTest {
    private static final String DOSE = "parameter kill = 3\nN' = N*(1 - N/1e9) - if(t < 15, kill, 0)*N\nN(0) = 1e8\n";

    private static double logistic(double start, double rate, double time) {
        return 1 / (1e-9 / rate + (1 / start - 1e-9 / rate) * Math.exp(-rate * time));
    }

    @ParameterizedTest
    @EnumSource(names = {"AUTO", "EXPLICIT", "STIFF"})
    void aPopulationGrowsBackFromADeepTrough(Scheme scheme) {
        assertThat(new Run(DOSE, Stepping.of(scheme), 40).series("N")[0])
                .isCloseTo(logistic(logistic(1e8, -2, 15), 1, 25), withinPercentage(1e-3));
        new Run(DOSE, Stepping.of(scheme).withMemoryBudget(2000), 40).assertGradientsAgree(1e-3);
    }

    @ParameterizedTest
    @EnumSource(names = {"AUTO", "EXPLICIT", "STIFF"})
    void statesThatFeedEachOtherGrowBackTogether(Scheme scheme) {
        // The sum grows at the rate r, for each passes all that it loses to the other.
        String model =
                "r = if(t < 20, -2, 1)\nE' = r*E - 3*E + I\nI' = r*I + 3*E - I\nE(0) = 0\nI(0) = 1\nobserve s = E + I";
        Run run = new Run(model, Stepping.of(scheme), 60);
        assertThat(run.series("E")[0] + run.series("I")[0]).isCloseTo(1, within(1e-5));
    }

    @Test
    void aFirstValueNearUnderflowLeavesTheFloorInPlace() {
        ErrorScale scale = new ErrorScale(1, 1e-8);
        AbsoluteTolerance tolerance = new AbsoluteTolerance(scale, 1e-3, true);
        tolerance.start(new double[] {0}, new double[] {1e-7});
        tolerance.accept(new double[] {Double.MIN_VALUE});
        assertThat(tolerance.floor(0)).isEqualTo(1e-7);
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
        Run run = new Run(
                "parameter k = 1\nA' = -k*A\nB' = k*A - B\nA(0) = 1\nB(0) = 0\n" + observation,
                Stepping.of(scheme),
                128);
        assertThat(Math.log(run.series("B")[0])).isCloseTo(Math.log(truth), within(4e-5));
        // With B = t exp(-t) (k - (k - 1) t/2 + ...), the slope of its logarithm is 1 - t/2.
        assertThat(run.sensitivities("B")[0] / truth).isCloseTo(-63, within(1e-2));
    }

    @ParameterizedTest
    @ValueSource(strings = {"2.5e19", "1e9", "0"})
    void aStateFromZeroIsResolvedWhateverTheUnitsOfTheOthers(String other) {
        String model =
                "air' = 1e19 - 1e-9*air\nair(0) = " + other + "\nx' = 5*cos(5*t)*(1 + x^2)/(1 + sin(5*t)^2)\nx(0) = 0";
        assertThat(new Run(model, Stepping.defaults(), 20).series("x")[0]).isCloseTo(Math.sin(100), within(1e-5));
    }

    @Test
    void growthFromATinySeedKeepsItsTiming() {
        String model = "A' = -1e-26*A - A*B\nB' = 1e-26*A + A*B\nA(0) = 1\nB(0) = 0";
        assertThat(new Run(model, Stepping.defaults(), 60).series("B")[0])
                .isCloseTo(1 / (1 + 1e26 * Math.exp(-60)), within(1e-6));
    }

    @Test
    void aStateThatIsOnlyRoundingDoesNotStopTheRun() {
        String model = "x' = -x^2\nd' = (x/3)*3 - (x*0.7)/0.7\nx(0) = 1\nd(0) = 0";
        assertThat(new Run(model, Stepping.defaults(), 9).series("x")[0]).isCloseTo(0.1, within(1e-8));
    }

    @Test
    void aTrickleOfImmigrantsSeedsTheRegrowth() {
        double trough = Math.exp(-30) + 0.5e-12;
        assertThat(new Run("y' = 1e-12 + if(t < 15, -2, 1)*y\ny(0) = 1", Stepping.defaults(), 40).series("y")[0])
                .isCloseTo((trough + 1e-12) * Math.exp(25), withinPercentage(1e-4));
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 120})
    void statesThatAllStartAtZeroMayHaveAnyUnit(int states) {
        String model = "x[i]' = 1e-25*cos(5*t) for i in 1.." + states + "\nx[i](0) = 0 for i in 1.." + states;
        assertThat(new Run(model, Stepping.defaults(), 5).series("x[2]")[0])
                .isCloseTo(2e-26 * Math.sin(25), withinPercentage(1e-3));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-20, 1, 1e20})
    void aDoseStartsStatesFromZeroInAnyUnit(double dose) {
        String model = "c' = -c^2\nc(0) = 1\nA' = -A\nB' = A - 2*B\nA(0) = 0\nB(0) = 0\nat 50: A = A + " + dose;
        assertThat(new Run(model, Stepping.defaults(), 53).series("B")[0] / dose)
                .isCloseTo(Math.exp(-3) - Math.exp(-6), within(1e-8));
    }
}
