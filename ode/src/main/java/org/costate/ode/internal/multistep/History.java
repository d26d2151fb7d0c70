package org.costate.ode.internal.multistep;

import java.util.Arrays;
import org.costate.ode.internal.algebra.Blocks;

/**
 * The latest value of some numbers and their increments over the last steps, or the adjoints of all these. The loops take
 * five increments whatever the order, since one long loop is faster than several short ones.
 */
final class History {

    private static final int ORDERS = BdfWeights.HIGHEST_ORDER;

    private final double[][] matrix = new double[ORDERS][ORDERS];

    /** One more than a formula reads, for the error of the next higher order. */
    private final double[][] increments = new double[ORDERS + 1][0];

    private final double[][] spares = new double[ORDERS][0];

    private double[] latest = {};
    private int size;

    /** Begins again at the first numbers of an array, with increments of zero. */
    void begin(double[] values, int count) {
        size = count;
        latest = Blocks.atLeast(latest, size);
        System.arraycopy(values, 0, latest, 0, size);
        for (int i = 0; i <= ORDERS; i++) {
            increments[i] = Blocks.atLeast(increments[i], size);
            Arrays.fill(increments[i], 0, size, 0);
        }
    }

    double[] latest() {
        return latest;
    }

    double[] increment(int age) {
        return increments[age];
    }

    /** Writes a weighted sum of the increments, plus a multiple of the latest value. */
    void combine(double ofLatest, double[] weights, double[] target) {
        double[] y = latest;
        double[] a = increments[0];
        double[] b = increments[1];
        double[] c = increments[2];
        double[] d = increments[3];
        double[] e = increments[4];
        double wa = weights[0];
        double wb = weights[1];
        double wc = weights[2];
        double wd = weights[3];
        double we = weights[4];
        for (int i = 0; i < size; i++) {
            target[i] = ofLatest * y[i] + ((wa * a[i] + wb * b[i]) + (wc * c[i] + wd * d[i]) + we * e[i]);
        }
    }

    /** Writes a formula's known part of the next increment, a guess at that increment, and the value that it leads to. */
    void predict(int order, double[] known, double[] guess, double[] value) {
        double[] k = BdfWeights.known(order);
        double[] g = BdfWeights.guess(order);
        double[] first = increments[0];
        double[] second = increments[1];
        double[] third = increments[2];
        double[] fourth = increments[3];
        double[] fifth = increments[4];
        for (int i = 0; i < size; i++) {
            double a = first[i];
            double b = second[i];
            double c = third[i];
            double d = fourth[i];
            double increment = (g[0] * a + g[1] * b) + (g[2] * c + g[3] * d) + g[4] * fifth[i];
            known[i] = (k[0] * a + k[1] * b) + (k[2] * c + k[3] * d);
            guess[i] = increment;
            value[i] = latest[i] + increment;
        }
    }

    /** The transpose of {@link #combine}, with all of the latest value. */
    void spread(double[] adjoint, double[] weights) {
        double[] y = latest;
        double[] a = increments[0];
        double[] b = increments[1];
        double[] c = increments[2];
        double[] d = increments[3];
        double[] e = increments[4];
        for (int i = 0; i < size; i++) {
            double weight = adjoint[i];
            y[i] += weight;
            a[i] += weights[0] * weight;
            b[i] += weights[1] * weight;
            c[i] += weights[2] * weight;
            d[i] += weights[3] * weight;
            e[i] += weights[4] * weight;
        }
    }

    /** Makes room for the increment of a new step, and returns its array. */
    private double[] age() {
        double[] oldest = increments[ORDERS];
        for (int i = ORDERS; i > 0; i--) {
            increments[i] = increments[i - 1];
        }
        increments[0] = oldest;
        return oldest;
    }

    /** Moves on by a step, given both its increment and its result, since their difference has fewer digits. */
    void push(double[] increment, double[] value) {
        System.arraycopy(increment, 0, age(), 0, size);
        System.arraycopy(value, 0, latest, 0, size);
    }

    void push(double[] value) {
        double[] increment = age();
        double[] y = latest;
        for (int i = 0; i < size; i++) {
            increment[i] = value[i] - y[i];
            y[i] = value[i];
        }
    }

    /** The transpose of {@link #push(double[])}: it writes the adjoint of that value. */
    void pop(double[] adjoint) {
        double[] increment = increments[0];
        double[] y = latest;
        for (int i = 0; i < size; i++) {
            adjoint[i] = y[i] + increment[i];
            y[i] = -increment[i];
            increment[i] = 0;
        }
        for (int i = 0; i < ORDERS; i++) {
            increments[i] = increments[i + 1];
        }
        increments[ORDERS] = increment;
    }

    /** Replaces the increments by those of their polynomial over steps that are longer by a ratio, or does the transpose. */
    void respace(int order, double ratio, boolean transposed) {
        BdfWeights.respacing(order, ratio, matrix);
        for (int i = 0; transposed && i < order; i++) {
            for (int j = 0; j < i; j++) {
                double entry = matrix[i][j];
                matrix[i][j] = matrix[j][i];
                matrix[j][i] = entry;
            }
        }
        for (int age = 0; age < order; age++) {
            spares[age] = Blocks.atLeast(spares[age], size);
            combine(0, matrix[age], spares[age]);
        }
        exchange(order);
    }

    /** Exchanges the latest increments with the spare ones, which undoes a {@link #respace} of that order. */
    void exchange(int order) {
        for (int age = 0; age < order; age++) {
            double[] spare = spares[age];
            spares[age] = increments[age];
            increments[age] = spare;
        }
    }

    void copyFrom(History other) {
        size = other.size;
        latest = Blocks.atLeast(latest, size);
        System.arraycopy(other.latest, 0, latest, 0, size);
        for (int i = 0; i <= ORDERS; i++) {
            increments[i] = Blocks.atLeast(increments[i], size);
            System.arraycopy(other.increments[i], 0, increments[i], 0, size);
        }
    }
}
