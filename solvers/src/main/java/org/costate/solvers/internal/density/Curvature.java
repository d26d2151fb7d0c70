package org.costate.solvers.internal.density;

import java.util.Arrays;
import java.util.BitSet;
import org.costate.estimation.internal.objective.Vectors;

/**
 * The normal density that has a posterior's information at a position, as the triangular factor of that matrix and its
 * inverse. The axes are the directions of one standard deviation, and the duals measure a displacement in them.
 *
 * <p>The factorization is written out because it must not fail: a direction that the data leaves flat gets a long axis.
 */
record Curvature(double[][] axes, double[][] duals) {
    /** The most that the logarithm of a logistic transform's slope bends, which keeps a flat direction within its bounds. */
    private static final double OF_TRANSFORM = 0.5;

    /** What is left of a pivot below this share of its diagonal is rounding. */
    private static final double SINGULAR = 1e-12;

    /**
     * Takes the curvature at the position that the density last evaluated.
     *
     * @param held the coordinates that are left out, and get an axis of zeros
     */
    static Curvature of(PosteriorDensity density, BitSet held) {
        double[][] information = density.information();
        int size = information.length;
        double[][] axes = new double[size][size];
        double[][] duals = new double[size][size];
        for (int j = 0; j < size; j++) {
            if (held.get(j)) {
                continue;
            }
            double[] row = information[j];
            Arrays.setAll(row, k -> Double.isFinite(row[k]) && !held.get(k) ? row[k] : 0);
            row[j] += density.isShift(j) ? (row[j] > 0 ? 0 : 1) : OF_TRANSFORM;
            double least = SINGULAR * row[j];
            axes[j][j] = 1;
            for (int k = 0; k < j; k++) {
                Vectors.addScaled(row, -duals[k][j], duals[k], j, size);
                Vectors.addScaled(axes[j], -duals[k][j], axes[k], 0, j);
            }
            if (!(row[j] > least)) {
                Arrays.fill(row, 0);
                row[j] = least;
            }
            Vectors.addScaled(duals[j], 1 / Math.sqrt(row[j]), row, j, size);
            Vectors.scale(axes[j], 1 / Math.sqrt(row[j]));
        }
        return new Curvature(axes, duals);
    }

    /** Returns the logarithm of the volume that the axes span. */
    double logVolume() {
        double sum = 0;
        for (int j = 0; j < axes.length; j++) {
            sum += axes[j][j] > 0 ? Math.log(axes[j][j]) : 0;
        }
        return sum;
    }
}
