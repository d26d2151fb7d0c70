package org.costate.core.internal.table;

import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * The instant of each row of a table.
 *
 * @param values NaN where missing; t itself for numbers, else microseconds, which a double holds exactly
 * @param zone the zone in which to show dates; null unless the scale is {@code INSTANTS}
 * @param reader reads the end of a window the way the column was read; null for numbers
 * @param period for times of day that go on over several days, the length of a day, so that each experiment can count
 *     from the start of its own; otherwise 0
 */
public record Timeline(
        Scale scale,
        double[] values,
        @Nullable ZoneId zone,
        @Nullable EndReader reader,
        double period,
        DateStyle style) {
    /** What the values count from. */
    public enum Scale {
        NUMBERS("numbers"),
        /** From 0:00:00. */
        CLOCK("times of day with no date"),
        /** From 1970 on a clock whose zone is unknown. */
        LOCAL_DATES("dates with no time zone"),
        /** From 1970 in UTC. */
        INSTANTS("dates with a time zone");

        private final String description;

        Scale(String description) {
            this.description = description;
        }

        public String description() {
            return description;
        }

        public boolean hasDates() {
            return this == LOCAL_DATES || this == INSTANTS;
        }
    }

    /** Reads the text that gives an end of a window. */
    public interface EndReader {
        /** Returns the first or the last microsecond that the text stands for, or NaN if it is no date. */
        double read(String text, boolean last);
    }

    public Timeline(Scale scale, double[] values, @Nullable ZoneId zone, @Nullable EndReader reader, double period) {
        this(scale, values, zone, reader, period, DateStyle.NONE);
    }

    public static Timeline ofNumbers(double[] values) {
        return new Timeline(Scale.NUMBERS, values, null, null, 0);
    }
}
