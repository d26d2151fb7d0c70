package org.costate.estimation.internal.objective;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.costate.estimation.Tables.model;
import static org.costate.estimation.Tables.table;

import java.util.Map;
import java.util.TreeMap;
import org.costate.core.Dataset;
import org.costate.core.Problem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InnerProblemTest {
    /** x = t. The line through the data is 1.5 + 2t, and misses each point by 0.5. */
    private static final String RAMP = "parameter k = 1; x' = k*(x + 1)/(t + 1); x(0) = 0; ";

    private static final Dataset LINE = table("t y; 0 2; 1 3; 2 5; 3 8");

    private static double[] solved(String text, Dataset data) {
        Formulation problem = Formulation.behind(Problem.of(model(text), data));
        Objective objective = new Objective(problem);
        double[] point = problem.start();
        double cost = new InnerProblem(problem, objective).solve(point, objective.evaluate(point));
        assertThat(cost).isCloseTo(problem.cost(point), within(1e-9));
        double[] gradient = new double[point.length];
        objective.multiplyTransposed(objective.residuals(), gradient);
        assertThat(gradient).containsExactly(problem.linearize(point).gradient(), within(1e-6));
        return point;
    }

    @ParameterizedTest
    @ValueSource(strings = {"1e-7", "1", "1e7"})
    void aScaleAnOffsetAndANoiseLevelAreThoseOfTheRegression(String start) {
        String each = " = " + start + " in [1e-8, 1e8]";
        double[] point =
                solved(RAMP + "parameter s" + each + ", b" + each + ", w" + each + "; observe y = b + s*x: sd w", LINE);
        assertThat(point).containsExactly(new double[] {1, 2, 1.5, 0.5}, within(3e-3));
    }

    @Test
    void aBoundHoldsOneAndMovesTheOther() {
        double[] point = solved(RAMP + "parameter s = 1, b = 0 in [0, 1]; observe y = b + s*x", LINE);
        assertThat(point).containsExactly(new double[] {1, (2 + 2 * 4 + 3 * 7) / 14.0, 1}, within(1e-3));
    }

    @Test
    void underALogarithmEachExperimentsScaleIsAGeometricMean() {
        Dataset two = Dataset.ofExperiments(
                new TreeMap<>(Map.of("A", table("t y; 0 1; 1 8"), "B", table("t y; 0 1e6; 1 18e6"))));
        double[] point = solved(RAMP + "parameter s = 1 in [0, inf]: per experiment; observe y = s*(x + 1): log", two);
        assertThat(point[1]).isCloseTo(2, withinPercentage(0.01));
        assertThat(point[2]).isCloseTo(3e6, withinPercentage(0.01));
    }

    @Test
    void whatMovesAStateOrEntersOtherThanLinearlyIsNotInner() {
        Problem problem = Problem.of(
                model("parameter k = 1, c = 1, d = 1, s = 1, h = 1, q = 1, w = 1; x' = -k*x; x(0) = c; at 1: x += d; "
                        + "observe y = k*c*d*s*q*q*x/(h + x): sd w"),
                LINE);
        assertThat(Formulation.behind(problem).source().innerParameters())
                .isEqualTo(Map.of(3, InnerScale.VALUE, 6, InnerScale.SQUARE));
    }
}
