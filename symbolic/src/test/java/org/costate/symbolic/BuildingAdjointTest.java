package org.costate.symbolic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.costate.symbolic.Harness.assertClose;
import static org.costate.symbolic.Harness.data;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.costate.core.Dataset;
import org.costate.core.Scheme;
import org.costate.core.Stepping;
import org.junit.jupiter.api.Test;

/** The adjoints of the R3C2 building, written by hand, against the generated one. The data is simulated. */
class BuildingAdjointTest {
    private static final String MODEL = """
            parameter c_res = 9e6, c_s = 9e7, r_i = 1e-2, r_0 = 2e-2, r_f = 3e-2
            input Text, Qres, Qs
            c_res*T_i' = (T_s - T_i)/r_i + (Text - T_i)/r_f + Qres
            c_s*T_s' = (T_i - T_s)/r_i + (Text - T_s)/r_0 + Qs
            T_i(start) = first(Tint)
            T_s(start) = first(Tint)
            observe Tint = T_i
            """;
    private static final double SPAN = 4 * 86_400;
    private static final double AIR = 9e6;
    private static final double WALL = 9e7;
    private static final double INNER = 1e-2;
    private static final double OUTER = 2e-2;
    private static final double DIRECT = 3e-2;
    private static final double[] PARAMETERS = {AIR, WALL, INNER, OUTER, DIRECT};
    private static final double[][] A = {
        {-(1 / INNER + 1 / DIRECT) / AIR, 1 / (AIR * INNER)}, {1 / (WALL * INNER), -(1 / INNER + 1 / OUTER) / WALL}
    };

    private static double outdoor(double t) {
        return 5 + 4 * Math.sin(t / 13_751);
    }

    private static double heating(double t) {
        return 1500 + 1000 * Math.cos(t / 9000);
    }

    private static double solar(double t) {
        return 300 + 300 * Math.sin(t / 20_000);
    }

    private static double measured(double t) {
        return 19 + Math.sin(t / 30_000);
    }

    private static double[] forcing(double t) {
        return new double[] {(heating(t) + outdoor(t) / DIRECT) / AIR, (solar(t) + outdoor(t) / OUTER) / WALL};
    }

    /** Returns the weighted derivative of A T + G for each parameter, times that parameter. */
    private static double[] weighted(double[] weight, double[] state, double t) {
        double flow = (state[1] - state[0]) / INNER;
        double[] rate = plus(times(A, state), 1, forcing(t));
        return new double[] {
            -weight[0] * rate[0],
            -weight[1] * rate[1],
            -weight[0] * flow / AIR + weight[1] * flow / WALL,
            -weight[1] * (outdoor(t) - state[1]) / OUTER / WALL,
            -weight[0] * (outdoor(t) - state[0]) / DIRECT / AIR
        };
    }

    /** Takes a trapezoidal step of x' = M x + source, by Cramer's rule. */
    private static double[] trapezoid(double[][] m, double h, double[] x, double[] source) {
        double[] right = plus(plus(x, h / 2, times(m, x)), h, source);
        double[][] inverse = {{1 - h / 2 * m[1][1], h / 2 * m[0][1]}, {h / 2 * m[1][0], 1 - h / 2 * m[0][0]}};
        double determinant = inverse[0][0] * inverse[1][1] - inverse[0][1] * inverse[1][0];
        return plus(new double[2], 1 / determinant, times(inverse, right));
    }

    private static double[] times(double[][] m, double[] x) {
        return new double[] {Harness.dot(m[0], x), Harness.dot(m[1], x)};
    }

    private static double[] plus(double[] x, double factor, double[] y) {
        return IntStream.range(0, x.length)
                .mapToDouble(i -> x[i] + factor * y[i])
                .toArray();
    }

    /**
     * Returns the gradient of the mean cost. The discrete adjoint is driven by the residual at the end of each step;
     * the continuous one, solved here by the trapezoidal rule, by the residual at all times.
     */
    private static double[] byHand(int steps, boolean continuous) {
        double h = SPAN / steps;
        double[][] states = new double[steps + 1][];
        states[0] = new double[] {measured(0), measured(0)};
        for (int n = 0; n < steps; n++) {
            states[n + 1] =
                    trapezoid(A, h, states[n], plus(new double[2], 0.5, plus(forcing(n * h), 1, forcing((n + 1) * h))));
        }
        double[][] transposed = {{A[0][0], A[1][0]}, {A[0][1], A[1][1]}};
        double[] adjoint = new double[2];
        double[] gradient = new double[PARAMETERS.length];
        for (int n = steps; n > 0; n--) {
            double late = states[n][0] - measured(n * h);
            double early = states[n - 1][0] - measured((n - 1) * h);
            double[] after = adjoint;
            adjoint = trapezoid(transposed, h, after, new double[] {
                continuous ? (late + early) / 2 / SPAN : late / (steps + 1) / h, 0
            });
            gradient = plus(gradient, h / 2, weighted(continuous ? after : adjoint, states[n], n * h));
            gradient = plus(gradient, h / 2, weighted(adjoint, states[n - 1], (n - 1) * h));
        }
        return gradient;
    }

    private static double[] generated(int steps) {
        double[] t = IntStream.rangeClosed(0, steps)
                .mapToDouble(n -> n * SPAN / steps)
                .toArray();
        Function<DoubleUnaryOperator, double[]> column =
                function -> Arrays.stream(t).map(function).toArray();
        Dataset data = data(
                "t", t,
                "Text", column.apply(BuildingAdjointTest::outdoor),
                "Qres", column.apply(BuildingAdjointTest::heating),
                "Qs", column.apply(BuildingAdjointTest::solar),
                "Tint", column.apply(BuildingAdjointTest::measured));
        double[] gradient = new Harness(MODEL, data, Stepping.of(Scheme.CRANK_NICOLSON)).adjointGradient();
        return IntStream.range(0, gradient.length)
                .mapToDouble(j -> gradient[j] * PARAMETERS[j] / (steps + 1))
                .toArray();
    }

    @Test
    void theGeneratedAdjointIsTheCrankNicolsonRecurrence() {
        assertClose(generated(96), byHand(96, false), 1e-12);
    }

    @Test
    void theContinuousAdjointAgreesOnlyInTheLimit() {
        double[] limit = byHand(20_000, true);
        double[] gaps = IntStream.of(50, 500, 5000)
                .mapToDouble(steps -> Math.abs(generated(steps)[0] / limit[0] - 1))
                .toArray();
        assertThat(gaps[0]).isGreaterThan(1e-4);
        assertThat(gaps[1]).isLessThan(gaps[0] / 5);
        assertThat(gaps[2]).isLessThan(gaps[1] / 5);
        assertClose(generated(5000), limit, 1e-3);
    }
}
