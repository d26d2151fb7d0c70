package org.costate.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.costate.core.Dataset;
import org.costate.core.Problem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Fits under priors, against posteriors in closed form. */
class PriorTest {
    private static final Dataset DATA = Dataset.of(Map.of("y", new double[] {1, 3, 2, 2}));

    private static Fit fit(String model) {
        return new LevenbergMarquardt().solve(Models.problem(model, DATA));
    }

    @Test
    void everySolverFindsTheNormalPosterior() {
        // The precisions are 4 from the data and 16 from the prior.
        Problem problem =
                Models.problem("parameter m = 0 in [-9, 9]: prior normal(1, 0.25)\nobserve y = m: sd 1", DATA);
        for (Solver solver : List.of(
                new LevenbergMarquardt(),
                new Quasilinearization(),
                new Bfgs(),
                new GradientDescent(),
                new Evolution(),
                new Hybrid(),
                new ProfileLikelihood())) {
            Fit fit = solver.solve(problem);

            assertThat(fit.estimate("m").value()).as(fit.method()).isCloseTo(1.2, within(1e-3));
            assertThat(fit.estimate("m").upper95()).isCloseTo(1.2 + 1.96 / Math.sqrt(20), within(2e-3));
            assertThat(fit.logPrior()).isCloseTo(-0.32 - Math.log(0.25 * Math.sqrt(2 * Math.PI)), within(4e-3));
            assertThat(Boxes.message(fit, "prior-decides")).contains("m (80% of the information)");
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "normal(1, 2) | 1",
                "lognormal(1, 0.5) | 2.117000",
                "laplace(1, 2) | 1",
                "loglaplace(1, 0.5) | 2.718282",
                "loguniform(2, 9) | 2",
                "cauchy(1, 2) | 1",
                "gamma(3, 2) | 4",
                "exponential(2) | 0",
                "chisquare(9) | 7",
                "rayleigh(2) | 2"
            })
    void whatTheDataDoesNotSeeEndsAtTheModeOfItsPrior(String prior, double mode) {
        Fit fit = fit("parameter m = 0\nparameter q = 5: prior " + prior + "\nobserve y = m + 1e-12*q: sd 1");

        assertThat(fit.converged()).as(fit.message()).isTrue();
        assertThat(fit.values().get("q")).isCloseTo(mode, within(1e-4));
        assertThat(Boxes.codes(fit)).contains("prior-decides").doesNotContain("not-identifiable", "at-bound");
    }

    @Test
    void aPriorOnOneFactorDecidesTheOtherToo() {
        Fit fit = fit("parameter a = 1\nparameter b = 3: prior normal(2, 0.2)\nobserve y = a*b: sd 0.1");

        assertThat(fit.estimate("a").standardError()).isCloseTo(Math.hypot(0.1, 0.025), within(1e-6));
        assertThat(Boxes.message(fit, "prior-decides")).contains("a (94%", "b (100%");
    }

    @Test
    void aPriorThatOnlyPullsIsNoticedAndAWeakOneIsNot() {
        assertThat(Boxes.message(
                        fit("parameter m = 1: prior exponential(0.25)\nobserve y = m: sd 0.9"), "prior-decides"))
                .contains("moved by 1.8");
        assertThat(fit("parameter m = 1: prior normal(0, 10)\nobserve y = m: sd 1")
                        .warnings())
                .isEmpty();
    }

    @Test
    void eachExperimentsCopyHasThePrior() {
        Fit fit = new LevenbergMarquardt()
                .solve(Models.problem(
                        "parameter m = 1: per experiment, prior uniform(0, 5)\nobserve y = m: sd 1",
                        Dataset.ofExperiments(Map.of("A", DATA, "B", DATA))));

        assertThat(fit.logPrior()).isCloseTo(-2 * Math.log(5), within(1e-12));
    }
}
