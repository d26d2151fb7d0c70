package org.costate.solvers.internal.trust;

import org.hipparchus.distribution.continuous.TDistribution;
import org.hipparchus.special.Gamma;

/** The quantiles and tails that the diagnostics need. */
final class Distributions {
    static final double NORMAL_95 = 1.959963984540054;

    private Distributions() {}

    /** Returns the factor of a two-sided 95% interval. */
    static double student95(double freedom) {
        return freedom > 0.1 ? new TDistribution(freedom).inverseCumulativeProbability(0.975) : Double.NaN;
    }

    /** Returns the chance that Student's t exceeds a size. */
    static double studentTail(double size, double freedom) {
        return new TDistribution(freedom).cumulativeProbability(-size);
    }

    /** Returns the chance of a χ² at least this far out, on whichever side it lies. */
    static double chiSquaredTail(double value, double freedom) {
        double below = Gamma.regularizedGammaP(freedom / 2, value / 2);
        return Math.min(below, 1 - below);
    }
}
