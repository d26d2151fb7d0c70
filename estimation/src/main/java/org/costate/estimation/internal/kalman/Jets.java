package org.costate.estimation.internal.kalman;

import java.util.Arrays;

/**
 * Arithmetic on numbers that carry their derivatives. A jet is an array: the value, then one derivative for each
 * direction. A square matrix is an array of jets, row after row.
 */
final class Jets {
    private Jets() {}

    /** Adds a product. The first factor may be the shorter jet, if it does not depend on the last directions. */
    static void addProduct(double[] sum, double[] first, double[] second) {
        double firstValue = first[0];
        double secondValue = second[0];
        sum[0] += firstValue * secondValue;
        for (int d = 1; d < first.length; d++) {
            sum[d] += firstValue * second[d] + secondValue * first[d];
        }
        for (int d = first.length; d < second.length; d++) {
            sum[d] += firstValue * second[d];
        }
    }

    /** Adds the product of two matrices, or with {@code transposed} that of the first and the second's transpose. */
    static void addProduct(double[][] sum, double[][] first, double[][] second, int size, boolean transposed) {
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                for (int k = 0; k < size; k++) {
                    addProduct(
                            sum[i * size + j], first[i * size + k], second[transposed ? j * size + k : k * size + j]);
                }
            }
        }
    }

    /** Sets a symmetric matrix to F·middle·Fᵀ + term. The middle, or the term, may be that matrix itself. */
    static void sandwich(
            double[][] result, double[][] factor, double[][] middle, double[][] term, double[][] scratch, int size) {
        clear(scratch);
        addProduct(scratch, factor, middle, size, false);
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                double[] sum = result[i * size + j];
                copy(term[i * size + j], sum);
                for (int k = 0; k < size; k++) {
                    addProduct(sum, scratch[i * size + k], factor[j * size + k]);
                }
                copy(sum, result[j * size + i]);
            }
        }
    }

    /** Sets a matrix to a multiple of itself plus a multiple of another. */
    static void combine(double[][] result, double ownFactor, double[][] other, double otherFactor) {
        for (int entry = 0; entry < result.length; entry++) {
            double[] own = result[entry];
            double[] added = other[entry];
            for (int d = 0; d < own.length; d++) {
                own[d] = ownFactor * own[d] + otherFactor * added[d];
            }
        }
    }

    static void copy(double[] from, double[] to) {
        System.arraycopy(from, 0, to, 0, from.length);
    }

    static void copy(double[][] from, double[][] to) {
        for (int entry = 0; entry < from.length; entry++) {
            copy(from[entry], to[entry]);
        }
    }

    static void clear(double[][] jets) {
        for (double[] jet : jets) {
            Arrays.fill(jet, 0);
        }
    }
}
