package org.costate.estimation.internal.noise;

/** What a {@link NoiseDistribution} says of one point. It is filled anew for each point, so that none allocates. */
public final class PointCost {
    private double value;
    private double slope;
    private double scaleSlope;
    private double curvature;
    private double crossCurvature;
    private double scaleCurvature;

    /** Sets the cost, and its derivatives for r and for ln s. */
    public void set(double cost, double byResidual, double byLogScale) {
        value = cost;
        slope = byResidual;
        scaleSlope = byLogScale;
    }

    /**
     * Sets the Gauss-Newton or Fisher matrix of r and ln s. It must be positive semidefinite, and have no zero curvature
     * along which the cost has a slope.
     */
    public void setCurvature(double ofResidual, double ofBoth, double ofLogScale) {
        curvature = ofResidual;
        crossCurvature = ofBoth;
        scaleCurvature = ofLogScale;
    }

    public double value() {
        return value;
    }

    public double slope() {
        return slope;
    }

    public double scaleSlope() {
        return scaleSlope;
    }

    public double curvature() {
        return curvature;
    }

    public double crossCurvature() {
        return crossCurvature;
    }

    public double scaleCurvature() {
        return scaleCurvature;
    }
}
