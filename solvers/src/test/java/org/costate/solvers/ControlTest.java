package org.costate.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.costate.core.Parameter;
import org.costate.core.Problem;
import org.costate.core.Scheme;
import org.costate.core.Stepping;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.solvers.internal.search.Allowance;
import org.costate.solvers.internal.search.SearchResult;
import org.costate.solvers.internal.search.SolverRun;
import org.costate.solvers.internal.trust.FitResult;
import org.costate.symbolic.Formulas;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ControlTest {
    private static final List<Parameter> RANGES = List.of(Parameter.of("x", -1.2, -5, 5), Parameter.of("y", 1, -5, 5));

    private static double[] rosenbrock(double[] p) {
        return new double[] {10 * (p[1] - p[0] * p[0]), 1 - p[0], 0.1};
    }

    private static Problem valley() {
        return BlackBox.ofResiduals(RANGES, 3, ControlTest::rosenbrock).problem();
    }

    static Stream<Solver> solvers() {
        return Stream.of(
                new LevenbergMarquardt(),
                new Quasilinearization(),
                new Bfgs(),
                new GradientDescent(),
                new Evolution(),
                new Hybrid(),
                new Multistart(5),
                new ProfileLikelihood());
    }

    @ParameterizedTest
    @MethodSource("solvers")
    void cancellingKeepsTheBestPoint(Solver solver) {
        List<Progress> seen = Collections.synchronizedList(new ArrayList<>());
        double first = valley().cost(valley().start());
        // On several threads the first iterations may all be those of starts that are worse than the problem's own.
        Fit fit = solver.solve(
                valley(),
                Control.defaults()
                        .withListener(seen::add)
                        .withCancellation(() ->
                                seen.size() >= 3 && seen.get(seen.size() - 1).cost() < first));
        assertThat(fit.status()).isEqualTo(Status.CANCELLED);
        assertThat(seen.get(2).iterations()).isEqualTo(3);
        assertThat(fit.cost()).isLessThanOrEqualTo(seen.get(2).cost()).isLessThan(first);
        assertThat(valley().cost(fit.problem().start())).isEqualTo(fit.cost());
        assertThat(fit.estimate("x").standardError()).isNaN();
        assertThat(fit.isDiagnosed()).isFalse();
    }

    @ParameterizedTest
    @MethodSource("solvers")
    void noTimeAtAllStillGivesAPoint(Solver solver) {
        Fit fit = solver.solve(valley(), Control.defaults().withTimeLimit(Duration.ZERO));
        assertThat(fit.status()).isEqualTo(Status.TIME_LIMIT);
        assertThat(fit.sumOfSquares()).isCloseTo(2 * fit.cost(), withinPercentage(1e-10));
    }

    @Test
    void anInterruptedThreadCancelsAndStaysInterrupted() {
        Thread.currentThread().interrupt();
        Fit fit = new Multistart(8).solve(valley());
        double sumOfSquares = fit.sumOfSquares();
        assertThat(Thread.interrupted()).isTrue();
        assertThat(fit.status()).isEqualTo(Status.CANCELLED);
        assertThat(sumOfSquares).isPositive();
    }

    @Test
    void theHistoryFallsFromTheStartToTheResult() {
        Fit fit = new LevenbergMarquardt().solve(valley(), Control.defaults().withIterationLimit(2));
        assertThat(fit.status()).isEqualTo(Status.ITERATION_LIMIT);
        assertThat(fit.history())
                .hasSize(3)
                .startsWith(valley().cost(valley().start()))
                .endsWith(fit.cost());
    }

    @Test
    void aMultistartThatIsStoppedKeepsTheTableOfFinishedStarts() {
        AtomicInteger finished = new AtomicInteger();
        Solver counted = (problem, control) -> {
            Fit fit = new LevenbergMarquardt().solve(problem, control);
            finished.incrementAndGet();
            return fit;
        };
        Fit fit = new Multistart(50, counted)
                .solve(valley(), Control.defaults().withThreads(1).withCancellation(() -> finished.get() >= 7));
        assertThat(fit.status()).isEqualTo(Status.CANCELLED);
        assertThat(fit.message()).startsWith("7 of 50 starts finished");
        assertThat(fit.optima().stream().mapToInt(Optimum::starts).sum()).isEqualTo(7);
        assertThat(fit.optima().get(0).values().get("x")).isCloseTo(1, within(1e-6));
    }

    /** One run of this model takes a billion steps. */
    @Test
    void aTimeLimitEndsEvenTheFirstRunOfTheModel() {
        Problem endless = Problem.of(
                Formulas.compile("parameter k = 2\ny' = -k*y^2\ny(0) = 1\nobserve y"),
                Models.data(new double[] {0.5, 1}, t -> 1 / (1 + t), 0, 0),
                Stepping.of(Scheme.RK4).withStep(1e-9));
        Fit fit = Solver.automatic().solve(endless, Control.defaults().withTimeLimit(Duration.ZERO));
        assertThat(fit.status()).isEqualTo(Status.TIME_LIMIT);
        assertThat(fit.estimate("k").value()).isEqualTo(2);
        assertThat(fit.cost()).isNaN();
        assertThat(fit.series().get(0).rmse()).isNaN();
    }

    @Test
    void anExaminationWithNoTimeLeftKeepsTheOptimumAndSaysWhatIsMissing() {
        Fit whole = new LevenbergMarquardt().solve(valley());
        Formulation problem = Formulation.behind(whole.problem());
        Fit late = new FitResult(
                problem,
                SearchResult.of(whole),
                new SolverRun(Control.defaults()).journal("lm"),
                List.of(),
                Allowance.of(Duration.ZERO));
        assertThat(late.values()).isEqualTo(whole.values());
        assertThat(late.isDiagnosed()).isFalse();
        assertThat(late.estimate("x").standardError()).isNaN();
        assertThat(Boxes.codes(late)).containsExactly("not-diagnosed");
    }
}
