package org.costate.estimation.internal.noise;

import org.costate.core.internal.table.Censoring;

/**
 * Dunn and Smyth's quantile residuals: the standard normal value that has the same rank as the measurement has in its own
 * distribution. Under the right model they are standard normal, so one set of checks suits every kind of noise.
 */
public final class QuantileResiduals {
    private QuantileResiduals() {}

    /**
     * Returns a point's residual, which is positive if the model is above the measurement.
     *
     * @param share a uniform random number, which picks one of the ranks that a count or a censored cell spans
     */
    public static double of(NoiseDistribution noise, Datum point, double share) {
        if (Double.isNaN(point.residual()) || (noise == GaussianNoise.INSTANCE && !point.isCensored())) {
            return point.residual();
        }
        if (point.isCensored()) {
            return point.censoring().side() * GaussianNoise.quantile(share * Math.exp(noise.logProbability(point)));
        }
        double below = between(noise, point, Censoring.BELOW, Censoring.AT_MOST, share);
        return below < 0.5
                ? -GaussianNoise.quantile(below)
                : GaussianNoise.quantile(between(noise, point, Censoring.AT_LEAST, Censoring.ABOVE, share));
    }

    private static double between(NoiseDistribution noise, Datum point, Censoring from, Censoring to, double share) {
        return (1 - share) * Math.exp(noise.logProbability(point.with(from)))
                + share * Math.exp(noise.logProbability(point.with(to)));
    }
}
