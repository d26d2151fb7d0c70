package org.costate.estimation.internal.objective;

import java.util.Arrays;
import org.costate.core.Loss;

/** A series under least squares, or under a robust loss, which is least squares with each row reweighted. */
final class LossTerm extends SeriesTerm {
    private final Loss loss;

    /** The root of each fitted point's weight; empty for squares. */
    private final double[] factors;

    LossTerm(SeriesRows points, Residuals model, Loss loss) {
        super(points, model);
        this.loss = loss;
        factors = new double[loss.isRobust() ? points.fitted() : 0];
    }

    @Override
    public double evaluate(double[] parameters, double[] rho) {
        double[] residuals = model.values();
        int first = points.first();
        if (!loss.isRobust()) {
            System.arraycopy(residuals, first, rho, first, points.fitted());
            return Vectors.dot(rho, rho, first, points.fittedEnd()) / 2;
        }
        double cost = 0;
        for (int i = 0; i < factors.length; i++) {
            cost += loss.cost(residuals[first + i]);
            factors[i] = Math.sqrt(loss.weight(residuals[first + i]));
            rho[first + i] = factors[i] * residuals[first + i];
        }
        return cost;
    }

    @Override
    double factor(int row) {
        return factors.length == 0 ? 1 : factors[row - points.first()];
    }

    /** Huber's covariance of an M-estimate counts every row in full. */
    @Override
    void useInformation(double[] rho, double pointsPerUnknown) {
        for (int i = 0; i < factors.length; i++) {
            rho[points.first() + i] *= factors[i];
            factors[i] = 1;
        }
    }

    @Override
    public void multiply(Variation change) {
        reweigh(change.residuals());
    }

    @Override
    public void addTransposed(double[] weights, Variation slopes) {
        System.arraycopy(weights, points.first(), slopes.residuals(), points.first(), points.fitted());
        reweigh(slopes.residuals());
    }

    private void reweigh(double[] rows) {
        for (int i = 0; i < factors.length; i++) {
            rows[points.first() + i] *= factors[i];
        }
        Arrays.fill(rows, points.fittedEnd(), points.end(), 0);
    }
}
