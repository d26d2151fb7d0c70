package org.costate.core.internal.table;

import java.util.Map;

/**
 * The cells of a measured column, of which some may be censored. The arrays are shared, and never written.
 *
 * @param values each row's number, which for a cell such as {@code <0.5} is the limit; NaN for a missing one
 * @param censoring one for each row; empty if no cell is censored
 */
public record Readings(double[] values, Censoring[] censoring) {
    /** Returns the cells of some rows, with their instants, as a series. */
    public Series series(String name, Source source, int[] rows, double[] times) {
        Series whole = new Series(
                name,
                source.column().header(),
                source.table().file(),
                values,
                values,
                source.table().lines(),
                censoring,
                Map.of());
        return whole.select(rows).withTimes(times);
    }
}
