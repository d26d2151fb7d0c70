package org.costate.estimation.internal.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.costate.estimation.Tables.model;
import static org.costate.estimation.Tables.table;

import java.util.Map;
import java.util.TreeMap;
import org.costate.core.Dataset;
import org.costate.core.Linearization;
import org.costate.core.Model;
import org.costate.core.Problem;
import org.costate.core.Simulation;
import org.costate.core.Stepping;
import org.junit.jupiter.api.Test;

class DifferingExperimentsTest {
    private static Dataset two(String first, String second) {
        return Dataset.ofExperiments(new TreeMap<>(Map.of("A", table(first), "B", table(second))));
    }

    @Test
    void chooseCountsFromOneAndStaysWithinItsList() {
        Model model = model("input n; observe y = choose(n, 10, 20, 30)");
        assertThat(Simulation.of(model, table("n; 0; 1; 2; 2.5; 3; 9")).series("y"))
                .containsExactly(10, 10, 20, 20, 30, 30);
    }

    @Test
    void anExperimentUsesWhatItsConstantsChooseAndWhatItMeasures() {
        Model model = model(
                "parameter a = 1, b = 2, c = 3, s = 4, w = 5; constant n: per experiment; "
                        + "x' = choose(n, a, b, c) - x; x(0) = 0; start steady if n == 1 with n = 3; observe x; observe y = s*x: sd w");
        Dataset data = two("t n x; 1 1 0", "t n y; 1 2 0");
        ModelResidualSource source = ModelResidualSource.of(model, data, Stepping.defaults());
        int[] all = {0, 1, 2, 3, 4};
        assertThat(UsedSlots.among(all, source.plans().get(0))).containsExactly(0, 2);
        assertThat(UsedSlots.among(all, source.plans().get(1))).containsExactly(1, 3, 4);

        // A relaxes from c to a, and B from 0 to b.
        double left = Math.exp(-1);
        double x = 1 + 2 * left;
        double y = 4 * 2 * (1 - left) / 5;
        Problem problem = Problem.of(model, data);
        Linearization linear = problem.linearize(problem.start());
        assertThat(linear.residuals()).startsWith(new double[] {x, y}, within(1e-6));
        assertThat(linear.gradient())
                .containsExactly(
                        new double[] {x * (1 - left), y * y / 2, x * left, y * y / 4, (1 - y * y) / 5}, within(1e-6));
    }

    @Test
    void eachExperimentMayBeginAtItsOwnInstant() {
        Model model = model("parameter k = 2; constant t0: per experiment; x' = k; x(t0) = 1; observe x");
        Problem problem = Problem.of(model, two("t t0 x; 5 -1 0", "t t0 x; 5 3 0"));
        assertThat(problem.linearize(problem.start()).residuals()).containsExactly(new double[] {13, 5}, within(1e-9));
    }

    @Test
    void anEventThatRunsInitiallyDoesNotRunAgainAfterASteadyStart() {
        Model model = model("x' = -x; x(0) = 1; n(0) = 0; when x < 2, initially: n += 1; start steady");
        assertThat(Simulation.of(model, Dataset.empty(), Stepping.defaults(), 0, 1)
                        .series("n"))
                .containsExactly(1, 1);
    }
}
