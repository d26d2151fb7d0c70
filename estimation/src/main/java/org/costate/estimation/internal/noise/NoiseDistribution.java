package org.costate.estimation.internal.noise;

import org.costate.core.internal.model.NoiseModel;

/**
 * The distribution of a measurement around the model's value. It prices one point at a time, and knows nothing of the
 * unknowns: the chain rule from its three variables to them is done once, for all distributions.
 *
 * <p>The variables are r = (model − measured) / s with s held, ln s, and the logarithm of the shape. A derivative for the
 * model's value, times s, is that for r.
 */
public interface NoiseDistribution {
    /** Returns the distribution that the language names. */
    static NoiseDistribution of(NoiseModel.Kind kind, boolean fitsShape) {
        return switch (kind) {
            case NORMAL -> GaussianNoise.INSTANCE;
            case LAPLACE -> LaplaceNoise.INSTANCE;
            case STUDENT -> new StudentNoise(fitsShape);
            case POISSON, NEGATIVE_BINOMIAL -> new CountNoise(fitsShape);
        };
    }

    /** Writes the point's negative log-likelihood less {@link #constant}, its slopes, and a curvature to descend by. */
    void price(Datum point, PointCost cost);

    /**
     * Writes the same with Fisher's information as the curvature, for standard errors. Only a distribution that descends
     * by another one, such as reweighted least squares, needs to say so.
     *
     * @param pointsPerUnknown how large the sample is, for a distribution whose estimates are slow to reach that bound
     */
    default void priceWithInformation(Datum point, double pointsPerUnknown, PointCost cost) {
        price(point, cost);
    }

    /** Returns the part of the point's negative log-likelihood that no unknown changes. */
    double constant(Datum point);

    /** Returns the logarithm of the probability that a measurement lies where a censored point says. */
    double logProbability(Datum censored);

    /** Returns the logarithm of the size of that probability's derivative for r. */
    double logProbabilitySlope(Datum censored);

    /** Returns s for a value of the model, given the one that the model states; NaN if that value is impossible. */
    default double scale(double predicted, double stated, double shape) {
        return stated;
    }

    /** Tells whether the shape depends on the unknowns. If not, nothing is said of derivatives for it. */
    default boolean fitsShape() {
        return false;
    }

    /** Tells whether the cost is |r| + ln s, whose kink a descent must round off. */
    default boolean hasKink() {
        return false;
    }

    /** Tells whether residuals of many times s are to be expected. */
    default boolean hasHeavyTails() {
        return false;
    }
}
