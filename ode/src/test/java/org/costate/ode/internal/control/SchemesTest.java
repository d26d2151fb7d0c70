package org.costate.ode.internal.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Random;
import org.costate.core.InputException;
import org.costate.core.ModelFailureException;
import org.costate.core.Scheme;
import org.costate.core.Stepping;
import org.costate.ode.Run;
import org.costate.ode.internal.scheme.RungeKutta;
import org.costate.ode.internal.scheme.SteppedModel;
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

    private static double simulate(String model, Stepping stepping, String name, double time) {
        return new Run(model, stepping, time).series(name)[0];
    }

    private static double observedOrder(Stepping stepping, double step) {
        double exact = 1 / (2 - Math.sin(1));
        double coarse = simulate(RICCATI, stepping.withStep(step), "y", 1) - exact;
        double fine = simulate(RICCATI, stepping.withStep(step / 2), "y", 1) - exact;
        return Math.log(coarse / fine) / Math.log(2);
    }

    /** Takes equal steps with an adaptive scheme's own stepper. */
    private static double tableauError(Scheme scheme, int steps) {
        SteppedModel model = SteppedModel.of(RICCATI);
        Stepper stepper = new RungeKutta(Tableau.of(scheme), model.dynamics(), model.context(), model.rates(), null);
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
        for (double tolerance : Run.values(1e-5, 1e-8, 1e-11)) {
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
        Run run = new Run(ROBERTSON, Stepping.defaults(), 40, 1e11);
        assertThat(run.series("a")[0]).isCloseTo(0.7158270687, within(1e-7));
        assertThat(run.series("a")[1]).isCloseTo(0.2083340149701255e-7, withinPercentage(0.1));
        assertThat(run.scheme()).isEqualTo(Scheme.STIFF);
    }

    @Test
    void autoFollowsStiffnessThatComesLate() {
        String model = "y' = -if(t < 5, 1, 1e7)*(y^3 - (2 + cos(t))^3) - sin(t)\ny(0) = 3";
        Run run = new Run(model, Stepping.defaults(), 20);
        assertThat(run.series("y")[0]).isCloseTo(2 + Math.cos(20), within(1e-7));
        assertThat(run.scheme()).isEqualTo(Scheme.STIFF);
    }

    @Test
    void autoStaysExplicitOnAnEasyModel() {
        Run run = new Run(RICCATI, Stepping.defaults(), 500);
        assertThat(run.series("y")[0]).isCloseTo(1 / (2 - Math.sin(500)), within(1e-4));
        assertThat(run.scheme()).isEqualTo(Scheme.EXPLICIT);
    }

    @Test
    void exactIsChosenForLinearModelsAndIsExact() {
        String model = "x' = v\nv' = -x + t^2\nx(0) = 1\nv(0) = 0";
        double[] times = new Random(1).doubles(300, 0, 40).sorted().toArray();
        Run run = new Run(model, Stepping.defaults(), times);
        assertThat(run.scheme()).isEqualTo(Scheme.EXACT);
        Run.assertClose(
                run.series("x"),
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
}
