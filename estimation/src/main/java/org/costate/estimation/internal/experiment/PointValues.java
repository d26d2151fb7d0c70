package org.costate.estimation.internal.experiment;

import java.util.List;

/**
 * What the last evaluation gave for each data point of all experiments.
 *
 * @param slopes the derivative of each residual for the model's value
 */
public record PointValues(
        double[] residuals, double[] predictions, double[] deviations, double[] slopes, double[] shapes) {
    public PointValues(int count) {
        this(count, new double[0]);
    }

    private PointValues(int count, double[] shapes) {
        this(new double[count], new double[count], new double[count], new double[count], shapes);
    }

    /** Makes room for the points of some experiments, and fills in the shapes that are known. */
    static PointValues of(List<Points> experiments) {
        int count = experiments.stream().mapToInt(Points::count).sum();
        double[] shapes = new double[experiments.stream().anyMatch(points -> points.shapes.length > 0) ? count : 0];
        for (Points points : experiments) {
            for (int point = 0; point < points.shapes.length; point++) {
                shapes[points.rows[point]] = points.shapes[point];
            }
        }
        return new PointValues(count, shapes);
    }

    int count() {
        return residuals.length;
    }
}
