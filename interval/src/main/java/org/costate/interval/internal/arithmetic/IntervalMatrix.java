package org.costate.interval.internal.arithmetic;

import java.util.Optional;
import java.util.function.IntFunction;
import org.costate.interval.Interval;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** A square matrix of intervals, each a midpoint and a radius. Entries that overflow are not finite. Immutable. */
public final class IntervalMatrix {
    private final DMatrixRMaj middle;
    private final DMatrixRMaj radius;

    private IntervalMatrix(DMatrixRMaj middle, DMatrixRMaj radius) {
        this.middle = middle;
        this.radius = radius;
    }

    /** Encloses entries that are counted row by row. */
    public static IntervalMatrix of(int size, IntFunction<Interval> entries) {
        IntervalMatrix matrix = exactly(new DMatrixRMaj(size, size));
        for (int index = 0; index < size * size; index++) {
            Interval entry = entries.apply(index);
            matrix.middle.data[index] = entry.midpoint();
            matrix.radius.data[index] = entry.radius();
        }
        return matrix;
    }

    /** Wraps a matrix that is never changed again. */
    public static IntervalMatrix exactly(DMatrixRMaj points) {
        return new IntervalMatrix(points, points.createLike());
    }

    public static IntervalMatrix identity(int size) {
        return exactly(CommonOps_DDRM.identity(size));
    }

    public int size() {
        return middle.numRows;
    }

    public DMatrixRMaj midpoint() {
        return middle.copy();
    }

    public Interval entry(int row, int column) {
        double reach = radius.get(row, column);
        return Double.isFinite(reach + middle.get(row, column))
                ? Interval.of(middle.get(row, column)).add(Interval.of(-reach, reach))
                : Interval.ENTIRE;
    }

    /** Encloses all products. A sum of n rounded products is off by at most (n + 1)·2^-53 of the terms' sizes. */
    public IntervalMatrix times(IntervalMatrix other) {
        int size = middle.numRows;
        double roundoff = (size + 1) * 0x1p-53;
        IntervalMatrix product = exactly(middle.createLike());
        for (int row = 0; row < size; row++) {
            for (int column = 0; column < size; column++) {
                double sum = 0;
                double error = 0;
                for (int k = 0; k < size; k++) {
                    double left = middle.unsafe_get(row, k);
                    double right = other.middle.unsafe_get(k, column);
                    double rightRadius = other.radius.unsafe_get(k, column);
                    sum += left * right;
                    error += Math.abs(left) * rightRadius
                            + roundoff * Math.abs(left * right)
                            + radius.unsafe_get(row, k) * (Math.abs(right) + rightRadius);
                }
                product.middle.unsafe_set(row, column, sum);
                product.radius.unsafe_set(row, column, Rounding.inflate(error));
            }
        }
        return product;
    }

    /** Bounds the size of each element of the product with any vector whose elements are at most these in size. */
    public double[] stretch(double[] radii) {
        double[] stretched = new double[radii.length];
        for (int row = 0; row < radii.length; row++) {
            double sum = 0;
            for (int k = 0; k < radii.length; k++) {
                sum += (Math.abs(middle.unsafe_get(row, k)) + radius.unsafe_get(row, k)) * radii[k];
            }
            stretched[row] = Double.isNaN(sum) ? Double.POSITIVE_INFINITY : Rounding.inflate(sum);
        }
        return stretched;
    }

    /**
     * Encloses the inverses, unless they cannot be proved to exist. With C near the inverse and E = I - C·A, the inverse
     * is C + E·(I - E)⁻¹·C.
     */
    public Optional<IntervalMatrix> inverse() {
        int size = middle.numRows;
        IntervalMatrix inverse = exactly(middle.createLike());
        if (!CommonOps_DDRM.invert(middle.copy(), inverse.middle)) {
            return Optional.empty();
        }
        double norm = inverse.times(this).distanceFromIdentity();
        if (!(norm < 0.5)) {
            return Optional.empty();
        }
        for (int column = 0; column < size; column++) {
            double largest = 0;
            for (int row = 0; row < size; row++) {
                largest = Math.max(largest, Math.abs(inverse.middle.get(row, column)));
            }
            for (int row = 0; row < size; row++) {
                inverse.radius.set(row, column, Rounding.inflate(2 * norm * largest));
            }
        }
        return Optional.of(inverse);
    }

    private double distanceFromIdentity() {
        double norm = 0;
        for (int row = 0; row < middle.numRows; row++) {
            double sum = 0;
            for (int column = 0; column < middle.numCols; column++) {
                sum += Math.abs(middle.get(row, column) - (row == column ? 1 : 0)) + radius.get(row, column);
            }
            norm = Math.max(norm, sum);
        }
        return Rounding.inflate(norm);
    }
}
