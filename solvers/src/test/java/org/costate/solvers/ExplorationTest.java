package org.costate.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import java.util.stream.IntStream;
import org.costate.core.Problem;
import org.junit.jupiter.api.Test;

/** Multistarts on more unknowns than the starts can fill the ranges of. */
class ExplorationTest {
    private static final double[] TIMES =
            IntStream.range(0, 40).mapToDouble(i -> 0.01 * Math.pow(1.25, i)).toArray();

    /** Four decays, whose rates may lie anywhere in sixteen decades. Most values of a rate have no effect at all. */
    private static final Problem DECAYS = Models.problem(
            """
            parameter a[1..4] = 1 in [1e-8, 1e8]
            parameter k[1..4] = 1 in [1e-8, 1e8]
            observe y = a[1]*exp(-k[1]*t) + a[2]*exp(-k[2]*t) + a[3]*exp(-k[3]*t) + a[4]*exp(-k[4]*t): sd 0.001
            """,
            Models.data(
                    TIMES,
                    t -> Math.exp(-20 * t) + 2 * Math.exp(-3 * t) + Math.exp(-0.4 * t) + Math.exp(-0.05 * t),
                    0.001,
                    1));

    private static final Map<String, Double> TRUTH =
            Map.of("a[2]", 2.0, "k[1]", 20.0, "k[2]", 3.0, "k[3]", 0.4, "k[4]", 0.05);

    private static final double LEAST =
            new LevenbergMarquardt().solve(DECAYS.withStarts(TRUTH)).cost();

    @Test
    void fewDrawnStartsFindTheOptimumAlikeOnAnyNumberOfThreads() {
        Solver search = new Multistart(4).withoutOwnStart();
        Fit one = search.solve(DECAYS, Control.defaults().withThreads(1));
        Fit three = search.solve(DECAYS, Control.defaults().withThreads(3));
        assertThat(one.converged()).as(one.message()).isTrue();
        assertThat(one.cost()).isCloseTo(LEAST, within(1e-6));
        assertThat(one.optima().stream().mapToInt(Optimum::starts).sum()).isEqualTo(4);
        assertThat(three.values()).isEqualTo(one.values());
        assertThat(three.history()).isEqualTo(one.history());
        assertThat(three.effort()).isEqualTo(one.effort());
    }

    @Test
    void aTargetEndsTheSearchWithAnExactCost() {
        for (int seed = 0; seed < 5; seed++) {
            Fit fit = new Multistart(1000)
                    .withoutOwnStart()
                    .withTargetCost(LEAST + 1)
                    .solve(DECAYS, Control.defaults().withSeed(seed));
            assertThat(fit.status()).isEqualTo(Status.TARGET_REACHED);
            assertThat(fit.cost()).isEqualTo(DECAYS.cost(fit.problem().start())).isLessThan(LEAST + 1);
            assertThat(fit.effort().jacobians()).isLessThan(1500);
        }
    }

    /** This model runs through time, so scouts work at a loose tolerance. */
    @Test
    void aSearchThatIsStoppedIsNoWorseThanItsFinishedStarts() {
        Problem chain = Models.problem("""
parameter k[1..3] = 1 in [1e-3, 1e3], a = 1 in [1e-3, 1e3], b = 1 in [1e-3, 1e3], c = 1 in [1e-3, 1e3]
u' = -k[1]*u^2
v' = k[1]*u^2 - k[2]*v
y' = k[2]*v - k[3]*y
u(0) = a
v(0) = b
y(0) = c
observe y
""", Models.data(TIMES, t -> (1 + t) / (1 + t * t), 0.01, 1));
        int[] steps = {0};
        Control control = Control.defaults()
                .withThreads(1)
                .withListener(progress -> steps[0]++)
                .withCancellation(() -> steps[0] >= 300);
        Fit fit = new Multistart(50).withoutOwnStart().solve(chain, control);
        assertThat(fit.status()).isEqualTo(Status.CANCELLED);
        assertThat(fit.cost())
                .isCloseTo(chain.cost(fit.problem().start()), within(1e-9))
                .isLessThanOrEqualTo(fit.optima().get(0).cost());
    }

    @Test
    void theProblemsOwnStartIsNotPulledAway() {
        Fit fit = new Multistart(2).withTargetCost(LEAST + 1e-6).solve(DECAYS.withStarts(TRUTH));
        assertThat(fit.message()).startsWith("start 1 of 2 met the target cost");
        assertThat(fit.values().get("k[1]")).isCloseTo(20, within(0.5));
    }

    @Test
    void aCancelledSearchGivesTheTrueCostOfItsBestPoint() {
        int[] steps = {0};
        Control control = Control.defaults()
                .withThreads(1)
                .withListener(progress -> steps[0]++)
                .withCancellation(() -> steps[0] >= 3);
        Fit fit = new Multistart(50).withoutOwnStart().solve(DECAYS, control);
        assertThat(fit.status()).isEqualTo(Status.CANCELLED);
        assertThat(fit.cost()).isEqualTo(DECAYS.cost(fit.problem().start()));
    }
}
