package org.costate.data.internal.cells;

import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import org.costate.data.ReadOptions.DateOrder;
import org.jspecify.annotations.Nullable;

/**
 * A date, a time of day or both, as written: which number is the day is left to the column.
 *
 * @param separator what stands between the numbers of a date whose order is open; else 0, and the three numbers are
 *     the year, the month and the day, or -1 if there is no date
 * @param microseconds the time of day, or -1 if there is none
 * @param fields how many of hours, minutes and seconds were written
 * @param offset seconds ahead of UTC, or {@link #NO_OFFSET}
 */
public record DateText(int first, int second, int third, char separator, long microseconds, int fields, int offset) {
    /** No date is longer than this. */
    public static final int LONGEST = 80;

    static final int NO_OFFSET = Integer.MIN_VALUE;
    static final long NO_DAY = Long.MIN_VALUE;
    static final long DAY = 86_400_000_000L;

    /** Returns the parts of a cell, or null if it is no date or time. */
    public static @Nullable DateText parse(String text) {
        return text.length() < 4 || text.length() > LONGEST ? null : new DateScanner(text).scan();
    }

    boolean hasDay() {
        return first >= 0;
    }

    /** Returns the days since 1970 if the numbers are read in this order, or {@link #NO_DAY} if that is no date. */
    long epochDay(DateOrder order) {
        if (separator == 0) {
            return epochDay(first, second, third);
        }
        return switch (order) {
            case DMY -> epochDay(fullYear(third), second, first);
            case MDY -> epochDay(fullYear(third), first, second);
            case YMD -> epochDay(fullYear(first), second, third);
        };
    }

    /** Two digits stand for 1969 to 2068, as in POSIX. */
    static int fullYear(int year) {
        return year >= 100 ? year : year + (year < 69 ? 2000 : 1900);
    }

    static long epochDay(int year, int month, int day) {
        boolean exists =
                month >= 1 && month <= 12 && day >= 1 && day <= Month.of(month).length(Year.isLeap(year));
        return exists ? LocalDate.of(year, month, day).toEpochDay() : NO_DAY;
    }
}
