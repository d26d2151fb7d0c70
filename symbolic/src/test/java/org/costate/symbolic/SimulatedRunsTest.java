package org.costate.symbolic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.costate.symbolic.Harness.data;
import static org.costate.symbolic.Harness.values;

import java.util.List;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.core.Scheme;
import org.costate.core.Simulation;
import org.costate.core.Stepping;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a run takes from its data and its caller. */
class SimulatedRunsTest {
    /** A Hermite cubic's integral is the trapezoid's, plus h²/12 times the fall of its slope. */
    @ParameterizedTest
    @ValueSource(strings = {"hold", "linear", "pchip"})
    void inputsRunBetweenSamplesAsDeclared(String kind) {
        Dataset data =
                data("t", values(0, 1, 3, 4), "u", values(0, 3, 4, 0), "y", values(0, Double.NaN, Double.NaN, 0));
        Model model = Formulas.compile("input u: " + kind + "\ny' = u\ny(0) = 0\nobserve y");
        double slopeAtOne = 9 / (5 / 3.0 + 4 / 0.5);
        double hermite = 10.5 + (23 / 6.0 - slopeAtOne) / 12 + 4 * slopeAtOne / 12 + 5.5 / 12;
        double expected = kind.equals("pchip") ? hermite : kind.equals("hold") ? 10 : 10.5;
        for (Scheme scheme : List.of(Scheme.EXACT, Scheme.EXPLICIT, Scheme.STIFF, Scheme.RK4)) {
            assertThat(Simulation.of(model, data, Stepping.of(scheme)).series("y")[1])
                    .isCloseTo(expected, within(1e-9));
        }
    }

    @Test
    void aStepSeesAHeldValueAtItsEndToo() {
        Dataset data = data("t", values(0, 1), "u", values(2, 100));
        Model model = Formulas.compile("input u: hold\ny' = u\ny(0) = 0\nobserve seen = u");
        Simulation simulation = Simulation.of(model, data, Stepping.of(Scheme.IMPLICIT_EULER));
        assertThat(simulation.series("y")).containsExactly(0, 2);
        assertThat(simulation.series("seen")).containsExactly(2, 100);
    }

    @Test
    void aWatcherCanEndALongRun() {
        Harness harness = new Harness(
                "parameter k = 1\ny' = -k*y^2\ny(0) = 1\nobserve y",
                Harness.data("t", new double[] {1}, "y", new double[] {1}),
                Stepping.of(Scheme.RK4).withStep(1e-9));
        harness.options = harness.options.withWatcher(() -> {
            throw new IllegalStateException("enough");
        });
        assertThatThrownBy(() -> harness.cost(harness.point)).hasMessage("enough");
    }

    @Test
    void aFitOfASmallLinearModelKeepsASlowRateBesideAFastExchange() {
        Harness harness = new Harness(
                "parameter k = 1.3\nA' = 1e15*(B - A)\nB' = 1e15*A - (1e15 + k)*B\nA(0) = 1\nB(0) = 0\nobserve y = A + B",
                data("t", values(1, 2, 3, 4, 5), "y", values(0, 0, 0, 0, 0)),
                Stepping.defaults());
        assertThat(harness.jacobian()[0][4]).isCloseTo(-2.5 * Math.exp(-3.25), within(1e-12));
    }
}
