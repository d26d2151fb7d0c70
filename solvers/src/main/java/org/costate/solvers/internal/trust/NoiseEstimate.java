package org.costate.solvers.internal.trust;

import org.costate.estimation.internal.objective.Formulation;
import org.costate.estimation.internal.objective.SeriesRows;
import org.costate.solvers.internal.search.ScaledObjective;

/**
 * The size of the noise, as a fit's residuals show it or its model states it.
 *
 * @param freedom the degrees of freedom
 * @param variance what (JᵀJ)⁻¹ is multiplied by; NaN if no residual is left to tell
 * @param quantile the half-width of a 95% interval, in standard errors
 * @param curvature the mean second derivative of the loss, which is 1 for squares
 */
record NoiseEstimate(double freedom, double variance, double quantile, double curvature) {
    /** Returns how far the cost of a linear model has risen at the ends of a 95% interval. */
    double rise() {
        return quantile * quantile * variance * curvature / 2;
    }

    static NoiseEstimate of(ScaledObjective objective, double unknowns) {
        Formulation problem = objective.problem();
        double freedom = problem.points() - unknowns;
        if (problem.loss().isRobust()) {
            return robust(objective, freedom);
        }
        return switch (problem.noiseLevel()) {
            case FITTED -> new NoiseEstimate(freedom, 1, Distributions.student95(freedom), 1);
            case STATED -> new NoiseEstimate(freedom, 1, Distributions.NORMAL_95, 1);
            case UNSTATED -> {
                double variance = freedom > 0.1 ? objective.unscaled().sumOfSquares() / freedom : Double.NaN;
                yield new NoiseEstimate(freedom, variance, Distributions.student95(freedom), 1);
            }
        };
    }

    /** Huber's covariance of an M-estimate, with his correction for small samples. Outliers do not inflate it. */
    private static NoiseEstimate robust(ScaledObjective objective, double freedom) {
        Formulation problem = objective.problem();
        double[] residuals = objective.unscaled().model().values();
        double pulls = 0;
        double mean = 0;
        double meanSquare = 0;
        for (SeriesRows points : problem.series()) {
            for (int i = points.first(); i < points.fittedEnd(); i++) {
                double pull = problem.loss().weight(residuals[i]) * residuals[i];
                double curvature = problem.loss().curvature(residuals[i]);
                pulls += pull * pull;
                mean += curvature / problem.points();
                meanSquare += curvature * curvature / problem.points();
            }
        }
        double correction = 1 + (1 - freedom / problem.points()) * (meanSquare / (mean * mean) - 1);
        double variance = freedom > 0.1 && mean > 0 ? Math.pow(correction / mean, 2) * pulls / freedom : Double.NaN;
        return new NoiseEstimate(freedom, variance, Distributions.student95(freedom), mean);
    }
}
