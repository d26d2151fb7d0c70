package org.costate.estimation.internal.noise;

import org.hipparchus.special.Beta;
import org.hipparchus.special.Gamma;

/** Student's distribution, whose shape is its degrees of freedom ν. It descends by reweighted least squares. */
record StudentNoise(boolean fitsShape) implements SymmetricNoise {
    /** Beyond this, the information of ν is the difference of nearly equal numbers, and its asymptote is within 1%. */
    private static final double MANY = 200;

    @Override
    public void price(Datum point, PointCost cost) {
        double nu = point.shape();
        double square = point.residual() * point.residual();
        double weight = (nu + 1) / (nu + square);
        double logarithm = Math.log1p(square / nu);
        cost.set(
                (nu + 1) / 2 * logarithm + Math.log(point.scale()) + (fitsShape ? normalization(nu) : 0),
                weight * point.residual(),
                1 - weight * square);
        cost.setCurvature(weight, 0, 2 * nu / (nu + 3));
        if (fitsShape) {
            double slope = nu * (Gamma.digamma(nu / 2) - Gamma.digamma((nu + 1) / 2) + logarithm) + 1 - weight * square;
            cost.setShape(slope / 2, 0, -2 * nu / ((nu + 1) * (nu + 3)), shapeInformation(nu));
        }
    }

    private static double shapeInformation(double nu) {
        if (nu > MANY) {
            return 3.5 / ((nu + 1) * (nu + 3));
        }
        return nu * nu * (Gamma.trigamma(nu / 2) - Gamma.trigamma((nu + 1) / 2)) / 4
                - nu * (nu + 5) / (2 * (nu + 1) * (nu + 3));
    }

    @Override
    public void priceWithInformation(Datum point, double pointsPerUnknown, PointCost cost) {
        price(point, cost);
        double nu = point.shape();
        cost.setCurvature((nu + 1) / (nu + 3), 0, 2 * nu / (nu + 3));
    }

    @Override
    public double constant(Datum point) {
        return fitsShape ? 0 : normalization(point.shape());
    }

    private static double normalization(double nu) {
        return Math.log(nu) / 2 + Beta.logBeta(nu / 2, 0.5);
    }

    @Override
    public double logTail(double size, double nu) {
        double square = size * size;
        if (size < 1) {
            return Math.log((1 - Beta.regularizedBeta(square / (nu + square), 0.5, nu / 2)) / 2);
        }
        double tail = Beta.regularizedBeta(nu / (nu + square), nu / 2, 0.5) / 2;
        if (tail > Double.MIN_NORMAL || Double.isInfinite(square)) {
            return Math.log(tail);
        }
        // Where the tail underflows, the first term of its series is as good as the whole.
        return -(nu - 1) / 2 * Math.log1p(square / nu) - normalization(nu) - Math.log(size);
    }

    @Override
    public boolean hasHeavyTails() {
        return true;
    }
}
