package org.costate.ode.internal.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.costate.ode.internal.scheme.SteppedModel.step;

import java.util.Random;
import org.costate.ode.internal.dynamics.Directions;
import org.costate.ode.internal.scheme.SteppedModel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The exact scheme's step against closed forms, from far within the reach of the series to far beyond it. */
class ExponentialTest {
    private static ExactStepper stepper(String equations, double k, double... tabulated) {
        SteppedModel model = SteppedModel.of("parameter k\nx(0) = 0\ny(0) = 0\n" + equations, k);
        LinearSystem system = LinearSystem.of(model.dynamics()).orElseThrow();
        return new ExactStepper(system, new StepLengths(tabulated), model.context(), model.rates());
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-9, 0.01, 0.37, 1, 9.5})
    void rotatesAndDifferentiatesWithOrWithoutATableNearby(double h) {
        double cos = Math.cos(3 * h);
        double sin = Math.sin(3 * h);
        for (double[] tabulated : new double[][] {{}, {h}, {1.003 * h}}) {
            ExactStepper stepper = stepper("x' = -k*y\ny' = k*x", 3, tabulated);
            assertThat(step(stepper, 0, h, 1, 0)).containsExactly(new double[] {cos, sin}, within(2e-14));
            double[] record = new double[stepper.recordLength()];
            stepper.save(record, 0);
            step(stepper, 1, 1.3, 5, 6);
            stepper.restore(0, h, record, 0);

            double[] tangent = new double[2];
            double[] shift = new double[2];
            double[] gradient = new double[1];
            stepper.beginSweep();
            stepper.tangent(tangent, Directions.each(1, 0));
            stepper.shift(1, 3, shift);
            stepper.adjoint(new double[] {2, 1}, gradient);
            stepper.finishAdjoint(gradient);
            assertThat(tangent).containsExactly(new double[] {-h * sin, h * cos}, within(2e-13));
            assertThat(shift).containsExactly(new double[] {-6 * sin, 6 * cos}, within(2e-13));
            assertThat(gradient[0]).isCloseTo(h * (cos - 2 * sin), within(4e-13));
        }
    }

    @Test
    void takesAMatrixWithNoBasisOfEigenvectors() {
        assertThat(step(stepper("x' = -k*x + 1e4*y\ny' = -k*y", 2), 0, 3, 0, 1)[0])
                .isCloseTo(3e4 * Math.exp(-6), withinPercentage(1e-10));
    }

    @Test
    void keepsASlowModeBesideOneThatIsFasterBy1e15() {
        assertThat(step(stepper("x' = -1e12*(x - y)\ny' = -k*y", 1e-3), 0, 7, 0, 1))
                .containsExactly(new double[] {Math.exp(-7e-3), Math.exp(-7e-3)}, within(1e-14));
    }

    @Test
    void integratesAPolynomialForcingWhereTheMatrixIsZero() {
        assertThat(step(stepper("x' = k*t^5\ny' = t", 6), 1, 2, 0, 0))
                .containsExactly(new double[] {63, 1.5}, within(1e-12));
    }

    @Test
    void thePlanAloneGivesTheExponentialOfANumber() {
        Random random = new Random(0);
        for (int trial = 0; trial < 1000; trial++) {
            double rate = -Math.pow(10, random.nextDouble(-200, 200));
            double length = Math.pow(10, random.nextDouble(-20, 20)) / (trial % 2 == 0 ? -rate : 1);
            ScalingAndSquaring plan = ScalingAndSquaring.of(-rate, length, 0);
            double change = 0;
            for (int operation = 0; operation < plan.operations(); operation++) {
                change =
                        operation < plan.terms() ? plan.factor(operation) * rate * (1 + change) : change * (2 + change);
            }
            assertThat(change).isCloseTo(Math.expm1(rate * length), withinPercentage(1e-12));
        }
    }
}
