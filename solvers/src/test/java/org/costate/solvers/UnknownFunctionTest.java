package org.costate.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.costate.core.Problem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class UnknownFunctionTest {
    static Stream<Solver> solvers() {
        return Stream.of(
                new Quasilinearization(),
                new Bfgs(),
                new GradientDescent(),
                new Evolution(),
                new Hybrid(),
                new Multistart(3));
    }

    @ParameterizedTest
    @MethodSource("solvers")
    void everySolverChoosesTheSameWeightAndFunction(Solver solver) {
        Problem problem = Models.source("parameter a(t) = 1 in [0, 9]: knots 6, penalty h1 auto", "observe y", 30, 0.2);
        Fit expected = new LevenbergMarquardt().solve(problem);
        Fit fit = solver.solve(problem);
        assertThat(fit.converged()).as(fit.message()).isTrue();
        assertThat(fit.functions().get(0).penaltyWeights().get("h1"))
                .isCloseTo(expected.functions().get(0).penaltyWeights().get("h1"), withinPercentage(0.1));
        assertThat(fit.problem().start()).containsExactly(expected.problem().start(), within(1e-3));
        assertThat(fit.estimate("a[6]").atBound()).isTrue();
    }

    @Test
    void crossValidationComesNearTheBestWeight() {
        ToDoubleFunction<String> error = weight -> Models.sourceError(Solver.automatic()
                .solve(Models.source("parameter a(t) = 1: knots 41, penalty h2 " + weight, "observe y", 101, 0.05)));
        double best = Stream.of("1e-5", "1e-4", "1e-3", "1e-2", "0.1", "1")
                .mapToDouble(error)
                .min()
                .orElseThrow();
        assertThat(error.applyAsDouble("auto")).isLessThan(1.5 * best);
        assertThat(error.applyAsDouble("1e-8")).isGreaterThan(3 * best);
    }

    @Test
    void withAStatedNoiseTheResidualsAreLeftAsLargeAsIt() {
        Fit fit = Solver.automatic()
                .solve(Models.source("parameter a(t) = 1: knots 41, penalty h1 auto", "observe y: sd 0.05", 101, 0.05));
        assertThat(fit.sumOfSquares()).isCloseTo(101, withinPercentage(2));
    }

    @Test
    void aNoiseThatCannotBeMetFallsBackWithAWarning() {
        Fit fit = Solver.automatic()
                .solve(Models.source(
                        "parameter a(t) = 1: knots 21, penalty h1 auto", "observe y: sd 0.005", 101, 0.05));
        assertThat(Boxes.codes(fit)).contains("penalty-weight", "noise-mismatch");
        assertThat(Models.sourceError(fit)).isLessThan(0.2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"= 1: penalty h1 0.01", "= 3 in [2.5, 8]: penalty h2 0.01, penalty l2 1e-4"})
    void manyKnotsAreSolvedWithoutAJacobianToTheSameOptimum(String declaration) {
        Problem problem = Models.source("parameter a(t) " + declaration, "observe y", 130, 0.05);
        Fit fit = Solver.automatic().solve(problem);
        assertThat(fit.method()).isEqualTo("quasilinear");
        assertThat(fit.converged()).as(fit.message()).isTrue();
        assertThat(fit.effort().jacobians()).isZero();
        assertThat(fit.problem().start())
                .containsExactly(
                        new LevenbergMarquardt().solve(problem).problem().start(), within(1e-5));
    }
}
