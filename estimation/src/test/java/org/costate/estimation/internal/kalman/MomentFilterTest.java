package org.costate.estimation.internal.kalman;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Problem;
import org.costate.core.Scheme;
import org.costate.core.Stepping;
import org.costate.language.internal.Language;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MomentFilterTest {
    private static final Stepping TIGHT = Stepping.defaults().withTolerance(1e-11);

    private static Problem problem(String lines, Dataset data, Stepping stepping) {
        return Problem.of(Language.compile(lines.replace(';', '\n')), data, stepping);
    }

    private static double cost(String lines, Dataset data) {
        Problem problem = problem(lines, data, TIGHT);
        return problem.cost(problem.start());
    }

    /** Returns the joint density's cost for a scalar whose flow from s to t multiplies by g(t)/g(s), seen with an sd of 0.3. */
    private static double jointCost(
            double[] times, double[] measured, DoubleUnaryOperator flow, DoubleUnaryOperator variance) {
        RealMatrix covariance = MatrixUtils.createRealMatrix(times.length, times.length);
        double[] errors = new double[times.length];
        for (int i = 0; i < times.length; i++) {
            errors[i] = measured[i] - 2 * flow.applyAsDouble(times[i]);
            for (int j = 0; j < times.length; j++) {
                double earlier = Math.min(times[i], times[j]);
                double carried = flow.applyAsDouble(Math.max(times[i], times[j])) / flow.applyAsDouble(earlier);
                covariance.setEntry(i, j, variance.applyAsDouble(earlier) * carried + (i == j ? 0.09 : 0));
            }
        }
        return LinearFilterTest.jointCost(errors, covariance);
    }

    private static double[] instants() {
        return new double[] {0, 0.4, 0.4, 0.4, 1.1, 1.5, 2.5, 2.5, 3, 4.2};
    }

    private static double[] values(long seed) {
        return new Random(seed).doubles(instants().length, 0.5, 2).toArray();
    }

    private static Dataset data(long seed) {
        double[] second = values(seed + 1);
        second[4] = Double.NaN;
        return Dataset.of(Map.of(
                "t",
                instants(),
                "y",
                values(seed),
                "z",
                second,
                "u",
                Arrays.stream(instants()).map(Math::cos).toArray()));
    }

    /** The flow is (1 + t)⁻², and the variance ∫ flow(t)²/flow(s)² q(s)² ds with q = 0.5(1 + s). */
    @Test
    void aCoefficientAndANoiseThatVaryInTimeGiveTheJointDensity() {
        double expected = jointCost(
                instants(),
                values(1),
                t -> Math.pow(1 + t, -2),
                t -> (0.16 + 0.25 * (Math.pow(1 + t, 7) - 1) / 7) / Math.pow(1 + t, 4));
        assertThat(cost(
                        "parameter k = 2;x' = -k*x/(1 + t): noise 0.5*(1 + t);x(0) = 2: sd 0.4;observe y = x: sd 0.3",
                        data(1)))
                .isCloseTo(expected, within(1e-8));
    }

    @Test
    void anEventScalesTheCovarianceToo() {
        double expected =
                jointCost(instants(), values(1), t -> t < 1.5 ? 1 : 0.5, t -> t < 1.5 ? t : 1.5 / 4 + t - 1.5);
        assertThat(cost("parameter q = 1;x' = 0: noise q;x(0) = 2;at 1.5: x = x/2;observe y = x: sd 0.3", data(1)))
                .isCloseTo(expected, within(1e-9));
    }

    @Test
    void aSteadyStartHasTheStationaryVariance() {
        String rest = ";parameter k = 0.5;x' = k*(2 - x): noise 0.7;observe y = x: sd 0.3";
        assertThat(cost("start steady;x(0) = 0" + rest, data(1)))
                .isCloseTo(cost("x(0) = 2: sd 0.7" + rest, data(1)), within(1e-7));
    }

    @Test
    void aDoseMovesTheMeanAlone() {
        String rest = ";parameter k = 0.5;x' = -k*x: noise 0.7;x(0) = 2;observe y = x: sd 0.3";
        Dataset dosed = Dataset.of(Map.of(
                "t", new double[] {0, 1, 2, 3}, "y", new double[] {2, Double.NaN, 4, 1}, "AMT", new double[] {0, 5, 0, 0
                }));
        String shifted = rest.replace("y = x", "y = x + if(t > 1, 5*exp(k*(1 - t)), 0)");
        assertThat(cost("dose AMT into x" + rest, dosed)).isCloseTo(cost(shifted, dosed), within(1e-9));
    }

    /** The value is that of a textbook filter in SciPy, which takes the measurements of an instant in one joint update. */
    @Test
    void aNonlinearModelAgreesWithAnotherExtendedFilter() {
        Dataset data = Dataset.of(Map.of(
                "t",
                new double[] {0.5, 1, 1, 2, 3.5},
                "y",
                new double[] {1.9, 1.2, 1.4, Double.NaN, 0.6},
                "z",
                new double[] {1.6, 2.4, 2.1, 1.2, 0.3}));
        String model =
                "parameter a = 0.8;p' = p*(1 - a*q): noise 0.2*p;q' = q*(p - 1): noise 0.1;p(0) = 2: sd 0.3;q(0) = 1: sd 0.2;"
                        + "observe y = p: log, sd 0.2;observe z = p*q: sd 0.1 + 0.05*measured";
        assertThat(cost(model, data)).isCloseTo(-5.02506350064, within(1e-7));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "x' = -a*x^2 + u^2: noise q*x;v' = x - v|y = x*v: log, sd s|explicit",
                "x' = -a*sqrt(x) + 1: noise q;v' = 30*(x - v): noise 0.1|y = v: relative, sd s|stiff",
                "x' = -(a + u^2)*x: noise q*(1 + u^2);v' = x - v|y = x + v: sd s*(2 + u)|rk4",
                "x' = -a*x: noise q;v' = x - v;at a every 1.3: x = x*v + q|y = x: sd s|auto",
                "x' = -a*max(x, 1) + 1: noise q;v' = x - v;when u < a: v += 1|y = x: sd s|auto",
                "x' = delay(u, a) - x*v: noise q;v' = x - v|y = x: sd s|auto",
                "x' = a - x^3: noise q;v' = x - v;start steady|y = x: sd s|auto"
            })
    void adjointTangentsAndDifferencesAgree(String rates, String observation, String scheme) {
        String text = "parameter a = 0.7, q = 0.3, s = 0.2, e = 0.25;input u;" + rates
                + ";x(0) = 1 + a: sd e;v(0) = 1;observe " + observation + ";observe z = v^2: sd e";
        // So little memory makes the sweeps repeat the run from checkpoints.
        Stepping stepping = Stepping.of(Scheme.valueOf(scheme.toUpperCase(Locale.ROOT)))
                .withTolerance(TIGHT.tolerance())
                .withMemoryBudget(20_000);
        Dataset data = Dataset.ofExperiments(Map.of("A", data(3), "B", data(5)));
        Gradients.assertAgree(problem(text, data, scheme.equals("rk4") ? stepping.withStep(0.1) : stepping), 1e-4);
    }

    @Test
    void theEndStateIsTheFiltersEstimate() {
        Problem problem = problem(
                "parameter q = 1;x' = 0: noise q*t;x(0) = 0;observe x: sd 2",
                Dataset.of(Map.of("t", new double[] {3}, "x", new double[] {8})),
                TIGHT);
        assertThat(EndState.of(problem, false).get(0).states().get("x")).isCloseTo(8 * 9 / (9 + 4.0), within(1e-9));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "x' = -k*x: noise 1;observe y = x|:4: a model with `noise` must say how far",
                "x' = -k*x: noise 1;when x < 0.5: x = 1;observe y = x: sd 1|:4: the Kalman filter cannot take an event on a condition",
                "x' = -k*delay(x, 1): noise 1;observe y = x: sd 1|:3: the Kalman filter cannot take the delay of a state",
                "algebraic w = 1;0 = w^3 + w - x;x' = -k*w: noise 1;observe y = x: sd 1|cannot take an algebraic equation"
            })
    void whatTheFilterCannotDoIsRefused(String lines, String message) {
        assertThatThrownBy(() -> problem("parameter k;x(0) = 1;" + lines, data(1), TIGHT))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }
}
