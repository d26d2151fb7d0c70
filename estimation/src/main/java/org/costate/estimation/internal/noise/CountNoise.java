package org.costate.estimation.internal.noise;

import org.costate.core.internal.table.Censoring;
import org.hipparchus.special.Beta;
import org.hipparchus.special.Gamma;

/**
 * Counts y whose mean μ is the model's value: the negative binomial distribution of size k, with the variance μ + μ²/k,
 * and Poisson's, whose size is infinite. Here s is the root of that variance, so r is Pearson's residual.
 */
public record CountNoise(boolean fitsShape) implements NoiseDistribution {
    /**
     * A mean within this of 0 is one that has died out, as far as an integrator can tell. It is the least variance too,
     * so that r exists there.
     */
    private static final double NEGLIGIBLE = 1e-8;

    /** Below this size of the slope, rounding spoils the deviance, and the curvature that follows from it is 1. */
    private static final double CLOSE = 1e-3;

    /** The information of the size is summed over the counts up to this mean, above which the chance of 0 underflows. */
    private static final double MOST_SUMMED = 500;

    private static final int MOST_TERMS = 100_000;

    @Override
    public double scale(double mean, double stated, double size) {
        return mean > -NEGLIGIBLE ? Math.sqrt(Math.max(NEGLIGIBLE, mean + mean * mean / size)) : Double.NaN;
    }

    /** Descends by Gauss-Newton on the root of the deviance. Fisher's matrix asks for huge steps where μ is far below y. */
    @Override
    public void price(Datum point, PointCost cost) {
        double y = point.measured();
        double mean = point.predicted();
        double k = point.shape();
        double slope = point.scale() * (y == 0 ? 1 : 1 - y / mean) / (1 + mean / k);
        double deviance = halfDeviance(y, mean, k);
        cost.set(deviance + (fitsShape ? saturated(y, k) : 0), slope, 0);
        cost.setCurvature(Math.abs(slope) < CLOSE ? 1 : slope / (2 * deviance) * slope, 0, 0);
        if (fitsShape) {
            cost.setShape(
                    sizeSlope(Gamma.digamma(k + y) - Gamma.digamma(k), y, mean, k), 0, 0, roughInformation(mean, k));
        }
    }

    /** Returns the negative log-likelihood less its least value, which it has at μ = y. */
    private static double halfDeviance(double y, double mean, double k) {
        double own = y == 0 ? 0 : y * logRatio(mean, y);
        return (Double.isInfinite(k) ? mean - y : (y + k) * logRatio(mean + k, y + k, mean - y)) - own;
    }

    private static double logRatio(double above, double below) {
        return logRatio(above, below, above - below);
    }

    private static double logRatio(double above, double below, double difference) {
        return above < below / 2 ? Math.log(above / below) : Math.log1p(difference / below);
    }

    /** Returns the negative log-likelihood at μ = y. */
    private static double saturated(double y, double k) {
        if (y == 0) {
            return 0;
        }
        return Double.isInfinite(k)
                ? y - y * Math.log(y) + Gamma.logGamma(y + 1)
                : Beta.logBeta(k, y) + Math.log(y) + k * Math.log1p(y / k) + y * Math.log1p(k / y);
    }

    /** Returns the slope for ln k, given the sum of 1/(k + j) over all j below y. */
    private static double sizeSlope(double harmonic, double y, double mean, double k) {
        return k * (Math.log1p(mean / k) + (y - mean) / (k + mean) - harmonic);
    }

    /** Returns the information of ln k by a formula that is exact where μ or k is large. */
    private static double roughInformation(double mean, double k) {
        double share = mean / (mean + k);
        return share * share * (k > MOST_SUMMED ? 0.5 : k * (k * Gamma.trigamma(k) - 1));
    }

    @Override
    public void priceWithInformation(Datum point, double pointsPerUnknown, PointCost cost) {
        price(point, cost);
        cost.setCurvature(1, 0, 0);
        if (fitsShape && point.predicted() > 0 && point.predicted() < MOST_SUMMED) {
            cost.setShape(cost.slope(PointCost.SHAPE), 0, 0, sizeInformation(point.predicted(), point.shape()));
        }
    }

    /** Returns the mean of the squared slope for ln k. */
    private static double sizeInformation(double mean, double k) {
        double probability = Math.exp(-k * Math.log1p(mean / k));
        double harmonic = 0;
        double sum = 0;
        for (int y = 0; y < MOST_TERMS && (y < mean + 3 || probability > Math.ulp(1.0)); y++) {
            sum += probability * Math.pow(sizeSlope(harmonic, y, mean, k), 2);
            probability *= nextOverThis(y, mean, k);
            harmonic += 1 / (k + y);
        }
        return sum;
    }

    /** Returns the probability of y + 1 over that of y. */
    private static double nextOverThis(double y, double mean, double k) {
        return mean / (y + 1) * (1 + y / k) / (1 + mean / k);
    }

    @Override
    public double constant(Datum point) {
        return fitsShape ? 0 : saturated(point.measured(), point.shape());
    }

    /** Returns the largest count on the lower side of a censored cell's limit. */
    public static double lastBelow(double limit, Censoring censoring) {
        return censoring == Censoring.BELOW || censoring == Censoring.AT_LEAST
                ? Math.ceil(limit) - 1
                : Math.floor(limit);
    }

    @Override
    public double logProbability(Datum censored) {
        double last = lastBelow(censored.measured(), censored.censoring());
        boolean lower = censored.censoring().side() < 0;
        double mean = censored.predicted();
        double k = censored.shape();
        if (last < 0 || mean <= 0) {
            return lower == (last >= 0) ? 0 : Double.NEGATIVE_INFINITY;
        }
        double probability = tail(last, lower, mean, k);
        if (probability > Double.MIN_NORMAL) {
            return probability > 0.5 ? Math.log1p(-tail(last, !lower, mean, k)) : Math.log(probability);
        }
        // Where the tail underflows, its terms fall as a geometric series does.
        double ratio = lower ? (last == 0 ? 0 : 1 / nextOverThis(last - 1, mean, k)) : nextOverThis(last + 1, mean, k);
        return logMass(lower ? last : last + 1, mean, k) - Math.log1p(-ratio);
    }

    private static double tail(double last, boolean lower, double mean, double k) {
        if (Double.isInfinite(k)) {
            return lower ? Gamma.regularizedGammaQ(last + 1, mean) : Gamma.regularizedGammaP(last + 1, mean);
        }
        return lower
                ? Beta.regularizedBeta(k / (k + mean), k, last + 1)
                : Beta.regularizedBeta(mean / (k + mean), last + 1, k);
    }

    private static double logMass(double y, double mean, double k) {
        return -halfDeviance(y, mean, k) - saturated(y, k);
    }

    @Override
    public double logProbabilitySlope(Datum censored) {
        double last = lastBelow(censored.measured(), censored.censoring());
        double mean = Math.max(0, censored.predicted());
        double k = censored.shape();
        return last < 0
                ? Double.NEGATIVE_INFINITY
                : logMass(last, mean, k) + Math.log(censored.scale() * (1 + last / k) / (1 + mean / k));
    }
}
