package org.costate.estimation.internal.objective;

import java.util.List;

/**
 * The term of one observed series. Each point has the row of its own number, in which the derivative of r is multiplied
 * by a factor. A point that is held out has zeros.
 */
abstract class SeriesTerm implements CostTerm {
    protected final SeriesRows points;
    protected final Residuals model;

    SeriesTerm(SeriesRows points, Residuals model) {
        this.points = points;
        this.model = model;
    }

    /** Returns what the derivative of r is multiplied by in a fitted point's row. */
    abstract double factor(int row);

    /** Makes JᵀJ the information that standard errors need, with the same gradient, until the next evaluation. */
    abstract void useInformation(double[] rho, double pointsPerUnknown);

    List<RowBlock> blocks() {
        return List.of(new RowBlock(points, 0, points.first()));
    }

    /** Returns the squared length of the predictions in the unit of ρ, or else in that of r. */
    final double squaredSignal(boolean weighted) {
        double[] predictions = model.predictions();
        double[] deviations = model.deviations();
        boolean logarithmic = points.series().logarithmic();
        double sum = 0;
        for (int row = points.first(); row < points.fittedEnd(); row++) {
            double size = (weighted ? factor(row) : 1) * (logarithmic ? 1 : predictions[row]) / deviations[row];
            sum += size * size;
        }
        return sum;
    }
}
