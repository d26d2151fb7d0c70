package org.costate.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import java.util.Random;
import org.costate.core.Dataset;
import org.costate.core.Linearization;
import org.costate.core.Problem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NoiseModelTest {
    private static final String DECAY =
            "parameter k = 1 in [0, 9]\ny' = -k*y\ny(0) = 2 in [0, 9]\nreport half_life = log(2)/k\nobserve y";
    private static final Dataset DATA = Models.data(Boxes.grid(30, 4), t -> 3 * Math.exp(-0.7 * t), 0.2, 1);

    private static Fit fit(String model, Dataset data) {
        return new LevenbergMarquardt().solve(Models.problem(model, data));
    }

    @ParameterizedTest
    @ValueSource(strings = {"s = 1", "s = 1e-4 in [0, inf]", "s = 500 in [1e-6, 1e3]"})
    void aFittedConstantDeviationHasItsClosedForm(String declaration) {
        Fit squares = fit(DECAY, DATA);
        Fit likelihood = fit(DECAY + ": sd s\nparameter " + declaration, DATA);
        double deviation = Math.sqrt(squares.sumOfSquares() / 30);
        assertThat(likelihood.converged()).as(likelihood.message()).isTrue();
        assertThat(likelihood.values().get("k")).isCloseTo(squares.values().get("k"), withinPercentage(1e-4));
        assertThat(likelihood.values().get("s")).isCloseTo(deviation, withinPercentage(1e-4));
        assertThat(likelihood.estimate("s").standardError())
                .isCloseTo(deviation / Math.sqrt(60), withinPercentage(1e-3));
        assertThat(likelihood.aic()).isCloseTo(squares.aic(), within(1e-6));
    }

    @Test
    void aDeviationThatGrowsWithTimeIsRecoveredByEveryKindOfSolver() {
        Random random = new Random(3);
        Dataset data = Models.data(
                Boxes.grid(300, 4), t -> 3 * Math.exp(-0.7 * t) + (0.02 + 0.05 * t) * random.nextGaussian(), 0, 0);
        Problem problem =
                Models.problem(DECAY + ": sd s + c*t\nparameter s = 0.5 in [1e-3, 1]\nparameter c = 0 in [0, 1]", data);
        Fit expected = new LevenbergMarquardt().solve(problem);
        assertThat(expected.estimate("c").value())
                .isCloseTo(0.05, within(3 * expected.estimate("c").standardError()));
        for (Solver solver : List.of(new Quasilinearization(), new Bfgs(), new Hybrid())) {
            Fit fit = solver.solve(problem);
            assertThat(fit.converged()).as(fit.message()).isTrue();
            assertThat(fit.problem().start()).containsExactly(expected.problem().start(), within(1e-5));
        }
    }

    @Test
    void aStatedDeviationSetsTheErrorsAndIsCheckedAgainstTheResiduals() {
        Fit squares = fit(DECAY, DATA);
        Fit stated = fit(DECAY + ": sd 0.05", DATA);
        assertThat(stated.estimate("k").standardError())
                .isCloseTo(
                        squares.estimate("k").standardError() * 0.05 / Math.sqrt(squares.sumOfSquares() / 28),
                        withinPercentage(1e-3));
        assertThat(Boxes.codes(stated)).containsExactly("noise-mismatch");
        assertThat(fit(DECAY + ": sd 0.2", DATA).warnings()).isEmpty();
    }

    @Test
    void aReportIsProfiledAsExactlyAsAParameter() {
        Fit fit = new ProfileLikelihood().solve(Models.problem(DECAY, DATA));
        Estimate rate = fit.estimate("k");
        Estimate halfLife = fit.estimate("half_life");
        assertThat(halfLife.lower95()).isCloseTo(Math.log(2) / rate.upper95(), withinPercentage(1e-3));
        assertThat(halfLife.upper95()).isCloseTo(Math.log(2) / rate.lower95(), withinPercentage(1e-3));
        assertThat(halfLife.standardError())
                .isCloseTo(halfLife.value() * rate.standardError() / rate.value(), withinPercentage(1e-6));
    }

    @Test
    void aDeterminedReportKeepsItsErrorWhereItsPartsHaveNone() {
        Fit fit = fit(
                "parameter R = 2 in [0.01, 100]\nparameter C = 2 in [0.01, 100]\nC*y' = -y/R\ny(0) = 2 in [0, 9]\nobserve y\n"
                        + "report k = 1/(R*C)\nreport ratio = R/C",
                DATA);
        assertThat(fit.estimate("k").standardError())
                .isCloseTo(fit(DECAY, DATA).estimate("k").standardError(), withinPercentage(1e-3));
        assertThat(fit.estimate("ratio").identifiable()).isFalse();
        assertThat(Boxes.message(fit, "not-identifiable")).contains("only R*C;");
    }

    @Test
    void aStartWithAnInfiniteSlopeMovesInside() {
        Fit fit = fit("parameter k = 0 in [0, 9]\ny' = -sqrt(k)*y\ny(0) = 2 in [0, 9]\nobserve y", DATA);
        assertThat(Math.sqrt(fit.values().get("k")))
                .isCloseTo(fit(DECAY, DATA).values().get("k"), withinPercentage(1e-4));
    }

    /** Only the second series has a fitted sd, yet the first keeps its documented second rows. */
    @Test
    void aLinearizationHasASecondRowForEveryPointOnceAnySdIsFitted() {
        Dataset data =
                Dataset.of(Map.of("t", new double[] {1, 2}, "u", new double[] {1, 6}, "v", new double[] {0, 10}));
        Problem problem = Models.problem("parameter k = 3, s = 2\nobserve u = k*t: sd 1\nobserve v = k*t: sd s", data);
        Linearization here = problem.linearize(problem.start());
        double root = Math.sqrt(2);
        assertThat(here.residuals())
                .containsExactly(
                        new double[] {2, 0, 1.5, -2, -3 / root, 1 / root, -1.25 / root, -3 / root}, within(1e-14));
        assertThat(here.jacobianColumns()[1])
                .containsExactly(new double[] {0, 0, 0, 0, 0, 0, root / 2, root / 2}, within(1e-14));
        assertThat(here.gradient()).containsExactly(new double[] {0.75, -2.125}, within(1e-14));
    }
}
