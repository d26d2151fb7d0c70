package org.costate.solvers.internal.trust;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.estimation.internal.noise.CountNoise;
import org.costate.estimation.internal.objective.Residuals;
import org.costate.estimation.internal.objective.SeriesRows;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.solvers.Outlier;
import org.costate.solvers.SeriesFit;

/** The one implementation of {@link SeriesFit}. */
final class SeriesResult implements SeriesFit {

    private final Diagnosis diagnosis;
    private final SeriesRows points;
    private final Residuals model;
    private final double[] measured;

    SeriesResult(Diagnosis diagnosis, SeriesRows points) {
        this.diagnosis = diagnosis;
        this.points = points;
        model = diagnosis.objective().model();
        measured = points.series().data().values();
    }

    @Override
    public String name() {
        return points.series().name();
    }

    @Override
    public double[] times() {
        return points.series().data().times().clone();
    }

    @Override
    public double[] measured() {
        return measured.clone();
    }

    @Override
    public int[] censoring() {
        return IntStream.range(0, measured.length)
                .map(i -> points.series().data().censoringOf(i).side())
                .toArray();
    }

    @Override
    public double[] predicted() {
        return Arrays.copyOfRange(model.predictions(), points.first(), points.end());
    }

    @Override
    public double[] standardizedResiduals() {
        double variance = diagnosis.noise().variance();
        if (Double.isNaN(variance)) {
            variance =
                    diagnosis.objective().sumOfSquares() / diagnosis.problem().points();
        }
        double[] residuals = Arrays.copyOfRange(diagnosis.checks().residuals(), points.first(), points.end());
        Vectors.scale(residuals, variance > 0 ? 1 / Math.sqrt(variance) : 1);
        return residuals;
    }

    @Override
    public double[] bandLower() {
        return edge(-1);
    }

    @Override
    public double[] bandUpper() {
        return edge(1);
    }

    private double[] edge(int side) {
        double[] widths = diagnosis.band();
        double[] deviations = model.deviations();
        double[] edge = predicted();
        for (int i = 0; i < edge.length; i++) {
            double shift = side * widths[points.first() + i] * deviations[points.first() + i];
            if (points.series().noise() instanceof CountNoise) {
                edge[i] = Math.max(0, edge[i] + shift);
            } else {
                edge[i] = points.series().logarithmic() ? edge[i] * Math.exp(shift) : edge[i] + shift;
            }
        }
        return edge;
    }

    @Override
    public double[] autocorrelation() {
        return diagnosis.checks().autocorrelation(points);
    }

    @Override
    public int fittedPoints() {
        return points.fitted();
    }

    @Override
    public double rmse() {
        return Math.sqrt(meanSquareError(model.predictions(), 0, fittedPoints()));
    }

    @Override
    public double holdoutRmse() {
        return Math.sqrt(meanSquareError(model.predictions(), fittedPoints(), measured.length));
    }

    @Override
    public double holdoutFreeRunRmse() {
        return fittedPoints() == measured.length
                ? Double.NaN
                : diagnosis
                        .freeRun()
                        .map(run -> Math.sqrt(meanSquareError(run, fittedPoints(), measured.length)))
                        .orElse(Double.NaN);
    }

    @Override
    public double[] freeRun() {
        return diagnosis
                .freeRun()
                .map(run -> Arrays.copyOfRange(run, points.first(), points.end()))
                .orElseGet(
                        () -> Arrays.stream(measured).map(value -> Double.NaN).toArray());
    }

    private double meanSquareError(double[] predictions, int from, int to) {
        double sum = 0;
        for (int i = from; i < to; i++) {
            double error = points.miss(points.first() + i, predictions[points.first() + i] - measured[i]);
            sum += error * error;
        }
        return sum / (to - from);
    }

    @Override
    public double rSquared() {
        double mean = Arrays.stream(measured, 0, fittedPoints()).average().orElse(0);
        double variance = Arrays.stream(measured, 0, fittedPoints())
                .map(value -> (value - mean) * (value - mean))
                .average()
                .orElse(0);
        return variance > 1e-28 * mean * mean
                ? 1 - meanSquareError(model.predictions(), 0, fittedPoints()) / variance
                : Double.NaN;
    }

    @Override
    public List<Outlier> outliers() {
        return diagnosis.checks().outliers(points);
    }
}
