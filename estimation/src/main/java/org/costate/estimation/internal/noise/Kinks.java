package org.costate.estimation.internal.noise;

import java.util.Arrays;

/**
 * Rounds off the kinks of the terms |r| in one thread's cost, by the method of multipliers.
 *
 * <p>Each term becomes Huber's function of r + wλ, where w is a width and λ in [−1, 1] is the slope that the term had at
 * the last minimum. Repeated, this ends at a minimum of the true cost, with some r exactly 0, while w is still far from 0.
 * A cost that is merely smoothed needs w to vanish, and reweighted least squares sticks to kinks that it should leave.
 */
public final class Kinks {
    /** The cost has no curvature outside the width. It is given this share of what reweighted least squares would give. */
    private static final double OUTER_WEIGHT = 0.1;

    private final double[] multipliers;
    private final double[] residuals;
    private double width;

    /** Creates the state of so many terms, with their kinks sharp. */
    public Kinks(int count) {
        multipliers = new double[count];
        residuals = new double[count];
    }

    /** Forgets the slopes, and sets the width in the unit of r. At 0 the cost is the true one. */
    public void reset(double newWidth) {
        Arrays.fill(multipliers, 0);
        width = newWidth;
    }

    /** Rounds a term that has just been priced as |r| + ln s. */
    public void round(int term, double residual, PointCost cost) {
        residuals[term] = residual;
        if (width > 0) {
            double shifted = residual + width * multipliers[term];
            double slope = slope(term);
            double value = slope * residual - width * Math.pow(slope - multipliers[term], 2) / 2;
            cost.set(cost.value() - Math.abs(residual) + value, slope, 1 - slope * residual);
            double outer = Math.max(width, OUTER_WEIGHT) / Math.abs(shifted);
            cost.setCurvature(Math.abs(shifted) <= width ? 1 / width : outer, 0, 1);
        }
    }

    private double slope(int term) {
        return Math.max(-1, Math.min(1, multipliers[term] + residuals[term] / width));
    }

    /**
     * Takes the slopes at the last evaluation, which must be a minimum, and sets the next width.
     *
     * @return the duality gap Σ(|r| − λr): the most by which the true cost can lie above its minimum, if r is linear
     */
    public double update(double newWidth) {
        double gap = 0;
        for (int term = 0; term < multipliers.length; term++) {
            multipliers[term] = slope(term);
            gap += Math.abs(residuals[term]) - multipliers[term] * residuals[term];
        }
        width = newWidth;
        return gap;
    }
}
