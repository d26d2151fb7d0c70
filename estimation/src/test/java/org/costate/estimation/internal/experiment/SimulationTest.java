package org.costate.estimation.internal.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.costate.estimation.Tables.model;
import static org.costate.estimation.Tables.table;

import java.util.Map;
import java.util.TreeMap;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Linearization;
import org.costate.core.Model;
import org.costate.core.Problem;
import org.costate.core.Simulation;
import org.costate.core.Stepping;
import org.junit.jupiter.api.Test;

class SimulationTest {
    @Test
    void sensitivitiesAreThoseOfTheClosedForm() {
        Model model = model("parameter k = 0.5, a = 2, c = 3; x' = -k*x^2; x(0) = a; observe y = c*k*x")
                .withFixed("c");
        Simulation simulation = Simulation.of(model, Dataset.empty(), Stepping.defaults(), 0, 1, 3);
        // x = a/(1 + a k t).
        assertThat(simulation.sensitivities("x").keySet()).containsExactly("k", "a");
        assertThat(simulation.sensitivities("x").get("k")).containsExactly(new double[] {0, -1, -0.75}, within(1e-6));
        assertThat(simulation.sensitivities("y").get("a"))
                .containsExactly(new double[] {1.5, 0.375, 0.09375}, within(1e-6));
        assertThatThrownBy(() -> simulation.sensitivities("z")).isInstanceOf(InputException.class);
    }

    @Test
    void eventsAndDosesAreNotedWhereTheyAct() {
        Model model = model("x' = 1; x(0) = 0; when x > 3: x = 0; dose AMT into x: lag 0.5");
        Simulation simulation = Simulation.of(model, table("t AMT; 1 1"), Stepping.defaults(), 6);
        assertThat(Occurrence.in(simulation))
                .map(one -> Math.round(1e6 * one.time()) / 1e6 + (one.isDose() ? " dose" : " event"))
                .containsExactly("1.5 dose", "2.0 event", "5.0 event");
    }

    @Test
    void aRegressionHasSensitivitiesToo() {
        Simulation simulation = Simulation.of(model("parameter k = 2; input u; observe y = k^2*u"), table("u; 1; 5"));
        assertThat(simulation.sensitivities("y").get("k")).containsExactly(4, 20);
    }

    @Test
    void theRestHoldsEachInputAtItsLastValue() {
        Model model = model("parameter k = 2; input u; x' = u - k*x; x(start) = 0; observe x");
        Simulation simulation = Simulation.of(model, table("t u x; 0 1 0; 50 6 .; inf . 0"));
        assertThat(simulation.times()).containsExactly(0, Double.POSITIVE_INFINITY);
        assertThat(simulation.series("x")).containsExactly(new double[] {0, 3}, within(1e-12));
        assertThat(simulation.sensitivities("x").get("k")).containsExactly(new double[] {0, -1.5}, within(1e-12));
        assertThat(Simulation.of(model, table("t u x; inf 8 0")).series("x"))
                .containsExactly(new double[] {4}, within(1e-12));
        assertThatThrownBy(() -> Simulation.of(model, table("t u x; 0 1 0; inf 8 0")))
                .hasMessageContaining("data:2: the input u is 8 at rest, but 1 on line 1");
    }

    @Test
    void aSteadyStartHoldsAnUnknownFunctionBetweenItsKnots() {
        Model model = model("parameter a(t) = 1: knots 2; x' = a - x; x(start) = 0; start steady; observe x");
        Dataset data =
                Dataset.ofExperiments(new TreeMap<>(Map.of("A", table("t x; 0 0; 4 0"), "B", table("t x; 1 0"))));
        Linearization linear = Problem.of(model, data).linearize(new double[] {2, 6});
        assertThat(linear.residuals()[2]).isCloseTo(3, within(1e-12));
        double[] last = new double[linear.residuals().length];
        last[2] = 1;
        assertThat(linear.multiplyTransposed(last)).containsExactly(new double[] {0.75, 0.25}, within(1e-12));
    }
}
