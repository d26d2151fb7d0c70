package org.costate.interval.internal.flow;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.costate.interval.Interval;
import org.costate.interval.internal.arithmetic.IntervalMatrix;
import org.costate.interval.internal.arithmetic.Rounding;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.hipparchus.complex.Complex;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.linear.EigenDecompositionNonSymmetric;
import org.hipparchus.linear.MatrixUtils;

/**
 * Axes in which a Jacobian is nearly diagonal, so that fast decay and slow drift do not mix. A real eigenvalue has one
 * axis. A complex pair has two, and since it only turns their plane, a vector's size there is its Euclidean length.
 * Any invertible axes give true bounds; eigenvectors give narrow ones.
 *
 * @param starts the first axis of each mode, and then the number of axes
 */
record Modes(IntervalMatrix axes, IntervalMatrix inverse, int[] starts) {
    /** Eigenvectors are not used if they are so near to parallel that a round trip widens a state this many times. */
    private static final double WORST_CONDITION = 100;

    /** Returns the states themselves as modes. */
    static Modes ofStates(int size) {
        IntervalMatrix identity = IntervalMatrix.identity(size);
        return new Modes(identity, identity, IntStream.rangeClosed(0, size).toArray());
    }

    /** Returns the modes of a finite matrix, or those of the states if it has no good ones. */
    static Modes of(DMatrixRMaj jacobian) {
        int size = jacobian.numRows;
        double scale = CommonOps_DDRM.elementMaxAbs(jacobian);
        try {
            EigenDecompositionNonSymmetric eigen =
                    new EigenDecompositionNonSymmetric(MatrixUtils.createRealMatrix(jacobian.get2DData())
                            .scalarMultiply(1 / Math.max(scale, Double.MIN_NORMAL)));
            Complex[] values = eigen.getEigenvalues();
            int[] starts = IntStream.concat(
                            IntStream.iterate(
                                    0, axis -> axis < size, axis -> axis + (values[axis].getImaginary() == 0 ? 1 : 2)),
                            IntStream.of(size))
                    .toArray();
            IntervalMatrix axes =
                    IntervalMatrix.exactly(new DMatrixRMaj(eigen.getV().getData()));
            return axes.inverse()
                    .map(inverse -> new Modes(axes, inverse, starts))
                    .filter(Modes::isWellConditioned)
                    .orElseGet(() -> ofStates(size));
        } catch (MathRuntimeException noDecomposition) {
            return ofStates(size);
        }
    }

    private boolean isWellConditioned() {
        int size = starts[count()];
        return IntStream.range(0, size)
                .allMatch(state -> IntStream.range(0, size)
                                .mapToDouble(axis -> axes.entry(state, axis).magnitude()
                                        * inverse.entry(axis, state).magnitude())
                                .sum()
                        < WORST_CONDITION);
    }

    int count() {
        return starts.length - 1;
    }

    /** Bounds the size in each mode of a vector whose elements along the axes are at most these. */
    double[] sizes(double[] alongAxes) {
        double[] sizes = new double[count()];
        Arrays.setAll(
                sizes,
                mode -> Rounding.inflate(
                        Math.hypot(alongAxes[starts[mode]], isPair(mode) ? alongAxes[starts[mode] + 1] : 0)));
        return sizes;
    }

    /** Bounds the size in each mode of a vector whose elements in the states are at most these. */
    double[] fromStates(double[] radii) {
        return sizes(inverse.stretch(radii));
    }

    /** Bounds each state of a vector with these sizes. */
    double[] toStates(double[] sizes) {
        return ofStates(starts[count()]).stretch(axes, this, sizes);
    }

    /** Bounds the elements along the axes of a vector with these sizes. */
    double[] alongAxes(double[] sizes) {
        double[] radii = new double[starts[count()]];
        for (int mode = 0; mode < count(); mode++) {
            Arrays.fill(radii, starts[mode], starts[mode + 1], sizes[mode]);
        }
        return radii;
    }

    /** Bounds the sizes here of a matrix times a vector that has some sizes in other modes. */
    double[] stretch(IntervalMatrix matrix, Modes other, double[] sizes) {
        double[] stretched = new double[count()];
        for (int row = 0; row < count(); row++) {
            for (int column = 0; column < other.count(); column++) {
                stretched[row] += block(matrix, row, other, column).norm() * sizes[column];
            }
            stretched[row] = Double.isNaN(stretched[row]) ? Double.POSITIVE_INFINITY : Rounding.inflate(stretched[row]);
        }
        return stretched;
    }

    /** If z' = B·z + d in these axes, the sizes r of z obey r' ≤ M·r + the sizes of d. Returns an entry of that M. */
    double comparison(IntervalMatrix matrix, int row, int column) {
        if (row != column) {
            return block(matrix, row, this, column).norm();
        }
        return isPair(row)
                ? block(matrix, row, this, row).growth()
                : matrix.entry(starts[row], starts[row]).upper();
    }

    private boolean isPair(int mode) {
        return starts[mode + 1] - starts[mode] == 2;
    }

    private Block block(IntervalMatrix matrix, int row, Modes columns, int column) {
        double[] middle = new double[4];
        double radius = 0;
        for (int i = starts[row]; i < starts[row + 1]; i++) {
            for (int j = columns.starts[column]; j < columns.starts[column + 1]; j++) {
                Interval entry = matrix.entry(i, j);
                middle[2 * (i - starts[row]) + j - columns.starts[column]] = entry.midpoint();
                radius = Math.hypot(radius, entry.radius());
            }
        }
        return new Block(middle[0], middle[1], middle[2], middle[3], radius);
    }

    /** The matrices within a distance of [a b; c d], which is a turn with a stretch, plus a reflection with a stretch. */
    private record Block(double a, double b, double c, double d, double distance) {
        /** Bounds the greatest singular value. */
        double norm() {
            return Rounding.inflate(Math.hypot(a + d, b - c) / 2 + beyondTurn());
        }

        /** Bounds the greatest eigenvalue of the symmetric part. */
        double growth() {
            return Rounding.addUp(Rounding.multiplyUp(Rounding.addUp(a, d), 0.5), Rounding.inflate(beyondTurn()));
        }

        private double beyondTurn() {
            return Math.hypot(a - d, b + c) / 2 + distance;
        }
    }
}
