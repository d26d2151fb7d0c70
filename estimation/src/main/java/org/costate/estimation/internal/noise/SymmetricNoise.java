package org.costate.estimation.internal.noise;

/** Noise of one symmetric form, which is shifted by the model's value and stretched by s. */
interface SymmetricNoise extends NoiseDistribution {
    /** Returns the logarithm of the probability that noise of scale 1 exceeds a size, which is not negative. */
    double logTail(double size, double shape);

    /** Returns the logarithm of the probability that noise of scale 1 is below a value. */
    default double logBelow(double value, double shape) {
        return value <= 0 ? logTail(-value, shape) : Math.log1p(-Math.exp(logTail(value, shape)));
    }

    @Override
    default double logProbability(Datum censored) {
        return logBelow(censored.censoring().side() * censored.residual(), censored.shape());
    }

    @Override
    default double logProbabilitySlope(Datum censored) {
        Datum standard = Datum.standard(censored.residual(), censored.shape());
        PointCost cost = new PointCost();
        price(standard, cost);
        return -cost.value() - constant(standard);
    }
}
