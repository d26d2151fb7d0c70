package org.costate.solvers.internal.linear;

import java.util.Arrays;
import org.costate.estimation.internal.objective.Vectors;

/**
 * Minimizes ‖Rδ + q‖² + λ‖Dδ‖² over some of the unknowns, by QR with column pivoting. A column that is a combination of
 * those before it takes no part, so that rounding never sends a step along a direction the data does not see.
 */
final class DampedSystem {
    private final JacobianFactor factor;
    private final double[] scale;
    private final double[][] columns;
    private final double[] diagonal;
    private final double[] divisors;
    private final double[] remaining;
    private final double[] right;
    private final int[] order;
    private int count;
    private int rank;
    private int rows;

    DampedSystem(JacobianFactor factor, double[] scale) {
        this.factor = factor;
        this.scale = scale;
        int size = scale.length;
        columns = new double[size][factor.height() + size];
        right = new double[factor.height() + size];
        diagonal = new double[size];
        divisors = new double[size];
        remaining = new double[size];
        order = new int[size];
    }

    /** Factors the system of the unknowns that are not held. */
    void factor(double damping, boolean[] held, double tolerance) {
        count = 0;
        for (int j = 0; j < held.length; j++) {
            if (!held[j]) {
                order[count++] = j;
            }
        }
        rows = factor.height() + (damping > 0 ? count : 0);
        for (int k = 0; k < count; k++) {
            load(k, Math.sqrt(damping));
        }
        for (rank = 0; rank < Math.min(count, rows) && pivot() > tolerance * tolerance; rank++) {
            double[] vector = columns[order[rank]];
            diagonal[rank] = Householder.prepare(vector, rank, rows);
            for (int k = rank + 1; k < count; k++) {
                double[] column = columns[order[k]];
                Householder.reflect(vector, diagonal[rank], rank, rows, column);
                remaining[order[k]] = Vectors.dot(column, column, rank + 1, rows);
            }
        }
    }

    private void load(int k, double root) {
        int j = order[k];
        double[] column = columns[j];
        double[] source = factor.triangle()[j];
        divisors[j] = factor.norms()[j] + root * scale[j];
        for (int i = 0; i < source.length; i++) {
            column[i] = source[i] / divisors[j];
        }
        Arrays.fill(column, source.length, rows, 0);
        if (root > 0) {
            column[source.length + k] = root * scale[j] / divisors[j];
        }
        remaining[j] = 1;
    }

    /** Brings the column with the most left of it to the front, and returns the square of that. */
    private double pivot() {
        int best = rank;
        for (int k = rank + 1; k < count; k++) {
            best = remaining[order[k]] > remaining[order[best]] ? k : best;
        }
        int chosen = order[best];
        order[best] = order[rank];
        order[rank] = chosen;
        return remaining[chosen];
    }

    /** Writes the step of the unknowns that are not held, for this q. */
    void solve(double[] target, double[] step) {
        System.arraycopy(target, 0, right, 0, target.length);
        Arrays.fill(right, target.length, rows, 0);
        for (int k = 0; k < rank; k++) {
            Householder.reflect(columns[order[k]], diagonal[k], k, rows, right);
        }
        for (int k = rank; k < count; k++) {
            step[order[k]] = 0;
        }
        substituteBack(-1, step);
    }

    /** Writes the inverse of the system's normal matrix times a vector. */
    void solveNormal(double[] vector, double[] result) {
        for (int k = 0; k < rank; k++) {
            int j = order[k];
            right[k] = (vector[j] / divisors[j] - Vectors.dot(columns[j], right, 0, k)) / diagonal[k];
        }
        substituteBack(1, result);
    }

    private void substituteBack(int sign, double[] result) {
        for (int k = rank - 1; k >= 0; k--) {
            double value = right[k] / diagonal[k];
            Vectors.addScaled(right, -value, columns[order[k]], 0, k);
            result[order[k]] = sign * value / divisors[order[k]];
        }
    }

    /** Returns −½ d‖Dδ‖²/dλ at the step last solved for. */
    double shrinkage(double[] step) {
        for (int k = 0; k < rank; k++) {
            int j = order[k];
            double value = scale[j] / divisors[j] * scale[j] * step[j];
            right[k] = (value - Vectors.dot(columns[j], right, 0, k)) / diagonal[k];
        }
        return Vectors.dot(right, right, 0, rank);
    }

    boolean isDeficient() {
        return rank < count;
    }

    /** Marks the unknowns that were left out as combinations of others. */
    void markDependent(boolean[] dependent) {
        Arrays.fill(dependent, false);
        for (int k = rank; k < count; k++) {
            dependent[order[k]] = true;
        }
    }
}
