package org.costate.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.costate.core.Dataset;
import org.costate.core.Problem;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.solvers.internal.search.ScaledObjective;
import org.costate.solvers.internal.search.SolverRun;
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
    void theDefaultFormsJacobiansOnceSweepsProveDearer() {
        int runs = 55;
        double[] run = IntStream.range(0, 5 * runs).mapToDouble(i -> i / 5).toArray();
        double[] times =
                IntStream.range(0, run.length).mapToDouble(i -> 1 + i % 5).toArray();
        double[] values = IntStream.range(0, run.length)
                .mapToDouble(i -> 5 / (1 + (9 + run[i]) * Math.exp(-(0.5 + run[i] / 50) * times[i])))
                .toArray();
        Problem problem = Models.problem(
                "parameter r = 1 in [0, 9]: per experiment\ny' = r*y*(1 - y/5)\ny(0) = 0.3 in [0, 1]: per experiment\nobserve y",
                Dataset.of(Map.of("run", run, "t", times, "y", values)).groupedBy("run"));
        Fit fit = Solver.automatic().solve(problem, Control.defaults().withThreads(1));
        assertThat(fit.method()).isEqualTo("lm");
        assertThat(fit.effort().sweeps()).isBetween(1L, 100L);
        assertThat(fit.converged()).as(fit.message()).isTrue();
        assertThat(fit.values().get("r@50")).isCloseTo(1.5, withinPercentage(1e-3));
        assertThat(Solver.automatic()
                        .solve(problem, Control.defaults().withThreads(3))
                        .history())
                .isEqualTo(fit.history());
    }

    /** At the optimum, all the curvature along a − b is what JᵀJ leaves out. */
    @Test
    void curvatureThatTheJacobianCannotSeeIsLearned() {
        Problem problem = Models.problem(
                "parameter a = 2, b = 1\nobserve y = choose(t, a + b, (a - b)^2 + 1, 3*(a - b)^2 + 2)",
                Dataset.of(Map.of("t", new double[] {1, 2, 3}, "y", new double[] {1, 0, 0})));
        Fit fit = new LevenbergMarquardt().solve(Formulation.behind(problem).asCandidate());
        assertThat(fit.problem().start()).containsExactly(new double[] {0.5, 0.5}, within(1e-6));
        assertThat(fit.effort().evaluations()).isLessThan(25);
    }

    @Test
    void aTrialPointThatTakesFarMoreStepsIsRejected() {
        Formulation problem = Formulation.behind(
                Models.problem("parameter w = 1\nx' = w*sin(y)\ny' = -w*x\nx(0) = 1\ny(0) = 0\nobserve y", GROWTH));
        ScaledObjective objective = new ScaledObjective(problem, SolverRun.until(() -> false));
        objective.begin(new double[] {1}, objective.evaluate(new double[] {1}));
        assertThat(objective.tryEvaluate(new double[] {10})).isFinite();
        assertThat(objective.tryEvaluate(new double[] {1000})).isInfinite();
        assertThat(objective.evaluate(new double[] {1000})).isFinite();
    }

    @Test
    void aScaleAndANoiseLevelOfTheWrongSizeCostNoRuns() {
        String model = LOGISTIC.replace("parameter K = 3 in [0.1, 9]", "constant K = 5")
                .replace("observe y", "y(0) = 0.1\nobserve y = c*y: sd s");
        Fit near = Solver.automatic()
                .solve(Models.problem(model + "parameter c = 1 in [1e-9, 1e9], s = 0.05 in [1e-9, 1e9]", GROWTH));
        Fit far = Solver.automatic()
                .solve(Models.problem(model + "parameter c = 1e-8 in [1e-9, 1e9], s = 1e8 in [1e-9, 1e9]", GROWTH));
        assertThat(far.converged()).as(far.message()).isTrue();
        assertThat(far.problem().start()).containsExactly(near.problem().start(), within(1e-6));
        assertThat(far.values().get("c")).isCloseTo(1, within(0.02));
        assertThat(far.effort().evaluations()).isLessThanOrEqualTo(near.effort().evaluations() + 1);
    }

    /** Each line has its own rows, so most blocks of the tall Jacobian's columns are zero. The last has one point. */
    @Test
    void aTallJacobianIsFactoredInBlocksToTheSameLines() {
        int rows = 3001;
        double[] times = IntStream.range(0, rows).mapToDouble(i -> i % 750).toArray();
        double[] values = IntStream.range(0, rows)
                .mapToDouble(i -> i / 750 + 0.01 * times[i] + (i % 3 == 1 ? -2 : 1))
                .toArray();
        Dataset lines = Dataset.of(
                Map.of("run", IntStream.range(0, rows).mapToDouble(i -> i / 750).toArray(), "t", times, "y", values));
        Fit fit = new LevenbergMarquardt()
                .solve(Models.problem(
                        "parameter b = 1\nparameter a = 1: per experiment\nobserve y = a + b*t",
                        lines.groupedBy("run")));
        double spread = 4 * 750 * (750 * 750 - 1) / 12.0;
        assertThat(fit.values().get("b")).isCloseTo(0.01, within(1e-10));
        assertThat(fit.values().get("a@3")).isCloseTo(3, within(1e-8));
        assertThat(fit.values().get("a@4")).isCloseTo(5, within(1e-8));
        assertThat(fit.estimate("b").standardError())
                .isCloseTo(Math.sqrt(6000.0 / (rows - 6) / spread), withinPercentage(1e-6));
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
