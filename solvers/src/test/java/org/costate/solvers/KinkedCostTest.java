package org.costate.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Map;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.core.Problem;
import org.costate.symbolic.Formulas;
import org.junit.jupiter.api.Test;

class KinkedCostTest {
    /** A broken line whose corner is drawn to one of the samples, by a sample there that lies beyond it. */
    @Test
    void aMinimumOnAKinkIsFoundAndBelieved() {
        double[] x = {0, 1, 2, 3, 4, 5, 6, 7, 8};
        double[] y = {0.02, -0.03, 0.01, 0.04, -0.4, 1.02, 1.97, 3.03, 3.99};
        Model model = Formulas.compile("parameter a = 0.3, b = 2, c = 2.6\ninput x\nobserve y = a + b*max(0, x - c)");
        Problem problem = Problem.of(model, Dataset.of(Map.of("x", x, "y", y)));
        Fit fit = new LevenbergMarquardt().solve(problem);
        Fit onTheKink = new LevenbergMarquardt().solve(problem.withFixed("c", 4));
        assertThat(fit.status()).isEqualTo(Status.CONVERGED);
        assertThat(fit.message()).contains("kink");
        assertThat(fit.estimate("c").value()).isCloseTo(4, within(1e-6));
        assertThat(fit.cost()).isCloseTo(onTheKink.cost(), withinPercentage(1e-4));
    }

    @Test
    void theEdgeOfAJumpIsNoKink() {
        Model model = Formulas.compile("parameter a = 0\ninput x\nobserve y = x*if(a < 1, a, -50 - a^2)");
        Dataset data = Dataset.of(Map.of("x", new double[] {1, 2, 3}, "y", new double[] {1.4, 3.1, 4.4}));
        assertThat(new LevenbergMarquardt().solve(Problem.of(model, data)).status())
                .isEqualTo(Status.STALLED);
    }
}
