package org.costate.estimation.internal.kalman;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * A computation on square matrices that records its steps, so that it can take their tangents and their adjoint. Its
 * products skip zeros, which fill most of a model's matrix and nearly all of its tangents.
 */
final class MatrixProgram {
    /** Stands for no factor. */
    private static final int NONE = -1;

    private final int size;
    private final List<Matrix> matrices = new ArrayList<>();
    private final List<Summand> summands = new ArrayList<>();
    private int count;

    private static final class Matrix {
        private final DMatrixRMaj value;
        private final DMatrixRMaj derivative;
        /** Whether its tangent may be other than zero. */
        private boolean moves;

        Matrix(int size) {
            value = new DMatrixRMaj(size, size);
            derivative = value.createLike();
        }
    }

    /** Adds factor·left·right to the target, or factor·left where there is no right. The last of them may be transposed. */
    private record Summand(
            Matrix target,
            double factor,
            Matrix left,
            @Nullable Matrix right,
            boolean transposed) {}

    MatrixProgram(int size) {
        this.size = size;
    }

    /** Forgets all matrices, and keeps their memory. */
    void clear() {
        count = 0;
        summands.clear();
    }

    /** Returns the number of a new matrix of zeros. Nothing may be added to a matrix once it has been read. */
    int newMatrix() {
        if (count == matrices.size()) {
            matrices.add(new Matrix(size));
        }
        value(count).zero();
        return count++;
    }

    DMatrixRMaj value(int matrix) {
        return matrices.get(matrix).value;
    }

    /** Returns a matrix's tangent or adjoint. */
    DMatrixRMaj derivative(int matrix) {
        return matrices.get(matrix).derivative;
    }

    /** Adds a multiple of a matrix to a target, which it returns. */
    int add(int target, double factor, int matrix) {
        return addProduct(target, factor, matrix, NONE, false);
    }

    /** Returns a new matrix: another plus its transpose. */
    int plusTranspose(int matrix) {
        return addProduct(add(newMatrix(), 1, matrix), 1, matrix, NONE, true);
    }

    /** Adds a multiple of a product to a target, which it returns. */
    int addProduct(int target, double factor, int left, int right, boolean transposed) {
        Summand summand = new Summand(
                matrices.get(target),
                factor,
                matrices.get(left),
                right == NONE ? null : matrices.get(right),
                transposed);
        summands.add(summand);
        accumulate(summand, value(target), value(left), right == NONE ? null : value(right));
        return target;
    }

    private void accumulate(Summand summand, DMatrixRMaj target, DMatrixRMaj left, @Nullable DMatrixRMaj right) {
        double[] sums = target.data;
        int down = summand.transposed ? 1 : size;
        int across = summand.transposed ? size : 1;
        for (int i = 0; i < size; i++) {
            for (int k = 0; k < size; k++) {
                double factor = summand.factor * left.data[i * size + k];
                if (right == null) {
                    sums[i * down + k * across] += factor;
                } else if (factor != 0) {
                    for (int j = 0; j < size; j++) {
                        sums[i * size + j] += factor * right.data[k * down + j * across];
                    }
                }
            }
        }
    }

    void clearDerivatives() {
        for (Matrix matrix : matrices.subList(0, count)) {
            matrix.derivative.zero();
            matrix.moves = false;
        }
    }

    /** Finds all tangents, from those that these matrices were given. */
    void sweepForward(int... inputs) {
        for (int input : inputs) {
            matrices.get(input).moves = !MatrixFeatures_DDRM.isZeros(derivative(input), 0);
        }
        for (Summand summand : summands) {
            Matrix right = summand.right;
            if (summand.left.moves) {
                accumulate(
                        summand,
                        summand.target.derivative,
                        summand.left.derivative,
                        right == null ? null : right.value);
                summand.target.moves = true;
            }
            if (right != null && right.moves) {
                accumulate(summand, summand.target.derivative, summand.left.value, right.derivative);
                summand.target.moves = true;
            }
        }
    }

    /** Passes all adjoints back to the matrices that were filled from outside. */
    void sweepBackward() {
        for (int k = summands.size() - 1; k >= 0; k--) {
            Summand summand = summands.get(k);
            DMatrixRMaj weights = summand.target.derivative;
            Matrix left = summand.left;
            Matrix right = summand.right;
            if (right == null) {
                accumulate(summand, left.derivative, weights, null);
            } else if (summand.transposed) {
                CommonOps_DDRM.multAdd(summand.factor, weights, right.value, left.derivative);
                CommonOps_DDRM.multAddTransA(summand.factor, weights, left.value, right.derivative);
            } else {
                CommonOps_DDRM.multAddTransB(summand.factor, weights, right.value, left.derivative);
                CommonOps_DDRM.multAddTransA(summand.factor, left.value, weights, right.derivative);
            }
        }
    }
}
