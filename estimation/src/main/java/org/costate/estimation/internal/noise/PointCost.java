package org.costate.estimation.internal.noise;

/**
 * What a {@link NoiseDistribution} says of one point. It is filled anew for each point, so that none allocates.
 *
 * <p>The curvature is a Gauss-Newton or Fisher matrix. It must be positive semidefinite, and have no zero curvature along
 * which the cost has a slope.
 */
public final class PointCost {
    /** The variables: r, ln s, and the logarithm of the shape. */
    public static final int RESIDUAL = 0;

    public static final int SCALE = 1;
    public static final int SHAPE = 2;
    private static final int VARIABLES = 3;

    private final double[] slopes = new double[VARIABLES];
    private final double[] curvatures = new double[VARIABLES * VARIABLES];
    private double value;

    /** Sets the cost, and its derivatives for r and for ln s. */
    public void set(double cost, double byResidual, double byLogScale) {
        value = cost;
        slopes[RESIDUAL] = byResidual;
        slopes[SCALE] = byLogScale;
    }

    public void setCurvature(double ofResidual, double ofBoth, double ofLogScale) {
        curvatures[0] = ofResidual;
        curvatures[SCALE] = ofBoth;
        curvatures[VARIABLES + SCALE] = ofLogScale;
    }

    /** Sets the slope for the logarithm of the shape, and its curvature with each variable. */
    void setShape(double slope, double withResidual, double withScale, double withItself) {
        slopes[SHAPE] = slope;
        curvatures[SHAPE] = withResidual;
        curvatures[SCALE * VARIABLES + SHAPE] = withScale;
        curvatures[SHAPE * VARIABLES + SHAPE] = withItself;
    }

    public double value() {
        return value;
    }

    public double slope(int variable) {
        return slopes[variable];
    }

    /** Returns an entry on or above the diagonal. */
    public double curvature(int row, int column) {
        return curvatures[row * VARIABLES + column];
    }
}
