package org.costate.ode.internal.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.costate.core.ModelFailureException;
import org.costate.core.Scheme;
import org.costate.core.Stepping;
import org.costate.ode.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Fast modes limit explicit steps and decide the scheme, whether the states show them or not. */
class StabilityTest {
    private static final String SLOW = "\ny' = -0.1*x*y\ny(0) = 1";

    @ParameterizedTest
    @EnumSource(names = {"AUTO", "EXPLICIT", "STIFF"})
    void aFastStateAtRestLeavesTheDerivativesRight(Scheme scheme) {
        Run run = new Run("parameter a = 1\nx' = 100*(a - x)\nx(0) = 1" + SLOW, Stepping.of(scheme), 10);
        assertThat(run.sensitivities("y")[0]).isCloseTo(-0.999 * Math.exp(-1), within(1e-7));
    }

    /** The fast states rest at a for every a, so neither they nor their tangents have an error. The adjoint has. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "x' = 300*(a - x)",
                "x' = exp(t - 4)*(a - x)",
                "x' = if(t < 5, 1, 1000)*(a - x)",
                "x' = 1e12*v\nv' = 1e-8*(a - x) - v\nv(0) = 0",
                "x' = 1e9*v\nv' = 1e13*w - 200*v\nw' = 1e-16*(a - x) - 200*w\nv(0) = 0\nw(0) = 0"
            })
    void noPerturbationOfAStableModelGrows(String fast) {
        Run run = new Run("parameter a = 1\n" + fast + "\nx(0) = a" + SLOW, Stepping.of(Scheme.EXPLICIT), 10);
        assertThat(run.sensitivities("y")[0]).isCloseTo(-Math.exp(-1), within(1e-7));
        Run.assertClose(run.adjointGradient(), run.tangentGradient(), 1e-8);
    }

    @Test
    void aModeThatHasDiedAwayCountsAsStiffness() {
        Run run = new Run("m' = -2000*m\nm(0) = 100\nx' = 0\nx(0) = 1" + SLOW, Stepping.defaults(), 30);
        assertThat(run.series("y")[0]).isCloseTo(Math.exp(-3), within(1e-8));
        assertThat(run.scheme()).isEqualTo(Scheme.STIFF);
    }

    @ParameterizedTest
    @CsvSource({"1, STIFF", "2000, EXPLICIT"})
    void stiffStepsAreTakenOnlyIfTheStopsLeaveRoom(int stops, Scheme scheme) {
        double[] times = IntStream.rangeClosed(1, stops)
                .mapToDouble(i -> 10.0 * i / stops)
                .toArray();
        Run run = new Run("x' = 1000*(1 - x)\nx(0) = 1" + SLOW, Stepping.defaults(), times);
        assertThat(run.series("y")[stops - 1]).isCloseTo(Math.exp(-1), within(1e-7));
        assertThat(run.scheme()).isEqualTo(scheme);
    }

    @Test
    void unlikeUnitsAreNoStiffness() {
        Run run = new Run("x' = 1e12*v\nv' = -1e-12*x*(x^2 + 1e24*v^2)\nx(0) = 1\nv(0) = 0", Stepping.defaults(), 100);
        assertThat(run.series("x")[0]).isCloseTo(Math.cos(100), within(1e-4));
        assertThat(run.scheme()).isEqualTo(Scheme.EXPLICIT);
    }

    @Test
    void aReplayFromCheckpointsTakesTheSameSteps() {
        String model = "parameter mu = 30\ny' = v\nv' = mu*(1 - y^2)*v - y\ny(0) = 2\nv(0) = 0";
        Run whole = new Run(model, Stepping.defaults(), 60);
        Run inSegments = new Run(model, Stepping.defaults().withMemoryBudget(3000), 60);
        assertThat(inSegments.tangentGradient()).containsExactly(whole.tangentGradient());
        assertThat(whole.scheme()).isEqualTo(Scheme.STIFF);
    }

    @ParameterizedTest
    @CsvSource({"AUTO, t", "EXPLICIT, t", "STIFF, t", "AUTO, c", "STIFF, c"})
    void anOverflowIsNoBlowUp(Scheme scheme, String clock) {
        String model = "c' = 1\nz = exp(50*(" + clock + " - 20))\ny' = -0.1*z/(1 + z)*y\ny(0) = 10\nc(0) = 0";
        assertThatThrownBy(() -> new Run(model, Stepping.of(scheme), 60).series("y"))
                .isInstanceOf(ModelFailureException.class)
                .hasMessageContainingAll("model:2", "exp(50", "overflows at t = 34.1");
    }
}
