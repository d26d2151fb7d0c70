package org.costate.ode.internal.scheme;

import java.util.Arrays;
import org.costate.tape.internal.graph.SparseJacobian;

/** Estimates how fast a model's fastest mode is. */
final class Spectrum {
    private Spectrum() {}

    /**
     * Returns a bound on the spectral radius: the root of the largest row sum of |J|². Unlike a norm of J itself, it is
     * little affected by states in unlike units, such as a position and its speed.
     */
    static double radius(SparseJacobian pattern, double[] entries, double[] work, double[] otherWork) {
        Arrays.fill(otherWork, 1);
        multiplyAbsolute(pattern, entries, otherWork, work);
        return Math.sqrt(multiplyAbsolute(pattern, entries, work, otherWork));
    }

    private static double multiplyAbsolute(SparseJacobian pattern, double[] entries, double[] vector, double[] result) {
        int[] starts = pattern.rowStarts();
        int[] columns = pattern.columns();
        double largest = 0;
        for (int row = 0; row < result.length; row++) {
            double sum = 0;
            for (int entry = starts[row]; entry < starts[row + 1] && columns[entry] < result.length; entry++) {
                sum += Math.abs(entries[entry]) * vector[columns[entry]];
            }
            result[row] = sum;
            largest = sum > largest ? sum : largest;
        }
        return largest;
    }
}
