package org.costate.solvers.internal.trust;

import java.util.Arrays;
import org.costate.estimation.internal.objective.Vectors;

/**
 * The variance of a sum whose terms are correlated in time, by Newey and West's estimator. The terms are first whitened
 * by an autoregression of order 1, as Andrews and Monahan advise: without that, residuals as persistent as a building's
 * need a window longer than the data.
 */
final class NeweyWest {
    private NeweyWest() {}

    static double varianceOfSum(double[] terms) {
        int count = terms.length;
        if (count < 4) {
            return Vectors.dot(terms, terms);
        }
        // The estimate is biased towards 0 by about (1 + 3φ)/n; and nothing can persist for longer than the data lasts.
        double raw = persistence(terms);
        double persistence = Vectors.clamp(raw + (1 + 3 * raw) / count, -0.9, 1 - 2.0 / count);
        double[] whitened = new double[count - 1];
        Arrays.setAll(whitened, i -> terms[i + 1] - persistence * terms[i]);
        double left = Vectors.clamp(persistence(whitened), -0.95, 0.95);
        double window = 1.1447 * Math.cbrt(4 * left * left / Math.pow(1 - left * left, 2) * count);
        int width = (int) Vectors.clamp(Math.ceil(window), 1, whitened.length / 2.0);
        return bartlett(whitened, width) * count / whitened.length / Math.pow(1 - persistence, 2);
    }

    private static double persistence(double[] terms) {
        double products = 0;
        for (int i = 1; i < terms.length; i++) {
            products += terms[i] * terms[i - 1];
        }
        double squares = Vectors.dot(terms, terms, 0, terms.length - 1);
        return squares > 0 ? products / squares : 0;
    }

    /** Weighting the autocovariances by a triangle is the same as squaring moving sums, which takes one pass. */
    static double bartlett(double[] terms, int width) {
        double moving = 0;
        double total = 0;
        for (int i = 0; i < terms.length + width - 1; i++) {
            moving += (i < terms.length ? terms[i] : 0) - (i >= width ? terms[i - width] : 0);
            total += moving * moving;
        }
        return total / width;
    }
}
