package org.costate.estimation.internal.objective;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.costate.estimation.internal.noise.Datum;
import org.costate.estimation.internal.noise.GaussianNoise;
import org.costate.estimation.internal.noise.QuantileResiduals;

/** The points of one series: those from {@code first} to {@code fittedEnd} are fitted, the rest to {@code end} not. */
public record SeriesRows(ResidualSource.FittedSeries series, int first, int fittedEnd, int end) {
    private static final double[] NO_SHAPES = {};

    public int fitted() {
        return fittedEnd - first;
    }

    /** Returns the fitted points' part of a vector over all points. */
    public double[] fittedPart(double[] rows) {
        return Arrays.copyOfRange(rows, first, fittedEnd);
    }

    /** Returns one of its points as the model last gave it. */
    public Datum datum(Residuals model, int row) {
        double[] shapes = series.noise() == GaussianNoise.INSTANCE ? NO_SHAPES : model.shapes();
        return new Datum(
                series.data().values()[row - first],
                series.data().censoringOf(row - first),
                model.predictions()[row],
                model.values()[row],
                model.deviations()[row],
                shapes.length == 0 ? Double.POSITIVE_INFINITY : shapes[row]);
    }

    /** Writes each point's r as one that is standard normal under its noise. The same model gives the same numbers. */
    public void writeNormalResiduals(Residuals model, double[] residuals) {
        SplittableRandom random = new SplittableRandom(first);
        for (int row = first; row < end; row++) {
            residuals[row] = QuantileResiduals.of(series.noise(), datum(model, row), random.nextDouble());
        }
    }

    /** Returns a point's r, or a difference like it, but 0 if the model lies where a censored cell allows. */
    public double miss(int row, double difference) {
        return series.data().censoringOf(row - first).miss(difference);
    }
}
