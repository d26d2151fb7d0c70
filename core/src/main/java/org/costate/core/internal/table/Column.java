package org.costate.core.internal.table;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.costate.core.Warning;

/** One column of a table, parsed when asked. The arrays have one element for each row, and are never written. */
public interface Column {
    /** What most of a column's cells are. */
    enum Kind {
        NUMBERS,
        /** Dates with no time of day. */
        DAYS,
        /** Dates with a time of day. */
        DATES,
        /** Times of day or durations, such as 14:30:00. */
        CLOCKS,
        TEXT,
        EMPTY
    }

    /** Returns the header with its unit; it is empty if the file gives none. */
    String header();

    Kind kind();

    /**
     * Returns the cells as finite numbers, with NaN for a missing one.
     *
     * @throws org.costate.core.InputException at the first cell that is neither
     */
    double[] numbers(Consumer<Warning> warnings);

    /** Returns the cells as {@link #numbers} does, but lets pass those that are censored, such as {@code <0.5}. */
    default Readings readings(Consumer<Warning> warnings) {
        return new Readings(numbers(warnings), new Censoring[0]);
    }

    /**
     * Returns the cells as instants.
     *
     * @param parts empty, or the columns of the same table over which the time is spread, of which this is one
     */
    Timeline timeline(Map<TimeField, Column> parts, Consumer<Warning> warnings);

    /** Returns the unit that every cell repeats, as in {@code 21.5 °C}, or an empty text. */
    String unit();

    /** Returns one series of a long table: a column of this name in which the cells of all other rows are missing. */
    Column longSeries(String name, IntPredicate rows);

    /** Tells whether this column comes from {@link #longSeries}. */
    boolean isLongSeries();

    /** Returns the cells as text. */
    List<String> labels();
}
