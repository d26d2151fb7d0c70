package org.costate.exchange.internal.petab;

import java.util.List;
import java.util.Map;

/**
 * One experiment: what is changed when, and what is measured.
 *
 * @param periods in order of time, which is minus infinity for a pre-equilibration; the last has a finite time
 * @param measurements in order of time
 */
record Design(String name, List<Period> periods, List<Measurement> measurements) {
    /** The changes at one instant, by their target's id. */
    record Period(double time, Map<String, Cell> changes) {}

    /** Where a formula stands. */
    record Cell(TsvRow row, String column) {}

    /**
     * A row of the measurement table.
     *
     * @param position its place among all rows, from 0
     */
    record Measurement(TsvRow row, int position, String observable, double time, double value) {}

    boolean rests() {
        return periods.get(0).time() == Double.NEGATIVE_INFINITY;
    }

    /** Returns the first finite instant. */
    double start() {
        return periods.get(rests() ? 1 : 0).time();
    }
}
