package org.costate.interval.internal.flow;

import org.costate.interval.Interval;
import org.costate.interval.internal.arithmetic.Rounding;
import org.costate.interval.internal.taylor.ModelAlgebra;

/**
 * Encloses φ₀(Z) = exp(Z) and φₖ(Z) = Σ Zʲ/(j + k)! for a matrix of Taylor models, by scaling and squaring. These give
 * the exact solution of a linear equation whose forcing is a polynomial, however stiff it is.
 */
final class MatrixExponential {
    private static final double SMALL_NORM = 0.5;
    private static final int MOST_SQUARINGS = 200;
    private static final Interval[] INVERSE_FACTORIALS = inverseFactorials(40);

    private final ModelAlgebra algebra;
    private final int size;
    private final int area;
    private final int count;
    private final int functions;
    private final int scaled;
    private final int power;
    private final int product;
    private final int spare;

    /** Makes room for the first {@code count} functions. */
    MatrixExponential(ModelAlgebra algebra, int size, int count) {
        this.algebra = algebra;
        this.size = size;
        this.area = size * size;
        this.count = count;
        this.functions = algebra.allocate(count * area);
        this.scaled = algebra.allocate(area);
        this.power = algebra.allocate(area);
        this.product = algebra.allocate(area);
        this.spare = algebra.allocate(1);
    }

    private static Interval[] inverseFactorials(int length) {
        Interval[] inverses = new Interval[length];
        inverses[0] = Interval.of(1);
        for (int k = 1; k < length; k++) {
            inverses[k] = inverses[k - 1].divide(Interval.of(k));
        }
        return inverses;
    }

    /** Returns the slot of an entry of φₖ, counted row by row. */
    int entry(int k, int index) {
        return functions + k * area + index;
    }

    /** Computes the functions of a matrix times a step, and tells whether that is of a size that allows it. */
    boolean compute(int matrix, Interval step) {
        double norm = Rounding.multiplyUp(norm(matrix), step.magnitude());
        int squarings = 0;
        while (!(norm <= SMALL_NORM)) {
            norm /= 2;
            if (++squarings > MOST_SQUARINGS) {
                return false;
            }
        }
        Interval shortStep = step.multiply(Interval.of(Math.scalb(1.0, -squarings)));
        for (int index = 0; index < area; index++) {
            algebra.scale(scaled + index, matrix + index, shortStep);
        }
        sumSeries(norm);
        for (int squaring = 0; squaring < squarings; squaring++) {
            for (int k = count - 1; k >= 0; k--) {
                doubleArgument(k);
            }
        }
        return true;
    }

    /** Bounds the greatest sum of sizes in a row. */
    double norm(int matrix) {
        double norm = 0;
        for (int row = 0; row < size; row++) {
            double sum = 0;
            for (int column = 0; column < size; column++) {
                sum = Rounding.addUp(
                        sum, algebra.range(matrix + row * size + column).magnitude());
            }
            norm = Math.max(norm, sum);
        }
        return norm;
    }

    /** With a norm of at most 1/2, the terms from j on add up to less than twice the bound on term j. */
    private void sumSeries(double norm) {
        for (int index = 0; index < area; index++) {
            algebra.setBall(power + index, index % (size + 1) == 0 ? 1 : 0, 0);
            for (int k = 0; k < count; k++) {
                algebra.scale(entry(k, index), power + index, INVERSE_FACTORIALS[k]);
            }
        }
        double term = norm;
        for (int j = 1; term > 0x1p-60; j++) {
            multiply(power, scaled);
            for (int index = 0; index < area; index++) {
                algebra.copy(power + index, product + index);
                for (int k = 0; k < count; k++) {
                    addScaled(entry(k, index), power + index, INVERSE_FACTORIALS[j + k]);
                }
            }
            term = Rounding.inflate(term * norm / (j + 1));
        }
        for (int slot = functions; slot < functions + count * area; slot++) {
            algebra.setRadius(slot, Rounding.addUp(algebra.radius(slot), 2 * term));
        }
    }

    /** φₖ(2Z) = (φ₀(Z)·φₖ(Z) + Σ φⱼ(Z)/(k - j)! for j from 1 to k) / 2ᵏ. */
    private void doubleArgument(int k) {
        multiply(entry(0, 0), entry(k, 0));
        for (int index = 0; index < area; index++) {
            for (int j = 1; j <= k; j++) {
                addScaled(product + index, entry(j, index), INVERSE_FACTORIALS[k - j]);
            }
            algebra.scale(entry(k, index), product + index, Interval.of(Math.scalb(1.0, -k)));
        }
    }

    private void addScaled(int out, int slot, Interval factor) {
        algebra.scale(spare, slot, factor);
        algebra.add(out, out, spare);
    }

    private void multiply(int left, int right) {
        for (int index = 0; index < area; index++) {
            algebra.sumOfProducts(product + index, left + index / size * size, right + index % size, size, size);
        }
    }
}
