package org.costate.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.costate.core.Dataset;
import org.costate.core.Problem;
import org.costate.solvers.internal.search.Workers;
import org.junit.jupiter.api.Test;

/** What saves time must not change an answer. */
class ShortcutsTest {
    private static final String LOGISTIC =
            "parameter r = 2 in [0, 9]\nparameter K = 3 in [0.1, 9]\ny' = r*y*(1 - y/K)\nobserve y\n";
    private static final Dataset GROWTH =
            Models.data(Boxes.grid(12, 12), t -> 5 / (1 + 49 * Math.exp(-0.8 * t)), 0.05, 1);

    @Test
    void aDescentThatBeginsLooselyEndsAtTheOptimumOfTheClosedForm() {
        Problem stepped = Models.problem(LOGISTIC + "y(0) = 0.1", GROWTH);
        Fit fit = new LevenbergMarquardt().solve(stepped);
        Fit closed = new LevenbergMarquardt()
                .solve(Models.problem(
                        "parameter r = 1\nparameter K = 4\nobserve y = K/(1 + (10*K - 1)*exp(-r*t))", GROWTH));
        assertThat(fit.values().get("r")).isCloseTo(closed.values().get("r"), withinPercentage(1e-4));
        assertThat(fit.cost()).isEqualTo(stepped.cost(fit.problem().start()));
        assertThat(fit.history()).endsWith(fit.cost());
    }

    @Test
    void aRunCancelledWhileLooseGivesTheTrueCost() {
        Problem problem = Models.problem(LOGISTIC + "y(0) = 0.1", GROWTH);
        List<Progress> seen = new ArrayList<>();
        Fit fit = new LevenbergMarquardt()
                .solve(problem, Control.defaults().withListener(seen::add).withCancellation(() -> !seen.isEmpty()));
        assertThat(fit.status()).isEqualTo(Status.CANCELLED);
        assertThat(fit.cost()).isEqualTo(problem.cost(fit.problem().start())).isLessThan(problem.cost(problem.start()));
    }

    /** At the optimum 0 of (x + 1)² + (0.9x² + x − 1)², Gauss-Newton gains a tenth of the distance at each step. */
    @Test
    void largeResidualsDoNotMakeTheDescentCrawl() {
        Fit fit = new LevenbergMarquardt()
                .solve(BlackBox.ofResiduals(Boxes.starts(2), 2, p ->
                                new double[] {p[0] + 1, 0.9 * p[0] * p[0] + p[0] - 1})
                        .problem());
        assertThat(fit.converged()).isTrue();
        assertThat(fit.values().get("p1")).isBetween(-1e-6, 1e-6);
        assertThat(fit.effort().jacobians()).isLessThan(40);
    }

    @Test
    void experimentsGiveTheSameBitsOnAnyNumberOfThreads() {
        int rows = 6000;
        Dataset runs = Dataset.of(Map.of(
                        "run", IntStream.range(0, rows).mapToDouble(i -> i % 3).toArray(),
                        "t",
                                IntStream.range(0, rows)
                                        .mapToDouble(i -> i / 500.0)
                                        .toArray(),
                        "y",
                                IntStream.range(0, rows)
                                        .mapToDouble(
                                                i -> 5 / (1 + (9 + i % 3) * Math.exp(-i / 600.0)) + 0.01 * Math.sin(i))
                                        .toArray()))
                .groupedBy("run");
        Problem problem = Models.problem(LOGISTIC + "y(0) = 0.3 in [0, 1]: per experiment", runs);
        for (Solver solver : List.of(new LevenbergMarquardt(), new Bfgs())) {
            Control few = Control.defaults().withIterationLimit(4);
            assertThat(solver.solve(problem, few.withThreads(3)).values())
                    .isEqualTo(solver.solve(problem, few.withThreads(1)).values());
        }
    }

    @Test
    void ofSeveralFailuresTheEarliestTasksIsThrown() {
        assertThatThrownBy(() -> Workers.forEach(4, 100, task -> {
                    if (task >= 7) {
                        throw new IllegalStateException("task " + task);
                    }
                }))
                .hasMessage("task 7");
    }
}
