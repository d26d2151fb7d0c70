package org.costate.results;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.core.Parameter;
import org.costate.core.Problem;
import org.costate.solvers.BlackBox;
import org.costate.solvers.Curve;
import org.costate.solvers.ProfileLikelihood;
import org.costate.solvers.Sampler;
import org.costate.solvers.Solver;
import org.junit.jupiter.api.Test;

/** A Java function has neither a model's text nor its experiments, which the pages otherwise draw on. */
class ReportTest {
    private static final double[] X =
            IntStream.range(0, 30).mapToDouble(i -> 0.5 * i).toArray();

    /** A line of slope 2 with a little scatter, and one reading far off it at 6.5. */
    private static final double[] Y = Arrays.stream(X)
            .map(x -> 2 * x + 0.01 * Math.sin(7 * x) + (x == 6.5 ? 1 : 0))
            .toArray();

    private static final Problem LINE = BlackBox.ofCurves(
                    List.of(Parameter.of("slope", 1)),
                    List.of(new Curve("force", X, Y)),
                    point -> List.of(new Curve(
                            "force", X, Arrays.stream(X).map(x -> point[0] * x).toArray())))
            .problem();

    @Test
    void theFitOfAFunctionHasItsChartsAndItsOutliers() {
        assertThat(Report.of(Solver.automatic().solve(LINE)).html()).contains("slope", "force", "Outlier in", ">6.5<");
    }

    @Test
    void soHaveItsProfilesAndItsPosterior() {
        assertThat(Report.of(new ProfileLikelihood().solve(LINE)).html()).contains("Profile likelihood", "slope");
        assertThat(Report.of(new Sampler().withDraws(50).withWarmUp(50).sample(LINE))
                        .html())
                .contains("slope", "noise_sd");
    }
}
