package org.costate.ode.internal.algebra;

import org.costate.tape.internal.graph.SparseJacobian;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.interfaces.linsol.LinearSolverSparse;
import org.ejml.ops.DConvertMatrixStruct;
import org.ejml.sparse.FillReducing;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.ejml.sparse.csc.factory.LinearSolverFactory_DSCC;

/** Solves (I - cJ) x = b by EJML's sparse LU with row exchanges: slower, for the rare step that needs them. */
final class PivotedSolver {
    private final LinearSolverSparse<DMatrixSparseCSC, DMatrixRMaj> direct =
            LinearSolverFactory_DSCC.lu(FillReducing.NONE);
    private final LinearSolverSparse<DMatrixSparseCSC, DMatrixRMaj> transposed =
            LinearSolverFactory_DSCC.lu(FillReducing.NONE);
    private final boolean regular;

    PivotedSolver(SparseJacobian pattern, double[] entries, double c) {
        int size = pattern.rows();
        DMatrixSparseTriplet triplets = new DMatrixSparseTriplet(size, size, entries.length + size);
        for (int row = 0; row < size; row++) {
            double diagonal = 1;
            for (int entry = pattern.rowStarts()[row]; entry < pattern.rowStarts()[row + 1]; entry++) {
                int column = pattern.columns()[entry];
                double value = Double.isFinite(entries[entry]) ? -c * entries[entry] : 0;
                if (column == row) {
                    diagonal += value;
                } else if (column < size) {
                    triplets.addItem(row, column, value);
                }
            }
            triplets.addItem(row, row, diagonal);
        }
        DMatrixSparseCSC matrix = DConvertMatrixStruct.convert(triplets, new DMatrixSparseCSC(size, size));
        regular = transposed.setA(CommonOps_DSCC.transpose(matrix, null, null)) && direct.setA(matrix);
    }

    boolean isRegular() {
        return regular;
    }

    void solve(double[] block, int count, boolean transpose, double[] work) {
        DMatrixRMaj right = DMatrixRMaj.wrap(work.length, 1, work);
        DMatrixRMaj solution = new DMatrixRMaj(work.length, 1);
        for (int column = 0; column < count; column++) {
            for (int row = 0; row < work.length; row++) {
                work[row] = block[row * count + column];
            }
            (transpose ? transposed : direct).solve(right, solution);
            for (int row = 0; row < work.length; row++) {
                block[row * count + column] = solution.get(row);
            }
        }
    }
}
