package org.costate.estimation.internal.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.costate.estimation.Tables.model;
import static org.costate.estimation.Tables.table;

import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.costate.core.Dataset;
import org.costate.core.Problem;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.estimation.internal.objective.Objective;
import org.costate.estimation.internal.objective.Vectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SteadyStartsTest {

    /** The rest is (a + basal)/k, and from there x relaxes to (a + L)/k. */
    private static final String MODEL =
            "parameter k = 2; parameter a = 3%s; constant L: per experiment; constant basal: per experiment;"
                    + " x' = a + L - k*x; x(0) = 0; start steady with L = basal; observe x";

    private static final double[] BASALS = {1, 1, 1, 4, 4, 0};

    private static Problem problem(String option) {
        Map<String, Dataset> experiments = new TreeMap<>();
        for (int i = 0; i < BASALS.length; i++) {
            experiments.put("E" + i, table("t x L basal; 0 0 %d %s; 0.5 0 %1$d %2$s".formatted(i, BASALS[i])));
        }
        return Problem.of(model(MODEL.formatted(option)), Dataset.ofExperiments(experiments));
    }

    private static double cost(double[] point) {
        double sum = 0;
        for (int i = 0; i < BASALS.length; i++) {
            double a = point[Math.min(1 + i, point.length - 1)];
            double rest = (a + BASALS[i]) / point[0];
            double later = rest + (i - BASALS[i]) / point[0] * -Math.expm1(-0.5 * point[0]);
            sum += (rest * rest + later * later) / 2;
        }
        return sum;
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ": per experiment"})
    void eachExperimentStartsAtItsOwnRestAtEveryPoint(String option) {
        Objective objective = new Objective(Formulation.behind(problem(option)));
        Random random = new Random(1);
        for (int trial = 0; trial < 3; trial++) {
            double[] point = random.doubles(objective.size(), 1, 3).toArray();
            assertThat(objective.evaluate(point)).isCloseTo(cost(point), within(1e-9));
            double[] gradient = new double[point.length];
            objective.multiplyTransposed(objective.residuals(), gradient);
            double[][] columns = new double[point.length][objective.rows()];
            objective.jacobian(columns);
            for (int k = 0; k < point.length; k++) {
                double[] moved = point.clone();
                moved[k] += 1e-7;
                assertThat(gradient[k]).isCloseTo((cost(moved) - cost(point)) / 1e-7, within(1e-4));
                assertThat(Vectors.dot(columns[k], objective.residuals())).isCloseTo(gradient[k], within(1e-10));
            }
        }
    }

    @Test
    void onlyTheFirstUnderEachConditionRunsToRest() {
        Formulation problem = Formulation.behind(problem(""));
        Objective objective = new Objective(problem);
        objective.evaluate(problem.start());
        assertThat(objective.model().work())
                .extracting(counts -> counts.steps() > 10)
                .containsExactly(true, false, false, true, false, true);
    }
}
