package org.costate.interval.internal.problem;

import org.costate.core.internal.table.Series;
import org.costate.core.internal.text.Numbers;
import org.costate.interval.Interval;

/**
 * One measured value, and what it asks of the model.
 *
 * @param observation the number of its {@code observe} statement
 * @param index its position in the series
 * @param signals t and the inputs at its instant
 * @param allowed a model value outside this is proved to disagree
 * @param certain a model value inside this is proved to agree; rounding makes it narrower, and may make it empty
 */
public record BoundedMeasurement(
        int observation, Series series, int index, Interval[] signals, Interval allowed, Interval certain) {
    public double time() {
        return series.times()[index];
    }

    /** Names the measurement and its place, for people. */
    public String describe() {
        return series.name() + " = " + Numbers.exact(series.values()[index]) + " (" + series.place(index) + ")";
    }
}
