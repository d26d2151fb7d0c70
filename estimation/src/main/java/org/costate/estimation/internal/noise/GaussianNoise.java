package org.costate.estimation.internal.noise;

import org.hipparchus.special.Erf;

/** The normal distribution, whose standard deviation is s. */
public enum GaussianNoise implements SymmetricNoise {
    INSTANCE;

    static final double LOG_ROOT_TWO_PI = Math.log(2 * Math.PI) / 2;

    /** From here on the asymptotic series of the tail is right to ten digits; from 38 on the tail underflows. */
    private static final double FAR = 30;

    /** Below this, 2p − 1 keeps too few digits of a probability p. */
    private static final double TINY = 1e-12;

    @Override
    public void price(Datum point, PointCost cost) {
        double square = point.residual() * point.residual();
        cost.set(square / 2 + Math.log(point.scale()), point.residual(), 1 - square);
        cost.setCurvature(1, 0, 2);
    }

    @Override
    public double constant(Datum point) {
        return LOG_ROOT_TWO_PI;
    }

    @Override
    public double logTail(double size, double shape) {
        if (size < FAR) {
            return Math.log(Erf.erfc(size / Math.sqrt(2)) / 2);
        }
        double x = 1 / (size * size);
        return -size * size / 2 - LOG_ROOT_TWO_PI - Math.log(size) + Math.log1p(-x * (1 - 3 * x * (1 - 5 * x)));
    }

    /** Returns the value below which standard normal noise lies with a probability; to three digits in the far tail. */
    static double quantile(double probability) {
        if (probability > TINY) {
            return Math.sqrt(2) * Erf.erfInv(2 * probability - 1);
        }
        double square = -2 * Math.log(Math.max(probability, Double.MIN_NORMAL));
        return -Math.sqrt(square - Math.log(2 * Math.PI * square));
    }
}
