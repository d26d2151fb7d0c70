package org.costate.estimation.internal.noise;

/** The cost of a censored point under any distribution: c = −ln P, where P is the probability of lying there. */
public final class CensoredCost {
    /** The step in the logarithm of the shape. Differences of fourth order are then right to about ten digits. */
    private static final double STEP = 1e-3;

    /** Outside these costs the curvature is within a tenth of its asymptote, and the quantile has lost its digits. */
    private static final double LEAST_COST = 1e-12;

    private static final double MOST_COST = 15;

    private CensoredCost() {}

    /** Writes the cost and its slopes g. The curvature is κggᵀ, and serves for standard errors too. */
    public static void price(NoiseDistribution noise, Datum point, PointCost cost) {
        double value = -noise.logProbability(point);
        double slope = -point.censoring().side() * Math.exp(noise.logProbabilitySlope(point) + value);
        double scaleSlope = -point.residual() * slope;
        cost.set(value, slope, scaleSlope);
        // Each slope is scaled before it is squared, since κ is huge where they are tiny.
        double root = value > Double.MIN_NORMAL ? Math.sqrt(curvatureOverSquaredSlope(value)) : 0;
        double first = root * slope;
        double second = root * scaleSlope;
        cost.setCurvature(first * first, first * second, second * second);
        if (noise.fitsShape()) {
            double shapeSlope = (rise(noise, point, 2 * STEP) - 8 * rise(noise, point, STEP)) / (12 * STEP);
            double third = root * shapeSlope;
            cost.setShape(shapeSlope, first * third, second * third, third * third);
        }
    }

    /** The incomplete beta function has no derivative for its parameters in closed form. */
    private static double rise(NoiseDistribution noise, Datum point, double step) {
        return noise.logProbability(point.withShapeTimes(Math.exp(step)))
                - noise.logProbability(point.withShapeTimes(Math.exp(-step)));
    }

    /** Returns κ = c″/c′² of a normal distribution at the same P. It is positive, which Student's own is not. */
    private static double curvatureOverSquaredSlope(double cost) {
        if (cost < LEAST_COST || cost > MOST_COST) {
            return (cost < LEAST_COST ? 1 : 0.5) / cost;
        }
        double z = GaussianNoise.quantile(Math.exp(-cost));
        return 1 + z * Math.exp(z * z / 2 + GaussianNoise.LOG_ROOT_TWO_PI - cost);
    }
}
