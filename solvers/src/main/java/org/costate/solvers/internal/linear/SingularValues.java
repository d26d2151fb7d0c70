package org.costate.solvers.internal.linear;

import java.util.Arrays;
import org.costate.core.ModelFailureException;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.SingularOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.SingularValueDecomposition_F64;

/**
 * The singular values and right singular vectors of some scaled columns.
 *
 * @param values descending, one for each column
 * @param vectors for each value, a vector over all unknowns that is 0 on those left out
 */
public record SingularValues(double[] values, double[][] vectors) {
    static SingularValues of(double[][] columns, int[] chosen, double[] scales) {
        int size = chosen.length;
        if (size == 0) {
            return new SingularValues(new double[0], new double[0][]);
        }
        int height = columns[0].length;
        DMatrixRMaj matrix = new DMatrixRMaj(Math.max(height, size), size);
        for (int k = 0; k < size; k++) {
            for (int i = 0; i < height; i++) {
                matrix.set(i, k, columns[chosen[k]][i] / scales[chosen[k]]);
            }
        }
        SingularValueDecomposition_F64<DMatrixRMaj> svd = DecompositionFactory_DDRM.svd(false, true, true);
        if (!svd.decompose(matrix)) {
            throw new ModelFailureException("the singular values of the Jacobian cannot be computed");
        }
        double[] values = Arrays.copyOf(svd.getSingularValues(), size);
        DMatrixRMaj right = svd.getV(null, false);
        SingularOps_DDRM.descendingOrder(null, false, values, size, right, false);
        double[][] vectors = new double[size][columns.length];
        for (int v = 0; v < size; v++) {
            for (int k = 0; k < size; k++) {
                vectors[v][chosen[k]] = right.get(k, v);
            }
        }
        return new SingularValues(values, vectors);
    }

    /** Returns how many values exceed a share of the largest. */
    public int rank(double tolerance) {
        int rank = 0;
        while (rank < values.length && values[rank] > tolerance * values[0]) {
            rank++;
        }
        return rank;
    }
}
