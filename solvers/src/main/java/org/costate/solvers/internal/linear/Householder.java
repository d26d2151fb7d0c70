package org.costate.solvers.internal.linear;

import org.costate.estimation.internal.objective.Vectors;

/**
 * Householder reflections on arrays that hold one column each. Working in place on the Jacobian's own columns saves the
 * copy that a library's QR makes, which for a million rows would double the memory.
 */
final class Householder {
    private Householder() {}

    /** Turns rows from..to of a column into the vector of the reflection that clears them, and returns R's diagonal. */
    static double prepare(double[] column, int from, int to) {
        double norm = Math.sqrt(Vectors.dot(column, column, from, to));
        // A product of two such numbers would underflow, so the rest of the column counts as empty.
        if (norm < 1e-150) {
            return 0;
        }
        double diagonal = column[from] > 0 ? -norm : norm;
        column[from] -= diagonal;
        return diagonal;
    }

    static void reflect(double[] vector, double diagonal, int from, int to, double[] target) {
        if (diagonal != 0) {
            double factor = Vectors.dot(vector, target, from, to) / (diagonal * vector[from]);
            Vectors.addScaled(target, factor, vector, from, to);
        }
    }
}
