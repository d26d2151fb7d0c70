package org.costate.core.internal.table;

import java.util.List;
import java.util.function.Consumer;
import org.costate.core.Warning;
import org.jspecify.annotations.Nullable;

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

    /**
     * Returns the cells as instants.
     *
     * @param clock the column of the same table that holds the time of day, if there is one
     */
    Timeline timeline(@Nullable Column clock, Consumer<Warning> warnings);

    /** Returns the cells as text. */
    List<String> labels();
}
