package org.costate.results.internal.forecast;

/** The pointwise 95% band of a series, with an edge for each of its instants. */
public record Band(double[] lower, double[] upper) {
    /** Tells whether it holds a value in one of its rows. */
    boolean holds(int row, double value) {
        return lower[row] <= value && value <= upper[row];
    }
}
