package org.costate.solvers.internal.linear;

import java.util.Arrays;
import org.costate.core.ModelFailureException;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.solvers.internal.search.ScaledObjective;
import org.jspecify.annotations.Nullable;

/** J = QR. All that a step or a covariance needs of a tall Jacobian is in the small R. */
public final class JacobianFactor {

    private final double[][] columns;
    private final double[] diagonal;
    private final double[][] triangle;
    private final double[] norms;
    private final @Nullable RowCompression compression;
    /** The columns that R comes from: the Jacobian's, or the shorter ones that are left of them. */
    private final double[][] reduced;

    private int rows;

    public JacobianFactor(int rows, int unknowns) {
        this.rows = rows;
        columns = new double[unknowns][rows];
        diagonal = new double[Math.min(rows, unknowns)];
        triangle = new double[unknowns][diagonal.length];
        norms = new double[unknowns];
        compression = RowCompression.pays(rows, unknowns) ? new RowCompression(rows, unknowns) : null;
        reduced = compression == null ? columns : compression.stacked();
    }

    /** Factors the Jacobian at the position last evaluated. */
    public void factor(ScaledObjective objective) {
        objective.jacobian(columns);
        rows = compression == null ? rows : compression.compress(columns);
        for (int j = 0; j < columns.length; j++) {
            int above = Math.min(j, diagonal.length);
            reflect(reduced[j], above);
            System.arraycopy(reduced[j], 0, triangle[j], 0, above);
            if (j < diagonal.length) {
                diagonal[j] = Householder.prepare(reduced[j], j, rows);
                triangle[j][j] = diagonal[j];
            }
            norms[j] = Vectors.norm(triangle[j]);
            if (!Double.isFinite(norms[j])) {
                throw new ModelFailureException("the derivative with respect to "
                        + objective.coordinates().unknown(j).name() + " overflows");
            }
        }
    }

    /**
     * Makes R the Cholesky factor of a matrix, of which it reads the lower triangle, and writes the q for which Rᵀq is a gradient. Returns false unless the matrix
     * is positive definite. No Q belongs to this R.
     */
    boolean factorSquare(double[][] matrix, double[] gradient, double[] target) {
        for (int j = 0; j < triangle.length; j++) {
            double[] column = triangle[j];
            for (int i = 0; i < j; i++) {
                column[i] = (matrix[j][i] - Vectors.dot(triangle[i], column, 0, i)) / triangle[i][i];
            }

            column[j] = Math.sqrt(matrix[j][j] - Vectors.dot(column, column, 0, j));
            if (!(column[j] > 0 && column[j] < Double.POSITIVE_INFINITY)) {
                return false;
            }
            norms[j] = Math.sqrt(matrix[j][j]);
            target[j] = (gradient[j] - Vectors.dot(column, target, 0, j)) / column[j];
        }
        return true;
    }

    private void reflect(double[] vector, int count) {
        for (int k = 0; k < count; k++) {
            Householder.reflect(reduced[k], diagonal[k], k, rows, vector);
        }
    }

    /** Returns the number of rows of R. */
    public int height() {
        return diagonal.length;
    }

    /** Returns R, as one array for each column. */
    public double[][] triangle() {
        return triangle;
    }

    /** Returns the length of each column. */
    public double[] norms() {
        return norms;
    }

    /** Writes the leading rows of Qᵀ times a vector, which it overwrites. */
    void project(double[] vector, double[] result) {
        if (compression != null) {
            compression.project(columns, vector);
        }
        reflect(vector, diagonal.length);
        Vectors.copy(vector, result);
    }

    /** Writes R times a step. */
    void multiply(double[] step, double[] result) {
        Arrays.fill(result, 0);
        for (int j = 0; j < step.length; j++) {
            Vectors.addScaled(result, step[j], triangle[j]);
        }
    }

    /** Writes Rᵀ times a vector. */
    void multiplyTransposed(double[] vector, double[] result) {
        for (int j = 0; j < result.length; j++) {
            result[j] = Vectors.dot(triangle[j], vector, 0, Math.min(j + 1, vector.length));
        }
    }

    /** Returns the singular value decomposition of R on some unknowns, each column divided by a scale. */
    public SingularValues spectrum(int[] unknowns, double[] scales) {
        return SingularValues.of(triangle, unknowns, scales);
    }
}
