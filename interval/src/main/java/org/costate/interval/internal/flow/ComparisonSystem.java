package org.costate.interval.internal.flow;

import java.util.Arrays;
import org.costate.interval.Interval;
import org.costate.interval.internal.arithmetic.IntervalMatrix;
import org.costate.interval.internal.arithmetic.Rounding;
import org.costate.interval.internal.taylor.ModelAlgebra;
import org.costate.interval.internal.taylor.Monomials;

/**
 * The linear equation r' = M·r + d, over a time of 2, for a matrix with no negative entry off its diagonal. Then exp(tM)
 * has none at all, and whatever obeys r' ≤ M·r + d stays below the solution.
 */
final class ComparisonSystem {
    private static final Interval SPAN = Interval.of(2);

    private final ModelAlgebra algebra = new ModelAlgebra(new Monomials(0, 0));
    private final int size;
    private final int slots;
    private final MatrixExponential exponential;
    private final double[] matrix;

    ComparisonSystem(int size) {
        this.size = size;
        this.slots = algebra.allocate(size * size);
        this.exponential = new MatrixExponential(algebra, size, 2);
        this.matrix = new double[size * size];
    }

    /** Takes the equation that bounds the sizes of z in some modes if z' = B·z + d, and tells whether it is finite. */
    boolean bound(IntervalMatrix jacobian, Modes modes) {
        for (int entry = 0; entry < matrix.length; entry++) {
            matrix[entry] = modes.comparison(jacobian, entry / size, entry % size);
            algebra.setBall(slots + entry, matrix[entry], 0);
        }
        return Arrays.stream(matrix).allMatch(Double::isFinite) && exponential.compute(slots, SPAN);
    }

    /** Bounds r at the end. */
    double[] atEnd(double[] start, double[] forcing) {
        return Deviation.plus(function(0).stretch(start), response(forcing));
    }

    /** Bounds r at all times, by r(t) = r(0) + ∫exp(sM)ds·r'(0), in which only the rising part of r'(0) can add. */
    double[] throughout(double[] start, double[] forcing) {
        double[] rising = forcing.clone();
        for (int row = 0; row < size; row++) {
            for (int column = 0; column < size; column++) {
                rising[row] =
                        Rounding.addUp(rising[row], Rounding.multiplyUp(matrix[row * size + column], start[column]));
            }
            rising[row] = Math.max(0, rising[row]);
        }
        return Deviation.plus(start, response(rising));
    }

    /** Bounds r at the end, if it starts at zero. */
    double[] response(double[] forcing) {
        return function(1).stretch(Deviation.plus(forcing, forcing));
    }

    private IntervalMatrix function(int k) {
        return IntervalMatrix.of(size, entry -> algebra.range(exponential.entry(k, entry)));
    }
}
