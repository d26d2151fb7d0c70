package org.costate.estimation.internal.objective;

import java.util.Arrays;
import org.costate.estimation.internal.noise.Datum;

/** The points of one series: those from {@code first} to {@code fittedEnd} are fitted, the rest to {@code end} not. */
public record SeriesRows(ResidualSource.FittedSeries series, int first, int fittedEnd, int end) {
    public int fitted() {
        return fittedEnd - first;
    }

    /** Returns the fitted points' part of a vector over all points. */
    public double[] fittedPart(double[] rows) {
        return Arrays.copyOfRange(rows, first, fittedEnd);
    }

    /** Returns one of its points as the model last gave it. */
    Datum datum(Residuals model, int row) {
        return new Datum(
                row - first,
                series.data().values()[row - first],
                model.predictions()[row],
                model.values()[row],
                model.deviations()[row]);
    }
}
