package org.costate.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.Stream;
import org.costate.core.ModelFailureException;
import org.costate.core.Parameter;
import org.costate.core.Problem;
import org.costate.estimation.internal.objective.Formulation;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class GlobalSolversTest {
    private static final Boxes.Shape WAVE = (p, x) -> Math.exp(-p[1] * x) * Math.cos(p[0] * x);
    private static final Problem MANY_MINIMA = Boxes.simulated(
            List.of(Parameter.of("w", 1, 0.5, 12), Parameter.of("d", 0.03, 0, 0.1)), WAVE, 0.02, 7.3, 0.05);

    static Stream<Named<Solver>> global() {
        return Stream.of(
                Named.of("evolution", new Evolution()),
                Named.of("hybrid", new Hybrid()),
                Named.of("classic hybrid", new Hybrid(Evolution.classic().withSpread(0.5))),
                Named.of("multistart", new Multistart(60)));
    }

    @ParameterizedTest
    @MethodSource("global")
    void findWhatALocalFitMissesAlikeOnAnyNumberOfThreads(Solver solver) {
        assertThat(new LevenbergMarquardt()
                        .solve(Formulation.behind(MANY_MINIMA).asSingleStart())
                        .cost())
                .isGreaterThan(1);
        Fit one = solver.solve(MANY_MINIMA, Control.defaults().withSeed(5).withThreads(1));
        Fit three = solver.solve(MANY_MINIMA, Control.defaults().withSeed(5).withThreads(3));
        assertThat(one.converged()).as(one.message()).isTrue();
        assertThat(one.values().get("w")).isCloseTo(7.3, within(0.01));
        assertThat(three.values()).isEqualTo(one.values());
        assertThat(three.history()).isEqualTo(one.history());
        assertThat(three.effort()).isEqualTo(one.effort());
    }

    @Test
    void aMultistartCountsTheStartsAtEachOptimum() {
        // Two wells at x = -1 and x = 1, of which the second residual favours the right one.
        Problem wells = Boxes.residuals(
                List.of(Parameter.of("x", -1.5, -2, 2)), 2, (p, i) -> i == 1 ? p[0] * p[0] - 1 : 0.1 * (p[0] - 1.1));
        Fit fit = new Multistart(21).solve(wells);
        assertThat(fit.optima()).hasSize(2);
        assertThat(fit.optima().get(0).values().get("x")).isCloseTo(1, within(0.01));
        assertThat(fit.optima().get(0).starts()).isBetween(9, 12);
        assertThat(fit.optima().get(0).starts() + fit.optima().get(1).starts()).isEqualTo(21);
        assertThat(Boxes.codes(fit)).doesNotContain("optimum-found-once");
    }

    @Test
    void aMultistartCanLeaveOutTheProblemsOwnStart() {
        Problem solved = MANY_MINIMA.withStart("w", 7.3);
        Solver brief = new LevenbergMarquardt();
        assertThat(new Multistart(2, brief).solve(solved).values().get("w")).isCloseTo(7.3, within(0.01));
        Fit drawn = new Multistart(2, brief).withoutOwnStart().solve(solved);
        assertThat(drawn.cost()).isGreaterThan(1);
        assertThat(drawn.optima().stream().mapToInt(Optimum::starts).sum()).isEqualTo(2);
    }

    @Test
    void aTargetEndsAMultistartAtTheSameStartOnAnyNumberOfThreads() {
        Solver solver = new Multistart(300).withTargetCost(1);
        Fit one = solver.solve(MANY_MINIMA, Control.defaults().withThreads(1));
        Fit three = solver.solve(MANY_MINIMA, Control.defaults().withThreads(3));
        assertThat(one.status()).isEqualTo(Status.TARGET_REACHED);
        assertThat(one.cost()).isLessThan(1);
        assertThat(one.optima().stream().mapToInt(Optimum::starts).sum()).isLessThan(100);
        assertThat(three.message()).isEqualTo(one.message());
        assertThat(three.optima()).isEqualTo(one.optima());
    }

    @Test
    void anOptimumFoundOnceIsDoubted() {
        Fit fit = new Multistart(2).solve(MANY_MINIMA.withStart("w", 7.3));
        assertThat(Boxes.codes(fit)).contains("optimum-found-once");
    }

    @Test
    void anEquallyGoodOptimumElsewhereIsNamed() {
        Problem mirrored = Boxes.simulated(List.of(Parameter.of("a", 1, -3, 3)), (p, x) -> p[0] * p[0] * x, 0.1, 2);
        assertThat(Boxes.message(new Multistart(10).solve(mirrored), "several-optima"))
                .contains("values of a");
    }

    @Test
    void anInfiniteRangeIsSearchedAroundTheStartWithAWarning() {
        Fit fit = new Evolution().solve(Boxes.simulated(Boxes.starts(1, 1), (p, x) -> p[0] + p[1] * x, 0.1, 30, -2));
        assertThat(fit.converged()).as(fit.message()).isTrue();
        assertThat(fit.values().get("p1")).isCloseTo(30, within(0.1));
        assertThat(Boxes.message(fit, "search-range")).contains("p1 in [-9, 11]");
    }

    @Test
    void evolutionFindsAnOptimumOnABound() {
        Fit fit = new Evolution()
                .solve(Boxes.simulated(
                        List.of(Parameter.between("a", 0, 10), Parameter.between("b", 0, 1)),
                        (p, x) -> p[0] + p[1] * x,
                        0.1,
                        5,
                        -0.2));
        assertThat(fit.converged()).as(fit.message()).isTrue();
        assertThat(fit.estimate("b").atBound()).isTrue();
    }

    @Test
    void theClassicSearchStopsAtItsTargetOrItsLastGeneration() {
        Fit reached = Evolution.classic().withSpread(0.5).withTargetCost(0.5).solve(MANY_MINIMA);
        assertThat(reached.status()).isEqualTo(Status.TARGET_REACHED);
        assertThat(reached.cost()).isLessThanOrEqualTo(0.5);
        Fit spent = Evolution.classic().withChildren(7).withGenerations(3).solve(MANY_MINIMA);
        assertThat(spent.status()).isEqualTo(Status.ITERATION_LIMIT);
        assertThat(spent.iterations()).isEqualTo(3);
        assertThat(spent.effort().evaluations()).isBetween(1 + 3 * 7L, 2 + 3 * 7L);
    }

    @Test
    void aFailingStartIsNoObstacleButAModelThatAlwaysFailsIs() {
        List<Parameter> range = List.of(Parameter.of("x", -1, -2, 9));
        Problem root = Boxes.residuals(range, 2, (p, i) -> Math.sqrt(p[0]) - i);
        assertThat(new Hybrid().solve(root).values().get("x")).isCloseTo(2.25, within(1e-6));
        assertThat(new Multistart(12).solve(root).message()).contains("the model failed at");
        assertThatThrownBy(() -> new Hybrid().solve(Boxes.residuals(range, 1, (p, i) -> Double.NaN)))
                .isInstanceOf(ModelFailureException.class)
                .hasMessageContaining("fails at all");
    }
}
