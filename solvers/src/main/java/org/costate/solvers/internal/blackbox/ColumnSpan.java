package org.costate.solvers.internal.blackbox;

import java.util.Arrays;
import org.costate.estimation.internal.objective.Vectors;

/** The space that some columns span, by the modified method of Gram and Schmidt. */
final class ColumnSpan {
    /** Keeps a column that is a combination of others, or 0, from being divided by 0. */
    private static final double LEAST_SHARE = 1e-14;

    private final double[][] basis;
    private final double[] ownShares;

    /** Takes columns, which it overwrites. */
    ColumnSpan(double[][] columns) {
        basis = columns;
        // Each basis vector as a combination of the columns at length 1. Together they are the inverse of R.
        double[][] recipes = new double[columns.length][columns.length];
        for (int k = 0; k < columns.length; k++) {
            Vectors.scale(basis[k], 1 / Math.max(Vectors.norm(basis[k]), Double.MIN_NORMAL));
            recipes[k][k] = 1;
            for (int earlier = 0; earlier < k; earlier++) {
                double overlap = Vectors.dot(basis[earlier], basis[k]);
                Vectors.addScaled(basis[k], -overlap, basis[earlier]);
                Vectors.addScaled(recipes[k], -overlap, recipes[earlier]);
            }
            double rest = Vectors.norm(basis[k]);
            Vectors.scale(basis[k], rest > LEAST_SHARE ? 1 / rest : 0);
            Vectors.scale(recipes[k], 1 / Math.max(rest, LEAST_SHARE));
        }
        ownShares = new double[columns.length];
        Arrays.setAll(
                ownShares,
                k -> 1
                        / Vectors.norm(Arrays.stream(recipes)
                                .mapToDouble(recipe -> recipe[k])
                                .toArray()));
    }

    /** Returns the share of a column's length that no combination of the others can make. */
    double ownShare(int column) {
        return ownShares[column];
    }

    /** Returns the share of a vector's length that lies outside the space. It overwrites the vector. */
    double shareOutside(double[] vector) {
        double length = Vectors.norm(vector);
        for (double[] unit : basis) {
            Vectors.addScaled(vector, -Vectors.dot(unit, vector), unit);
        }
        return length > 0 ? Vectors.norm(vector) / length : 0;
    }
}
