package org.costate.symbolic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.costate.symbolic.Harness.data;
import static org.costate.symbolic.Harness.simulate;
import static org.costate.symbolic.Harness.values;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.ModelFailureException;
import org.costate.core.Scheme;
import org.costate.core.Simulation;
import org.costate.core.Stepping;
import org.costate.estimation.internal.experiment.Course;
import org.costate.estimation.internal.experiment.Simulator;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.scheme.RungeKutta;
import org.costate.ode.internal.scheme.Stepper;
import org.costate.ode.internal.tableau.Tableau;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class SchemesTest {
    /** Its solution is 1/(2 - sin t). */
    private static final String RICCATI = "y' = cos(t)*y^2\ny(0) = 0.5";

    private static final String ROBERTSON = """
            a' = -0.04*a + 1e4*b*c
            b' = 0.04*a - 3e7*b^2 - 1e4*b*c
            c' = 3e7*b^2
            a(0) = 1
            b(0) = 0
            c(0) = 0
            """;

    @ParameterizedTest
    @CsvSource({"EULER,1", "IMPLICIT_EULER,1", "CRANK_NICOLSON,2", "RK4,4"})
    void fixedSchemesConvergeAtTheirOrder(Scheme scheme, double order) {
        assertThat(observedOrder(Stepping.of(scheme), 0.02)).isCloseTo(order, within(0.1));
    }

    @ParameterizedTest
    @CsvSource({"EXPLICIT,5", "STIFF,4"})
    void adaptiveTableausConvergeAtTheirOrder(Scheme scheme, double order) {
        assertThat(Math.log(tableauError(scheme, 80) / tableauError(scheme, 160)) / Math.log(2))
                .isCloseTo(order, within(0.35));
    }

    private static double observedOrder(Stepping stepping, double step) {
        double exact = 1 / (2 - Math.sin(1));
        double coarse = simulate(RICCATI, stepping.withStep(step), "y", 1) - exact;
        double fine = simulate(RICCATI, stepping.withStep(step / 2), "y", 1) - exact;
        return Math.log(coarse / fine) / Math.log(2);
    }

    /** Takes equal steps with an adaptive scheme's own stepper. */
    private static double tableauError(Scheme scheme, int steps) {
        Simulator simulator = Simulator.of(Formulas.compile(RICCATI), Dataset.empty());
        Course course = Course.of(simulator.model(), simulator.data(), values(2), List.of(), Stepping.of(scheme));
        Context context = course.newContext();
        Dynamics dynamics = course.method().dynamics();
        Stepper stepper =
                new RungeKutta(Tableau.of(scheme), dynamics, context, new Formula(dynamics.rates(), context), null);
        double[] state = {0.5};
        for (int step = 0; step < steps; step++) {
            stepper.step(2.0 * step / steps, 2.0 * (step + 1) / steps, state.clone(), state);
        }
        return Math.abs(state[0] - 1 / (2 - Math.sin(2)));
    }

    @Test
    void theStiffTableauDampsAnInfinitelyFastMode() {
        Tableau tableau = Tableau.of(Scheme.STIFF);
        double z = -1e9;
        double[] stages = new double[tableau.stages()];
        for (int i = 0; i < stages.length; i++) {
            double sum = 1;
            for (int j = 0; j < i; j++) {
                sum += z * tableau.a()[i][j] * stages[j];
            }
            stages[i] = sum / (1 - z * tableau.diagonal(i));
        }
        assertThat(stages[stages.length - 1]).isCloseTo(0, within(1e-7));
    }

    @ParameterizedTest
    @EnumSource(names = {"EXPLICIT", "STIFF", "AUTO"})
    void adaptiveSchemesMeetTheirTolerance(Scheme scheme) {
        for (double tolerance : values(1e-5, 1e-8, 1e-11)) {
            assertThat(simulate(RICCATI, Stepping.of(scheme).withTolerance(tolerance), "y", 10))
                    .isCloseTo(1 / (2 - Math.sin(10)), within(20 * tolerance));
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-15, 1, 1e15})
    void unitsDoNotChangeTheAccuracy(double unit) {
        String model = "constant u = " + unit + "\nT' = 0*T\nT(0) = 300\ny' = -y^2/u\ny(0) = u\nz' = y^2/u\nz(0) = 0";
        assertThat(simulate(model, Stepping.defaults(), "z", 9) / unit).isCloseTo(0.9, within(1e-7));
    }

    @Test
    void autoFindsStiffnessAndMatchesPublishedValues() {
        Simulation simulation =
                Simulation.of(Formulas.compile(ROBERTSON), Dataset.empty(), Stepping.defaults(), 40, 1e11);
        assertThat(simulation.scheme()).contains(Scheme.STIFF);
        assertThat(simulation.series("a")[0]).isCloseTo(0.7158270687, within(1e-7));
        assertThat(simulation.series("a")[1]).isCloseTo(0.2083340149701255e-7, withinPercentage(0.1));
    }

    @Test
    void autoFollowsStiffnessThatComesLate() {
        String model = "y' = -if(t < 5, 1, 1e7)*(y^3 - (2 + cos(t))^3) - sin(t)\ny(0) = 3";
        Simulation simulation = Simulation.of(Formulas.compile(model), Dataset.empty(), Stepping.defaults(), 20);
        assertThat(simulation.scheme()).contains(Scheme.STIFF);
        assertThat(simulation.series("y")[0]).isCloseTo(2 + Math.cos(20), within(1e-7));
    }

    @Test
    void autoStaysExplicitOnAnEasyModel() {
        assertThat(Simulation.of(Formulas.compile(RICCATI), Dataset.empty(), Stepping.defaults(), 500)
                        .scheme())
                .contains(Scheme.EXPLICIT);
    }

    @Test
    void exactIsChosenForLinearModelsAndIsExact() {
        Model model = Formulas.compile("x' = v\nv' = -x + t^2\nx(0) = 1\nv(0) = 0");
        double[] times = new Random(1).doubles(300, 0, 40).sorted().toArray();
        Simulation simulation = Simulation.of(model, Dataset.empty(), Stepping.defaults(), times);
        assertThat(simulation.scheme()).contains(Scheme.EXACT);
        Harness.assertClose(
                simulation.series("x"),
                Arrays.stream(times).map(t -> 3 * Math.cos(t) + t * t - 2).toArray(),
                1e-13);
    }

    @Test
    void exactKeepsTheSlowModeOfAVeryStiffModel() {
        String model = "a' = -1e12*a\nb' = 1e12*a - 0.1*b\na(0) = 1\nb(0) = 0";
        assertThat(simulate(model, Stepping.defaults(), "b", 10)).isCloseTo(Math.exp(-1), within(1e-12));
    }

    @Test
    void exactRefusesANonlinearModel() {
        assertThatThrownBy(() -> simulate(RICCATI, Stepping.of(Scheme.EXACT), "y", 1))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("Scheme.AUTO");
    }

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
    void anImplicitStepWithAZeroOnTheDiagonalIsPivoted() {
        String model = "x' = x + y\ny' = x\nx(0) = 1\ny(0) = 2";
        assertThat(simulate(model, Stepping.of(Scheme.IMPLICIT_EULER), "x", 1)).isCloseTo(-3, within(1e-13));
    }

    @Test
    void failuresNameTheFormulaAndTheTime() {
        assertThatThrownBy(
                        () -> simulate("x' = -1\nx(0) = 2\nq = log(x)\ny' = q\ny(0) = 0", Stepping.defaults(), "y", 3))
                .isInstanceOf(ModelFailureException.class)
                .hasMessageContainingAll("model:3", "q = log(x)", "t = 2");
        assertThatThrownBy(() -> simulate("y' = y^2\ny(0) = 1", Stepping.defaults(), "y", 3))
                .isInstanceOf(ModelFailureException.class)
                .hasMessageContainingAll("model:1", "blows up", "t = 1");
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
}
