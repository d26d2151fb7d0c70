package org.costate.symbolic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.costate.symbolic.Harness.assertClose;
import static org.costate.symbolic.Harness.data;
import static org.costate.symbolic.Harness.values;

import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.costate.core.Dataset;
import org.costate.core.Scheme;
import org.costate.core.Stepping;
import org.hipparchus.analysis.integration.IterativeLegendreGaussIntegrator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What makes the Jacobian of a small model fast must leave it right. */
class JacobianShortcutsTest {
    private static final Dataset AT_THREE = data("t", values(3), "y", values(1));

    @ParameterizedTest
    @EnumSource(
            names = {"EXACT"},
            mode = EnumSource.Mode.EXCLUDE)
    void allDirectionsAtOnceEqualEachAlone(Scheme scheme) {
        for (int seed = 0; seed < 8; seed++) {
            Random random = new Random(seed);
            List<String> names = List.of("a", "b", "c", "x", "y", "u", "t");
            String model = "parameter a = 0.7, b = 1.3\nconstant c = 0.4\ninput u\n"
                    + "x' = tanh(" + RandomFormula.smooth(random, names, 2).text() + ") - a*x*y\n"
                    + "y' = b*x - c*y + u\nx(0) = 0.5 in [-9, 9]\ny(0) = a*b\nobserve x\nobserve y";
            double[] noise = random.doubles(4).toArray();
            Harness harness = new Harness(
                    model,
                    data("t", values(0, 0.3, 1, 2), "u", noise, "x", noise, "y", noise),
                    Stepping.of(scheme).withStep(0.25));
            double[][] jacobian = harness.jacobian();
            for (int j = 0; j < jacobian.length; j++) {
                double[] direction = new double[jacobian.length];
                direction[j] = 1;
                double[] column = new double[jacobian[j].length];
                harness.multiply(direction, column);
                assertClose(jacobian[j], column, 1e-12);
            }
            harness.assertGradientsAgree(1e-5);
        }
    }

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
        Harness harness = new Harness(
                "parameter a = 0\nconstant none = 0\ny' = 1 + (" + term.text() + ")\ny(0) = 1\nobserve y",
                AT_THREE,
                Stepping.of(Scheme.EXPLICIT));
        double integral = new IterativeLegendreGaussIntegrator(16, 1e-10, 0, 4, 64)
                .integrate(1_000_000, term.slope()::applyAsDouble, 0, 3);
        assertThat(harness.jacobian()[0][0]).isCloseTo(integral, withinPercentage(0.01));
    }

    @Test
    void aRateConstantOfZeroHasItsDerivative() {
        // Bernoulli's equation: dy/dk = -exp(-t) (1 - exp(-t)) at k = 0.
        Harness harness = new Harness(
                "parameter k = 0\ny' = -y - k*y^2\ny(0) = 1\nobserve y", AT_THREE, Stepping.of(Scheme.EXPLICIT));
        assertThat(harness.jacobian()[0][0]).isCloseTo(Math.exp(-3) * Math.expm1(-3), withinPercentage(1e-5));
    }

    @Test
    void aStateThatOnlyAZeroFeedsIsResolved() {
        Harness harness = new Harness(
                "parameter k = 0\nx' = 1\ny' = k*x - 200*y\nx(0) = 1\ny(0) = 0\nobserve y",
                AT_THREE,
                Stepping.of(Scheme.EXPLICIT));
        assertThat(harness.jacobian()[0][0]).isCloseTo(4.0 / 200 - 1.0 / 40_000, withinPercentage(1e-3));
    }
}
