package org.costate.ode.internal.multistep;

import java.util.Arrays;
import org.costate.ode.internal.algebra.Blocks;

/**
 * The weights of the backward differentiation formulas on equal steps. They apply to the <em>increments</em> d[0], d[1],
 * ... of the last steps, the latest first, so a state that stands still stays exactly as it is. The formula of order k
 * takes the next increment from
 *
 * <pre>d = γ f(t + h, y + d) + Σ known[i] d[i],      γ = h / (1 + 1/2 + ... + 1/k)</pre>
 *
 * See Hairer, Nørsett and Wanner, Solving Ordinary Differential Equations I, section III.1.
 */
public final class BdfWeights {

    /** The sixth formula is stable for too few models. */
    public static final int HIGHEST_ORDER = 5;

    /** Row j has the weights of the increments in the backward difference of order j + 1. */
    private static final double[][] DIFFERENCES = new double[HIGHEST_ORDER + 1][HIGHEST_ORDER + 1];

    /** With more, respacing would magnify rounding faster than the steps damp it. BdfTest holds that. */
    private static final double[] MOST_GROWTH = {0, 10, 4.5, 3.5, 2.25, 1.625};

    private static final double[] GAMMAS = new double[HIGHEST_ORDER + 1];
    private static final double[][] KNOWN = new double[HIGHEST_ORDER + 1][HIGHEST_ORDER];
    private static final double[][] GUESSES = new double[HIGHEST_ORDER + 1][HIGHEST_ORDER];

    static {
        for (int j = 0; j <= HIGHEST_ORDER; j++) {
            DIFFERENCES[j][0] = 1;
            for (int i = 1; i <= j; i++) {
                DIFFERENCES[j][i] = DIFFERENCES[j - 1][i] - DIFFERENCES[j - 1][i - 1];
            }
        }
        // The formula of order k says that the differences up to that order, each divided by its own, sum to h f.
        double[] sums = new double[HIGHEST_ORDER + 1];
        for (int order = 1; order <= HIGHEST_ORDER; order++) {
            Blocks.addMultiple(sums, 1.0 / order, DIFFERENCES[order - 1], sums.length);
            GAMMAS[order] = 1 / sums[0];
            for (int i = 0; i < order; i++) {
                KNOWN[order][i] = -sums[i + 1] / sums[0];
                GUESSES[order][i] = -DIFFERENCES[order][i + 1];
            }
        }
    }

    private BdfWeights() {}

    /**
     * Returns by how much the length may grow once it has been the same for order + 1 steps. Error control cannot be relied on
     * for this, since states at rest have no rounding where their derivatives do.
     */
    public static double mostGrowth(int order) {
        return MOST_GROWTH[order];
    }

    static double gamma(int order, double length) {
        return GAMMAS[order] * length;
    }

    static double[] known(int order) {
        return KNOWN[order];
    }

    /** Returns the weights in the next increment of the polynomial through the last steps. */
    static double[] guess(int order) {
        return GUESSES[order];
    }

    /** Returns the weights in the backward difference that, divided by order + 1, is the error of a step of that order. */
    static double[] error(int order) {
        return DIFFERENCES[order];
    }

    /** Writes the weights in the polynomial's change from the end of the last step to so many steps later, or earlier. */
    static void change(int order, double steps, double[] weights) {
        Arrays.fill(weights, 0);
        double basis = 1;
        for (int j = 0; j < order; j++) {
            basis *= (steps + j) / (j + 1);
            add(j, basis, weights);
        }
    }

    /** Writes the weights in the slope of that polynomial, given the length of a step. */
    static void slope(int order, double steps, double length, double[] weights) {
        Arrays.fill(weights, 0);
        double basis = 1;
        double slope = 0;
        for (int j = 0; j < order; j++) {
            slope = (slope * (steps + j) + basis) / (j + 1);
            basis *= (steps + j) / (j + 1);
            add(j, slope / length, weights);
        }
    }

    private static void add(int difference, double factor, double[] weights) {
        for (int i = 0; i <= difference; i++) {
            weights[i] += factor * DIFFERENCES[difference][i];
        }
    }

    /** Writes in row i the weights in that polynomial's i-th increment over steps that are longer by a ratio. */
    static void respacing(int order, double ratio, double[][] matrix) {
        for (int i = 0; i < HIGHEST_ORDER; i++) {
            change(i < order ? order : 0, -(i + 1) * ratio, matrix[i]);
        }
        for (int i = order - 1; i >= 0; i--) {
            for (int j = 0; j < order; j++) {
                matrix[i][j] = (i == 0 ? 0 : matrix[i - 1][j]) - matrix[i][j];
            }
        }
    }
}
