package org.costate.ode.internal.algebra;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.interfaces.linsol.LinearSolverSparse;
import org.ejml.ops.DConvertMatrixStruct;
import org.ejml.sparse.FillReducing;
import org.ejml.sparse.csc.decomposition.lu.LuUpLooking_DSCC;
import org.ejml.sparse.csc.factory.LinearSolverFactory_DSCC;

/**
 * Solves a sparse system by EJML's LU with row exchanges: slower than a fixed plan, for the rare step that needs them.
 *
 * <p>EJML neither orders a matrix nor prefers sparse pivots. So the rows and columns are put in the plan's order, and
 * each row is divided by the sum of its magnitudes, as UMFPACK does. A state that touches all others then goes last, and
 * its row has entries too small to be chosen early, which would fill the factors.
 */
final class PivotedSolver {
    /** A pivot this small beside its column is what rounding leaves of a zero, after some tens of operations. */
    private static final double ROUNDING = 1e-14;

    private final LinearSolverSparse<DMatrixSparseCSC, DMatrixRMaj> solver =
            LinearSolverFactory_DSCC.lu(FillReducing.NONE);
    private final int[] order;
    private final double[] rowSums;
    private final DMatrixRMaj right;
    private final DMatrixRMaj solution;
    private final boolean regular;

    /** Factorizes a matrix, or its transpose, whose entries lie in the pattern of the plan's factors. */
    PivotedSolver(EliminationPlan plan, double[] matrix, boolean transposed) {
        order = plan.order;
        rowSums = new double[plan.size];
        right = new DMatrixRMaj(plan.size, 1);
        solution = new DMatrixRMaj(plan.size, 1);
        DMatrixSparseTriplet triplets = new DMatrixSparseTriplet(plan.size, plan.size, matrix.length);
        for (int row = 0; row < plan.size; row++) {
            for (int entry = plan.rowStarts[row]; entry < plan.rowStarts[row + 1]; entry++) {
                int column = plan.columns[entry];
                if (matrix[entry] != 0) {
                    triplets.addItem(transposed ? column : row, transposed ? row : column, matrix[entry]);
                    rowSums[transposed ? column : row] += Math.abs(matrix[entry]);
                }
            }
        }
        DMatrixSparseCSC scaled = DConvertMatrixStruct.convert(triplets, new DMatrixSparseCSC(plan.size, plan.size));
        for (int entry = 0; entry < scaled.nz_length; entry++) {
            scaled.nz_values[entry] /= rowSums[scaled.nz_rows[entry]];
        }
        regular = solver.setA(scaled) && (transposed || determinesAlgebraicStates(plan, scaled));
    }

    /** EJML finds only a pivot of exactly zero. Equations that repeat each other rarely leave one. */
    private boolean determinesAlgebraicStates(EliminationPlan plan, DMatrixSparseCSC matrix) {
        DMatrixSparseCSC upper = solver.<LuUpLooking_DSCC>getDecomposition().getU();
        return Arrays.stream(plan.mass.algebraic())
                .map(state -> plan.positions[state])
                .allMatch(column -> {
                    // EJML puts the pivot last in its column.
                    double pivot = Math.abs(upper.nz_values[upper.col_idx[column + 1] - 1]);
                    return IntStream.range(matrix.col_idx[column], matrix.col_idx[column + 1])
                            .filter(entry -> plan.mass.isAlgebraic(order[matrix.nz_rows[entry]]))
                            .allMatch(entry -> pivot > ROUNDING * Math.abs(matrix.nz_values[entry]));
                });
    }

    boolean isRegular() {
        return regular;
    }

    /** Solves in place, for a block that holds this many consecutive right sides for each state. */
    void solve(double[] block, int count) {
        for (int column = 0; column < count; column++) {
            for (int row = 0; row < order.length; row++) {
                right.set(row, block[order[row] * count + column] / rowSums[row]);
            }
            if (regular) {
                solver.solve(right, solution);
            } else {
                solution.fill(Double.NaN);
            }
            for (int row = 0; row < order.length; row++) {
                block[order[row] * count + column] = solution.get(row);
            }
        }
    }
}
