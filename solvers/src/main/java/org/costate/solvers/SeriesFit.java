package org.costate.solvers;

import java.util.List;

/**
 * One observed series beside the fitted model. Arrays are new, and have a value for each measurement, held-out ones
 * included. A number that does not exist is NaN. Do not implement this interface.
 */
public interface SeriesFit {
    /** Returns the column's name, followed by {@code @experiment} if there are several. */
    String name();

    /** Returns the instants, or the positions of the rows for a regression. */
    double[] times();

    /** Returns the measurements; for a censored one, its limit. */
    double[] measured();

    /** Returns for each measurement −1 if it is known only to lie below its limit, 1 if above, and else 0. */
    default int[] censoring() {
        return new int[measured().length];
    }

    /** Returns the model's values; for a stochastic model, its predictions one step ahead. */
    double[] predicted();

    /**
     * Returns the residuals, model minus measured, in standard deviations of the noise. Under any noise but the normal one,
     * and for a censored cell, they are quantile residuals: standard normal if the model is right.
     */
    double[] standardizedResiduals();

    /** Returns the lower edge of the pointwise 95% band for the model's values, from the classical errors. */
    double[] bandLower();

    /** Returns the upper edge of that band. */
    double[] bandUpper();

    /** Returns the autocorrelation of the fitted residuals at lags 0, 1, 2…, in the order of the rows for a regression. */
    double[] autocorrelation();

    /** Returns how many of the first points were fitted; the others were held out. */
    int fittedPoints();

    /** Returns the root mean square of model minus measured over the fitted points, in the measurements' unit. */
    double rmse();

    /** Returns the share of the fitted measurements' variance that the model explains. */
    double rSquared();

    /** Returns the root mean square error of {@link #predicted} on the held-out points: one step ahead, if the model has noise. */
    double holdoutRmse();

    /** Returns that error for the free run, which goes from the initial instant on the inputs alone and sees no measurement. */
    default double holdoutFreeRunRmse() {
        return holdoutRmse();
    }

    /** Returns the model's values in that free run, at every point; NaN if it fails. */
    default double[] freeRun() {
        return predicted();
    }

    /** Returns the outliers among the fitted points, the worst first. */
    List<Outlier> outliers();
}
