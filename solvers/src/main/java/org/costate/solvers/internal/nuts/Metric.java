package org.costate.solvers.internal.nuts;

import java.util.Arrays;
import java.util.List;
import org.costate.estimation.internal.objective.Vectors;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/**
 * A dense metric, as axes along which the density is about standard normal. A vector is called white when it is given in
 * these axes. Immutable.
 */
public final class Metric {
    /** The present metric counts as this many draws in the next. It holds in directions that the draws do not span. */
    private static final double WEIGHT_OF_PRESENT = 3;

    private final double[][] axes;

    /** Row k times a displacement is its share of axis k. */
    private final double[][] duals;

    /** Creates a metric from its axes and the rows of their inverse. Keeping both spares an ill-conditioned inversion. */
    public Metric(double[][] axes, double[][] duals) {
        this.axes = axes;
        this.duals = duals;
    }

    /** Returns the position that a multiple of a white vector leads to. */
    public double[] move(double[] from, double factor, double[] white) {
        double[] position = from.clone();
        for (int k = 0; k < axes.length; k++) {
            Vectors.addScaled(position, factor * white[k], axes[k]);
        }
        return position;
    }

    /** Returns the white vector from one position to another. */
    public double[] between(double[] from, double[] to) {
        double[] displacement = to.clone();
        Vectors.addScaled(displacement, -1, from);
        return times(duals, displacement);
    }

    /** Returns a gradient's slope along each axis. */
    public double[] slopes(double[] gradient) {
        return times(axes, gradient);
    }

    /** Returns the covariance of two coordinates that this metric stands for, which is an entry of its inverse. */
    public double covariance(int i, int j) {
        return Arrays.stream(axes).mapToDouble(axis -> axis[i] * axis[j]).sum();
    }

    private static double[] times(double[][] rows, double[] vector) {
        double[] product = new double[rows.length];
        for (int k = 0; k < rows.length; k++) {
            product[k] = Vectors.dot(rows[k], vector);
        }
        return product;
    }

    /**
     * Returns the metric that suits some draws. Its covariance Σ solves Σ·Cov(gradients)·Σ = Cov(positions), which brings
     * the white density closest to a standard normal one in Fisher's divergence. For a normal density that is exact with
     * any draws that span the space, while the draws' covariance alone would take hundreds for each dimension.
     */
    Metric adaptedTo(List<PhasePoint> draws) {
        double[] origin = draws.get(0).position();
        DMatrixRMaj positions = scatter(
                draws.stream().map(draw -> between(origin, draw.position())).toArray(double[][]::new));
        Root forces = Root.of(scatter(draws.stream().map(PhasePoint::force).toArray(double[][]::new)), 2);
        Root both = Root.of(product(forces.root, positions, forces.root), 4);
        DMatrixRMaj newAxes = product(both.root, forces.inverse, new DMatrixRMaj(axes));
        DMatrixRMaj newDuals = product(both.inverse, forces.root, new DMatrixRMaj(duals));
        return MatrixFeatures_DDRM.hasUncountable(newAxes) || MatrixFeatures_DDRM.hasUncountable(newDuals)
                ? this
                : new Metric(newAxes.get2DData(), newDuals.get2DData());
    }

    private static DMatrixRMaj product(DMatrixRMaj left, DMatrixRMaj middle, DMatrixRMaj right) {
        return CommonOps_DDRM.mult(CommonOps_DDRM.mult(left, middle, null), right, null);
    }

    /** Returns the sum of the rows' squared deviations from their mean, and the present metric's share. */
    private static DMatrixRMaj scatter(double[][] rows) {
        DMatrixRMaj centred = new DMatrixRMaj(rows);
        DMatrixRMaj sums = CommonOps_DDRM.sumCols(centred, null);
        Arrays.setAll(centred.data, i -> centred.data[i] - sums.data[i % centred.numCols] / rows.length);
        DMatrixRMaj scatter = CommonOps_DDRM.identity(centred.numCols);
        CommonOps_DDRM.scale(WEIGHT_OF_PRESENT, scatter);
        CommonOps_DDRM.multAddTransA(centred, centred, scatter);
        return scatter;
    }

    /** A root of a positive definite matrix, and that root's inverse. They are not finite for any other matrix. */
    private record Root(DMatrixRMaj root, DMatrixRMaj inverse) {
        static Root of(DMatrixRMaj matrix, int degree) {
            int size = matrix.numRows;
            EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(size, true, true);
            boolean found = !MatrixFeatures_DDRM.hasUncountable(matrix) && eigen.decompose(matrix);
            Root sums = new Root(new DMatrixRMaj(size, size), new DMatrixRMaj(size, size));
            for (int k = 0; k < size; k++) {
                double value = found ? Math.pow(eigen.getEigenvalue(k).real, 1.0 / degree) : Double.NaN;
                DMatrixRMaj vector = found ? eigen.getEigenVector(k) : new DMatrixRMaj(size, 1);
                CommonOps_DDRM.multAddTransB(value, vector, vector, sums.root);
                CommonOps_DDRM.multAddTransB(1 / value, vector, vector, sums.inverse);
            }
            return sums;
        }
    }
}
