package org.costate.estimation.internal.noise;

/** Laplace's distribution, with the density exp(−|r|) / 2s. */
enum LaplaceNoise implements SymmetricNoise {
    INSTANCE;

    /** Keeps the weight of a residual finite on the kink. */
    private static final double LEAST_SIZE = 1e-9;

    /** The median of n points has the variance 1/n times 1 + 2√(2/πn), which nears Fisher's bound only slowly. */
    private static final double EXCESS = 2 * Math.sqrt(2 / Math.PI);

    @Override
    public void price(Datum point, PointCost cost) {
        double size = Math.abs(point.residual());
        cost.set(size + Math.log(point.scale()), Math.signum(point.residual()), 1 - size);
        cost.setCurvature(1 / Math.max(size, LEAST_SIZE), 0, 1);
    }

    @Override
    public void priceWithInformation(Datum point, double pointsPerUnknown, PointCost cost) {
        price(point, cost);
        cost.setCurvature(1 / (1 + EXCESS / Math.sqrt(pointsPerUnknown)), 0, 1);
    }

    @Override
    public double constant(Datum point) {
        return Math.log(2);
    }

    @Override
    public double logTail(double size, double shape) {
        return -size - Math.log(2);
    }

    @Override
    public boolean hasKink() {
        return true;
    }

    @Override
    public boolean hasHeavyTails() {
        return true;
    }
}
