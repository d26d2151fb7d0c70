package org.costate.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.stream.IntStream;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Loss;
import org.costate.core.Parameter;
import org.costate.core.Problem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Fits that converge, but whose classical errors would mislead. */
class WeakEvidenceTest {
    private static Fit fit(Problem problem) {
        return new LevenbergMarquardt().solve(problem);
    }

    /** Far below saturation the data fixes V/K, and barely either. */
    @ParameterizedTest
    @ValueSource(doubles = {1e-6, 1, 1e6})
    void anIntervalWithinWhichTheModelBendsIsDoubtedInAnyUnit(double unit) {
        List<Parameter> parameters = List.of(
                Parameter.of("V", 50 * unit, 0, Double.POSITIVE_INFINITY),
                Parameter.of("K", 50 * unit, 0, Double.POSITIVE_INFINITY));
        double[] abscissae = Boxes.grid(30, 10);
        double[] measured = IntStream.range(0, 30)
                .mapToDouble(i ->
                        400 * abscissae[i] / (400 + abscissae[i]) + (i % 2 == 0 ? 0.2 : -0.2) * (i % 29 == 0 ? 0 : 1))
                .toArray();
        Fit fit = fit(Boxes.curve(parameters, (p, x) -> p[0] * x / (p[1] + x * unit), abscissae, measured));
        assertThat(fit.converged()).isTrue();
        assertThat(Boxes.message(fit, "poorly-determined")).contains("V and K");
    }

    @Test
    void aLinearCoefficientThatMayBeZeroIsNotDoubted() {
        Fit fit = fit(Boxes.simulated(Boxes.starts(1, 1), (p, x) -> p[0] + p[1] * x, 0.1, 3, 0));
        assertThat(fit.estimate("p2").lower95()).isNegative();
        assertThat(fit.estimate("p2").upper95()).isPositive();
        assertThat(fit.warnings()).isEmpty();
    }

    /** The data curves the other way than a positive c allows. */
    @Test
    void whatFadesOutOnALogScaleIsAtItsBoundWithTheSameProfile() {
        Dataset data = Models.data(Boxes.grid(30, 4), t -> 1 + t - 0.01 * t * t, 0.02, 1);
        String model = "parameter a = 1\nparameter b = 1\nobserve y = a + b*t + c*t^2\nparameter c = 0.5";
        Fit logarithmic = new ProfileLikelihood().solve(Models.problem(model + ": log", data));
        Fit plain = new ProfileLikelihood().solve(Models.problem(model + " in [0, 9]", data));
        assertThat(logarithmic.estimate("c").atBound()).isTrue();
        assertThat(Boxes.codes(logarithmic)).contains("at-bound").doesNotContain("not-identifiable");
        assertThat(logarithmic.estimate("c").upper95())
                .isCloseTo(plain.estimate("c").upper95(), withinPercentage(0.1));
    }

    @Test
    void aParameterThatAFunctionCanMakeUpForIsNamed() {
        Dataset data = Models.data(Boxes.grid(101, 10), t -> Math.sin(t) + t, 0.02, 1);
        String model = "parameter a(t) = 0: knots 21, penalty h1 0.001\nparameter k = 0.5\nobserve y\n";
        assertThat(Boxes.codes(fit(Models.problem(model + "y' = a - k*y\ny(0) = 0", data))))
                .contains("penalty-decides");
        assertThat(Boxes.codes(fit(Models.problem(model + "y' = a - y\ny(0) = k", data))))
                .doesNotContain("penalty-decides");
    }

    @Test
    void knotsThatTheDataCannotTellApartAreSentToAPenalty() {
        Fit fit = fit(Models.source("parameter a(t) = 0", "observe y", 12, 0.01));
        assertThat(Boxes.message(fit, "not-identifiable")).contains("give the function a penalty");
    }

    @Test
    void aRegressionThatMissesACurveHasCorrelatedResiduals() {
        Dataset data = Models.data(Boxes.grid(60, 6), Math::sin, 0.05, 1);
        Fit fit = fit(Models.problem("parameter a = 1\nparameter b = 1\nobserve y = a + b*t", data));
        assertThat(Boxes.codes(fit)).contains("correlated-residuals");
        assertThat(fit.estimate("b").robustStandardError())
                .isGreaterThan(fit.estimate("b").standardError());
    }

    @Test
    void absurdSizesAreRefused() {
        assertThatThrownBy(() -> new Evolution().withParents(2_000_000_000)).isInstanceOf(InputException.class);
        assertThatThrownBy(() -> new Multistart(2_000_000_000)).isInstanceOf(InputException.class);
        assertThatThrownBy(() -> Loss.huber(1e-200)).isInstanceOf(InputException.class);
    }
}
