package org.costate.estimation.internal.objective;

import org.costate.estimation.internal.noise.NoiseDistribution;
import org.costate.estimation.internal.noise.NoiseLevel;
import org.costate.estimation.internal.noise.PointCost;

/**
 * A series under its {@link NoiseDistribution}. Each point's curvature in r and ln s is factored by Cholesky's method into
 * the rows (a, b) and (0, c). The second row exists only if the series' scale depends on the unknowns.
 */
final class LikelihoodTerm extends SeriesTerm {
    /** What is left of a singular matrix's second pivot is rounding, of about this share of its diagonal. */
    private static final double SINGULAR = 1e-12;

    private final PointCost cost = new PointCost();
    private final int firstScaleRow;
    private final double[] a;
    private final double[] b;
    private final double[] c;

    /** Creates the term, whose {@link #scaleRows} begin at the given row. */
    LikelihoodTerm(SeriesRows points, Residuals model, int firstScaleRow) {
        super(points, model);
        this.firstScaleRow = firstScaleRow;
        a = new double[points.end() - points.first()];
        b = new double[scaleRows(points)];
        c = new double[b.length];
    }

    /** Returns how many rows a series needs beyond those of its points. */
    static int scaleRows(SeriesRows points) {
        return points.series().level() == NoiseLevel.FITTED ? points.end() - points.first() : 0;
    }

    @Override
    public double evaluate(double[] parameters, double[] rho) {
        NoiseDistribution noise = points.series().noise();
        double sum = 0;
        for (int i = 0; i < points.fitted(); i++) {
            noise.price(points.datum(model, points.first() + i), cost);
            sum += cost.value();
            factorize(i, rho);
        }
        return sum;
    }

    @Override
    void useInformation(double[] rho) {
        for (int i = 0; i < points.fitted(); i++) {
            points.series().noise().priceWithInformation(points.datum(model, points.first() + i), cost);
            factorize(i, rho);
        }
    }

    /** Factors the curvature of the point just priced, and solves for the ρ that gives its slopes. */
    private void factorize(int i, double[] rho) {
        a[i] = Math.sqrt(cost.curvature());
        double first = a[i] == 0 ? 0 : cost.slope() / a[i];
        rho[points.first() + i] = first;
        if (c.length > 0) {
            b[i] = a[i] == 0 ? 0 : cost.crossCurvature() / a[i];
            double pivot = cost.scaleCurvature() - b[i] * b[i];
            c[i] = pivot > SINGULAR * cost.scaleCurvature() ? Math.sqrt(pivot) : 0;
            rho[firstScaleRow + i] = c[i] == 0 ? 0 : (cost.scaleSlope() - b[i] * first) / c[i];
        }
    }

    @Override
    double factor(int row) {
        return a[row - points.first()];
    }

    @Override
    public void multiply(Variation change) {
        double[] rows = change.residuals();
        int first = points.first();
        for (int i = 0; i < a.length; i++) {
            rows[first + i] *= a[i];
        }
        for (int i = 0; i < c.length; i++) {
            rows[first + i] += b[i] * change.logScales()[first + i];
            rows[firstScaleRow + i] = c[i] * change.logScales()[first + i];
        }
    }

    @Override
    public void addTransposed(double[] weights, Variation slopes) {
        int first = points.first();
        for (int i = 0; i < a.length; i++) {
            slopes.residuals()[first + i] = a[i] * weights[first + i];
        }
        for (int i = 0; i < c.length; i++) {
            slopes.logScales()[first + i] = b[i] * weights[first + i] + c[i] * weights[firstScaleRow + i];
        }
    }

    @Override
    void pointSlopes(double[] rho, double[] product, double[] slopes) {
        super.pointSlopes(rho, product, slopes);
        for (int i = 0; i < c.length; i++) {
            slopes[points.first() + i] += rho[firstScaleRow + i] * product[firstScaleRow + i];
        }
    }
}
