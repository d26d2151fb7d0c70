package org.costate.ode.internal.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.costate.core.Scheme;
import org.costate.core.Stepping;
import org.costate.ode.Run;
import org.hipparchus.analysis.integration.IterativeLegendreGaussIntegrator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Derivatives are resolved where the states give no hint of them. */
class TangentControlTest {
    /** A term of y' = 1 + term at a = 0, and its derivative for a along y = 1 + t. */
    record Term(String text, DoubleUnaryOperator slope) {}

    static Stream<Term> termsThatAZeroHides() {
        return Stream.of(
                new Term("a*sin(50*t)", t -> Math.sin(50 * t)),
                new Term("a*y*sin(50*y)", t -> (1 + t) * Math.sin(50 * (1 + t))),
                new Term("(a*y + none*y)*sin(50*t)", t -> (1 + t) * Math.sin(50 * t)),
                new Term("-(a*y)/2*cos(50*t)", t -> -(1 + t) / 2 * Math.cos(50 * t)),
                new Term("a/(0.01 + (y - 2)^2)", t -> 1 / (0.01 + (t - 1) * (t - 1))),
                new Term("a*y^30", t -> Math.pow(1 + t, 30)),
                new Term("sin(a*y)*sin(50*t)", t -> (1 + t) * Math.sin(50 * t)),
                new Term("(2 + sin(50*t))^a - 1", t -> Math.log(2 + Math.sin(50 * t))),
                new Term("a*y*y", t -> (1 + t) * (1 + t)));
    }

    @ParameterizedTest
    @MethodSource("termsThatAZeroHides")
    void aZeroParameterHasItsDerivativeThoughTheStateMoves(Term term) {
        Run run = new Run(
                "parameter a = 0\nconstant none = 0\ny' = 1 + (" + term.text() + ")\ny(0) = 1\nobserve y",
                Stepping.of(Scheme.EXPLICIT),
                3);
        double integral = new IterativeLegendreGaussIntegrator(16, 1e-10, 0, 4, 64)
                .integrate(1_000_000, term.slope()::applyAsDouble, 0, 3);
        assertThat(run.sensitivities("y")[0]).isCloseTo(integral, withinPercentage(0.01));
    }

    @Test
    void aRateConstantOfZeroHasItsDerivative() {
        // Bernoulli's equation: dy/dk = -exp(-t) (1 - exp(-t)) at k = 0.
        Run run = new Run("parameter k = 0\ny' = -y - k*y^2\ny(0) = 1\nobserve y", Stepping.of(Scheme.EXPLICIT), 3);
        assertThat(run.sensitivities("y")[0]).isCloseTo(Math.exp(-3) * Math.expm1(-3), withinPercentage(1e-5));
    }

    @Test
    void aStateThatOnlyAZeroFeedsIsResolved() {
        Run run = new Run(
                "parameter k = 0\nx' = 1\ny' = k*x - 200*y\nx(0) = 1\ny(0) = 0\nobserve y",
                Stepping.of(Scheme.EXPLICIT),
                3);
        assertThat(run.sensitivities("y")[0]).isCloseTo(4.0 / 200 - 1.0 / 40_000, withinPercentage(1e-3));
    }

    @ParameterizedTest
    @CsvSource({"AUTO, 1", "EXPLICIT, 1", "STIFF, 1", "AUTO, 1.000000000001"})
    void aStateAtRestHasItsDerivativeWhileAnotherMoves(Scheme scheme, String start) {
        String model = "parameter a = 1\nx' = 100*(a - x)\nx(0) = " + start + "\ny' = -0.1*y^2\ny(0) = 1";
        assertThat(new Run(model, Stepping.of(scheme), 0.03).sensitivities("x")[0])
                .isCloseTo(-Math.expm1(-3), within(1e-6));
    }

    @Test
    void aStateThatWaitsForASwitchHasItsDerivative() {
        String model = "parameter a = 1\nx' = if(t < 5, 0, 100)*(a - x)\nx(0) = 1\ny' = -0.1*y^2\ny(0) = 1";
        assertThat(new Run(model, Stepping.defaults(), 5.03).sensitivities("x")[0])
                .isCloseTo(-Math.expm1(-3), within(1e-6));
    }
}
