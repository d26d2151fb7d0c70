package org.costate.estimation.internal.experiment;

/**
 * What the last evaluation gave for each data point of all experiments.
 *
 * @param slopes the derivative of each residual for the model's value
 */
public record PointValues(double[] residuals, double[] predictions, double[] deviations, double[] slopes) {
    public PointValues(int count) {
        this(new double[count], new double[count], new double[count], new double[count]);
    }

    int count() {
        return residuals.length;
    }
}
