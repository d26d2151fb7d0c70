package org.costate.estimation.internal.noise;

/** The normal distribution, whose standard deviation is s. */
public enum GaussianNoise implements NoiseDistribution {
    INSTANCE;

    private static final double LOG_ROOT_TWO_PI = Math.log(2 * Math.PI) / 2;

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
}
