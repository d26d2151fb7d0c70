package org.costate.estimation.internal.kalman;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/** A computation on square matrices that records its steps, so that it can take their tangents and their adjoint. */
final class MatrixProgram {
    /** Stands for no factor. */
    private static final int NONE = -1;

    private final int size;
    private final List<DMatrixRMaj> values = new ArrayList<>();
    private final List<DMatrixRMaj> derivatives = new ArrayList<>();
    private final List<Summand> summands = new ArrayList<>();
    private int count;

    /** Adds factor·left·right to the target, or factor·left·rightᵀ. */
    private record Summand(int target, double factor, int left, int right, boolean transposed) {}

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
        if (count == values.size()) {
            values.add(new DMatrixRMaj(size, size));
            derivatives.add(new DMatrixRMaj(size, size));
        }
        value(count).zero();
        return count++;
    }

    DMatrixRMaj value(int matrix) {
        return values.get(matrix);
    }

    /** Returns a matrix's tangent or adjoint. */
    DMatrixRMaj derivative(int matrix) {
        return derivatives.get(matrix);
    }

    /** Adds a multiple of a matrix to a target, which it returns. */
    int add(int target, double factor, int matrix) {
        return addProduct(target, factor, matrix, NONE, false);
    }

    /** Adds a multiple of a product to a target, which it returns. */
    int addProduct(int target, double factor, int left, int right, boolean transposed) {
        Summand summand = new Summand(target, factor, left, right, transposed);
        summands.add(summand);
        add(summand, value(target), value(left), right == NONE ? null : value(right));
        return target;
    }

    private static void add(Summand summand, DMatrixRMaj target, DMatrixRMaj left, @Nullable DMatrixRMaj right) {
        if (right == null) {
            CommonOps_DDRM.addEquals(target, summand.factor, left);
        } else if (summand.transposed) {
            CommonOps_DDRM.multAddTransB(summand.factor, left, right, target);
        } else {
            CommonOps_DDRM.multAdd(summand.factor, left, right, target);
        }
    }

    void clearDerivatives() {
        derivatives.subList(0, count).forEach(DMatrixRMaj::zero);
    }

    /** Finds all tangents, from those of the matrices that were filled from outside. */
    void sweepForward() {
        for (Summand summand : summands) {
            DMatrixRMaj target = derivative(summand.target);
            add(summand, target, derivative(summand.left), summand.right == NONE ? null : value(summand.right));
            if (summand.right != NONE) {
                add(summand, target, value(summand.left), derivative(summand.right));
            }
        }
    }

    /** Passes all adjoints back to the matrices that were filled from outside. */
    void sweepBackward() {
        for (int k = summands.size() - 1; k >= 0; k--) {
            Summand summand = summands.get(k);
            DMatrixRMaj weights = derivative(summand.target);
            DMatrixRMaj byLeft = derivative(summand.left);
            if (summand.right == NONE) {
                CommonOps_DDRM.addEquals(byLeft, summand.factor, weights);
            } else if (summand.transposed) {
                CommonOps_DDRM.multAdd(summand.factor, weights, value(summand.right), byLeft);
                CommonOps_DDRM.multAddTransA(summand.factor, weights, value(summand.left), derivative(summand.right));
            } else {
                CommonOps_DDRM.multAddTransB(summand.factor, weights, value(summand.right), byLeft);
                CommonOps_DDRM.multAddTransA(summand.factor, value(summand.left), weights, derivative(summand.right));
            }
        }
    }
}
