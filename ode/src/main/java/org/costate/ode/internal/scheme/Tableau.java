package org.costate.ode.internal.scheme;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.costate.core.Scheme;

/**
 * A Runge-Kutta method that is explicit or diagonally implicit: stage i is at t + c[i] h and has the state y + h Σ
 * a[i][j] k[j] for j up to i, and the step ends at y + h Σ b[j] k[j].
 *
 * @param a row i has i + 1 entries
 * @param errors b minus the weights of an embedded method; empty if there is none
 * @param errorOrder the embedded method's order plus one
 */
public record Tableau(Scheme scheme, double[][] a, double[] b, double[] c, double[] errors, int errorOrder) {
    /** Returns the tableau of a Runge-Kutta scheme. */
    public static Tableau of(Scheme scheme) {
        return switch (scheme) {
            case EULER -> fixed(scheme, new double[][] {{0}}, new double[] {1}, 0);
            case IMPLICIT_EULER -> fixed(scheme, new double[][] {{1}}, new double[] {1}, 1);
            case CRANK_NICOLSON -> fixed(scheme, new double[][] {{0}, {0.5, 0.5}}, new double[] {0.5, 0.5}, 0, 1);
            case RK4 ->
                fixed(
                        scheme,
                        new double[][] {{0}, {0.5, 0}, {0, 0.5, 0}, {0, 0, 1, 0}},
                        new double[] {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6},
                        0,
                        0.5,
                        0.5,
                        1);
            case EXPLICIT -> DormandPrince.TABLEAU;
            case STIFF -> KennedyCarpenter.TABLEAU;
            case AUTO, EXACT -> throw new IllegalArgumentException(scheme + " has no tableau");
        };
    }

    private static Tableau fixed(Scheme scheme, double[][] a, double[] b, double... c) {
        return new Tableau(scheme, a, b, c, new double[0], 0);
    }

    /** Returns a method whose last stage is its result, with the weights of the embedded one. */
    static Tableau pair(Scheme scheme, double[][] a, double[] c, double[] embedded, int errorOrder) {
        double[] b = a[a.length - 1];
        double[] errors = new double[b.length];
        Arrays.setAll(errors, stage -> b[stage] - embedded[stage]);
        return new Tableau(scheme, a, b, c, errors, errorOrder);
    }

    /** Returns the weight of a stage in each later one that the result depends on, and then in the result. */
    public double[] column(int stage) {
        int count = resultStages();
        return IntStream.rangeClosed(0, count)
                .mapToDouble(later -> later == count ? b[stage] : later > stage ? a[later][stage] : 0)
                .toArray();
    }

    public int stages() {
        return b.length;
    }

    /** Returns how many stages the result depends on; a further one serves only the error estimate. */
    public int resultStages() {
        return b[b.length - 1] == 0 ? b.length - 1 : b.length;
    }

    public double diagonal(int stage) {
        return a[stage][stage];
    }

    /** Returns the weights of earlier slopes in a guess at a stage's: the parabola through the first and the last two. */
    public double[] prediction(int stage) {
        int[] known = IntStream.range(0, stage)
                .filter(earlier -> earlier == 0 || earlier >= stage - 2)
                .toArray();
        double[] weights = new double[stage];
        for (int j : known) {
            weights[j] = 1;
            for (int k : known) {
                weights[j] *= k == j ? 1 : (c[stage] - c[k]) / (c[j] - c[k]);
            }
        }
        return weights;
    }

    public boolean isImplicit() {
        return diagonal(b.length - 1) != 0;
    }

    /** Returns the time of a stage, which at the end of the step is that end exactly. */
    public double time(int stage, double from, double to) {
        return c[stage] == 1 ? to : from + c[stage] * (to - from);
    }
}
