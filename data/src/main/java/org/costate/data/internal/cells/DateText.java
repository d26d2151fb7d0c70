package org.costate.data.internal.cells;

import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import org.costate.data.ReadOptions.DateOrder;
import org.jspecify.annotations.Nullable;

/**
 * A date, a time of day or both, as written: which number is the day is left to the column.
 *
 * @param separator what stands between the numbers of a date whose order is open, of which the third is -1 if there is
 *     no year; else 0, and the three numbers are the year or 0, the month and the day, or -1 if there is no date
 * @param microseconds the time of day, or -1 if a date has none; a duration may be longer, or negative
 * @param offset seconds ahead of UTC, or {@link #NO_OFFSET}
 */
public record DateText(
        int first, int second, int third, char separator, long microseconds, ClockForm form, int offset) {
    /** How the time was written. */
    public enum ClockForm {
        /** No time, or one that can only be a time of day, such as 8:30 PM. */
        PLAIN,
        /** Such as 1:30, which is counted as hours and minutes, and may be minutes and seconds. */
        TWO_FIELDS,
        THREE_FIELDS,
        /** Such as 01:30.5. */
        MINUTES,
        /** Such as 2 days 01:30:00. */
        DURATION,
        /** Such as Tue 08:00, counted from Monday. */
        WEEKDAY
    }

    /** No date is longer than this. */
    public static final int LONGEST = 80;

    static final int NO_OFFSET = Integer.MIN_VALUE;
    static final long NO_DAY = Long.MIN_VALUE;
    static final long DAY = 86_400_000_000L;

    /** Returns the parts of a cell, or null if it is no date or time. */
    public static @Nullable DateText parse(String text) {
        return text.length() < 4 || text.length() > LONGEST ? null : DateScanner.scan(text, false);
    }

    /** Also takes dates such as 1/2 or Sep 3, which could be labels anywhere but in a time column. */
    static @Nullable DateText parseLoosely(String text) {
        return text.length() < 3 || text.length() > LONGEST ? null : DateScanner.scan(text, true);
    }

    boolean hasDay() {
        return first >= 0;
    }

    boolean lacksYear() {
        return separator == 0 ? first == 0 : third < 0;
    }

    /** Returns a date that begins with its year with the day and the month exchanged, and any other as it is. */
    DateText exchanged() {
        int month = third;
        int day = second;
        return separator == 0 ? new DateText(first, month, day, separator, microseconds, form, offset) : this;
    }

    /**
     * Returns the days since 1970 if the numbers are read in this order, or {@link #NO_DAY} if that is no date.
     *
     * @param year the year, if the date has none
     */
    long epochDay(DateOrder order, int year) {
        if (separator == 0) {
            return epochDay(lacksYear() ? year : first, second, third);
        }
        if (lacksYear()) {
            return order == DateOrder.DMY ? epochDay(year, second, first) : epochDay(year, first, second);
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
