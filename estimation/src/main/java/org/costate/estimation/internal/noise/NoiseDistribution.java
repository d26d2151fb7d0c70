package org.costate.estimation.internal.noise;

/**
 * The distribution of a measurement around the model's value. It prices one point at a time, and knows nothing of the
 * unknowns: the chain rule from its two variables to them is done once, for all distributions.
 *
 * <p>The two variables are r = (model − measured) / s with s held, and ln s. Here s is the distribution's second
 * parameter, such as an {@code sd}, and 1 if it has none. A derivative for the model's value, times s, is that for r.
 */
public interface NoiseDistribution {
    /** Writes the point's negative log-likelihood less {@link #constant}, its slopes, and a curvature to descend by. */
    void price(Datum point, PointCost cost);

    /**
     * Writes the same with Fisher's information as the curvature, for standard errors. Only a distribution that descends
     * by another one, such as reweighted least squares, needs to say so.
     */
    default void priceWithInformation(Datum point, PointCost cost) {
        price(point, cost);
    }

    /** Returns the part of the point's negative log-likelihood that no unknown changes. */
    double constant(Datum point);
}
