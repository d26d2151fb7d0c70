package org.costate.estimation.internal.kalman;

import org.ejml.data.DMatrixRMaj;

/** A symmetric matrix, stored as the rows of its lower triangle. */
final class Symmetric {
    private Symmetric() {}

    static int size(int order) {
        return order * (order + 1) / 2;
    }

    static int index(int i, int j) {
        return size(Math.max(i, j)) + Math.min(i, j);
    }

    /** Writes the whole matrix. An adjoint's entry is shared between its two places. */
    static void unpack(double[] packed, int offset, DMatrixRMaj matrix, boolean adjoint) {
        for (int i = 0, entry = offset; i < matrix.numRows; i++) {
            for (int j = 0; j <= i; j++, entry++) {
                double value = adjoint && i != j ? packed[entry] / 2 : packed[entry];
                matrix.unsafe_set(i, j, value);
                matrix.unsafe_set(j, i, value);
            }
        }
    }

    /** Writes the symmetric part of a matrix. An adjoint's entry is the sum of its two places. */
    static void pack(DMatrixRMaj matrix, double[] packed, int offset, boolean adjoint) {
        for (int i = 0, entry = offset; i < matrix.numRows; i++) {
            for (int j = 0; j <= i; j++, entry++) {
                double sum = matrix.unsafe_get(i, j) + matrix.unsafe_get(j, i);
                packed[entry] = adjoint && i != j ? sum : sum / 2;
            }
        }
    }
}
