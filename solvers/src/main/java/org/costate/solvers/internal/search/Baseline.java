package org.costate.solvers.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.costate.core.Loss;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.estimation.internal.objective.Residuals;
import org.costate.estimation.internal.objective.SeriesRows;
import org.jspecify.annotations.Nullable;

/**
 * A fit beside the simplest rival: one constant for each observed column, its mean over all experiments. Under a robust
 * loss or heavy tails the constant is the median. Both costs are in the unit of the fit's own residuals.
 *
 * @param points how many points both were summed over
 */
public record Baseline(double modelCost, double meanCost, int points) {
    /** Compares the point last evaluated. */
    public static Baseline of(ScaledObjective objective) {
        Formulation problem = objective.problem();
        Map<String, List<SeriesRows>> columns = new LinkedHashMap<>();
        for (SeriesRows series : problem.series()) {
            columns.computeIfAbsent(series.series().data().name(), name -> new ArrayList<>())
                    .add(series);
        }
        Residuals model = objective.unscaled().model();
        double modelCost = 0;
        double meanCost = 0;
        for (List<SeriesRows> column : columns.values()) {
            double[] measured = gather(column, null);
            double[] deviations = gather(column, model.deviations());
            double[] residuals = gather(column, model.values());
            Loss loss = column.get(0).series().noise().hasHeavyTails() ? Loss.cauchy(1) : problem.loss();
            double centre = loss.isRobust() ? median(measured) : mean(measured, deviations);
            int i = 0;
            for (SeriesRows series : column) {
                for (int row = series.first(); row < series.fittedEnd(); row++, i++) {
                    modelCost += loss.cost(series.miss(row, residuals[i]));
                    meanCost += loss.cost(series.miss(row, (centre - measured[i]) / deviations[i]));
                }
            }
        }
        return new Baseline(modelCost, meanCost, problem.points());
    }

    /** Joins the fitted parts of a vector over all points; without one, the measurements as they are compared. */
    private static double[] gather(List<SeriesRows> column, double @Nullable [] rows) {
        int count = 0;
        for (SeriesRows series : column) {
            count += series.fitted();
        }
        double[] joined = new double[count];
        int next = 0;
        for (SeriesRows series : column) {
            double[] from = rows == null ? series.series().data().values() : rows;
            System.arraycopy(from, rows == null ? 0 : series.first(), joined, next, series.fitted());
            next += series.fitted();
        }
        if (rows == null && column.get(0).series().logarithmic()) {
            Arrays.setAll(joined, i -> Math.log(joined[i]));
        }
        return joined;
    }

    /** Summing differences from the first value makes the mean of equal values exactly that value. */
    private static double mean(double[] values, double[] deviations) {
        double sum = 0;
        double weights = 0;
        for (int i = 0; i < values.length; i++) {
            double weight = 1 / (deviations[i] * deviations[i]);
            sum += weight * (values[i] - values[0]);
            weights += weight;
        }
        return values.length == 0 ? 0 : values[0] + sum / weights;
    }

    private static double median(double[] values) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        return sorted.length == 0 ? 0 : sorted[sorted.length / 2];
    }

    /** Returns R², the share of the mean's cost that the model removes; NaN if the measurements do not vary. */
    public double explained() {
        return meanCost > 0 ? 1 - modelCost / meanCost : Double.NaN;
    }

    /**
     * Tells whether the model is worse than the mean by more than chance. A right model of flat data is worse by one
     * variance on average, since the mean is fitted to the noise; it is worse by ten in about one fit of 600.
     */
    public boolean isWorseThanMean() {
        return explained() < -Math.min(1, 10.0 / points);
    }
}
