package org.costate.estimation.internal.noise;

import org.costate.core.internal.model.NoiseModel;
import org.costate.core.internal.table.Censoring;
import org.hipparchus.distribution.continuous.TDistribution;

/** The values below which noise lies with a given probability. */
public final class NoiseQuantiles {
    private NoiseQuantiles() {}

    /** Returns that of noise of scale 1, which is no count. */
    public static double standard(NoiseModel.Kind kind, double probability, double shape) {
        return switch (kind) {
            case LAPLACE -> probability < 0.5 ? Math.log(2 * probability) : -Math.log(2 * (1 - probability));
            case STUDENT -> shape > 0 ? new TDistribution(shape).inverseCumulativeProbability(probability) : Double.NaN;
            default -> GaussianNoise.quantile(probability);
        };
    }

    /** Returns the least count that is not exceeded with a probability, given the negative binomial's mean and size. */
    public static double count(double probability, double mean, double size) {
        if (!(mean > 0 && size > 0 && Double.isFinite(mean))) {
            return mean <= 0 ? 0 : Double.NaN;
        }
        CountNoise noise = new CountNoise(false);
        double below = -1;
        // By Cantelli's inequality the quantile lies no higher, whatever the distribution.
        double above = Math.ceil(mean + Math.sqrt((mean + mean * mean / size) * probability / (1 - probability)));
        while (above - below > Math.max(1, 4 * Math.ulp(above))) {
            double middle = Math.floor((below + above) / 2);
            if (noise.logProbability(new Datum(middle, Censoring.AT_MOST, mean, 0, 1, size)) >= Math.log(probability)) {
                above = middle;
            } else {
                below = middle;
            }
        }
        return above;
    }
}
