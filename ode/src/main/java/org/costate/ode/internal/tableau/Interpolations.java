package org.costate.ode.internal.tableau;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** The polynomials through a step that follow from a tableau, as weights on its stages. θ is the share of the step. */
final class Interpolations {
    /** By power of θ, the weights in Hermite's cubic of the step's rise, its first slope and its last slope. */
    private static final double[] RISE = {0, 0, 3, -2, 0};

    private static final double[] FIRST_SLOPE = {0, 1, -2, 1, 0};
    private static final double[] LAST_SLOPE = {0, 0, -1, 1, 0};

    /** θ²(1 - θ)², which changes neither the values nor the slopes at the ends. */
    private static final double[] BUMP = {0, 0, 1, -2, 1};

    private static final int ALGEBRAIC_DEGREE = 3;

    private Interpolations() {}

    /**
     * Returns the weights of h times the slopes in a coefficient of the state's polynomial. That is Hermite's cubic with
     * the slopes of the first and the last stage, plus the tableau's own quartic term. It comes out as the line of
     * Euler's schemes, the parabola of the trapezoidal rule and the usual cubic of the classical scheme.
     */
    static double[] ofSlopes(Tableau tableau, int power) {
        int last = tableau.stages() - 1;
        return IntStream.rangeClosed(0, last)
                .mapToDouble(stage -> RISE[power] * tableau.b()[stage]
                        + (stage == 0 ? FIRST_SLOPE[power] : 0)
                        + (stage == last ? LAST_SLOPE[power] : 0)
                        + BUMP[power] * tableau.quartic()[stage])
                .toArray();
    }

    /** Returns the weights of the stages in a coefficient of the polynomial through an algebraic state's changes. */
    static double[] ofAlgebraic(Tableau tableau, int power) {
        int[] nodes = algebraicNodes(tableau);
        double[] weights = new double[tableau.stages()];
        for (int node : nodes) {
            double[] polynomial = new double[Recurrence.COEFFICIENTS];
            polynomial[1] = 1 / tableau.c()[node];
            for (int other : nodes) {
                for (int k = polynomial.length - 1; k > 0 && other != node; k--) {
                    polynomial[k] = (polynomial[k - 1] - tableau.c()[other] * polynomial[k])
                            / (tableau.c()[node] - tableau.c()[other]);
                }
            }
            weights[node] = polynomial[power];
        }
        return weights;
    }

    /** Returns the weights that give how far that polynomial misses the last stage that it was not laid through. */
    static double[] algebraicDefect(Tableau tableau) {
        double[] weights = new double[tableau.stages()];
        int[] nodes = algebraicNodes(tableau);
        implicitStages(tableau)
                .filter(stage -> Arrays.stream(nodes).noneMatch(node -> node == stage))
                .max()
                .ifPresent(spare -> {
                    weights[spare] = 1;
                    for (int power = 1; power <= ALGEBRAIC_DEGREE; power++) {
                        double factor = -Math.pow(tableau.c()[spare], power);
                        double[] coefficient = ofAlgebraic(tableau, power);
                        Arrays.setAll(weights, stage -> weights[stage] + factor * coefficient[stage]);
                    }
                });
        return weights;
    }

    /** The algebraic equations hold at the implicit stages. These are the ones nearest to 1/3, 2/3 and 1. */
    private static int[] algebraicNodes(Tableau tableau) {
        return IntStream.rangeClosed(1, ALGEBRAIC_DEGREE)
                .flatMap(node -> implicitStages(tableau)
                        .boxed()
                        .min(Comparator.comparingDouble(
                                stage -> Math.abs(tableau.c()[stage] * ALGEBRAIC_DEGREE - node)))
                        .stream()
                        .mapToInt(Integer::intValue))
                .distinct()
                .toArray();
    }

    private static IntStream implicitStages(Tableau tableau) {
        return IntStream.range(0, tableau.stages()).filter(stage -> tableau.diagonal(stage) != 0);
    }

    /** Returns the weights of earlier stages in a guess at a stage: the parabola through the first and the last two. */
    static double[] extrapolation(Tableau tableau, int stage) {
        double[] c = tableau.c();
        int[] nodes = IntStream.range(0, stage)
                .filter(earlier -> earlier == 0 || earlier >= stage - 2)
                .filter(earlier -> IntStream.range(earlier + 1, stage).noneMatch(later -> c[later] == c[earlier]))
                .toArray();
        double[] weights = new double[stage];
        for (int node : nodes) {
            weights[node] = 1;
            for (int other : nodes) {
                weights[node] *= other == node ? 1 : (c[stage] - c[other]) / (c[node] - c[other]);
            }
        }
        return weights;
    }
}
