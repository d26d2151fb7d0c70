package org.costate.data.internal.cells;

import java.time.Year;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.function.Consumer;
import org.costate.core.Warning;
import org.costate.core.internal.text.Setting;
import org.costate.data.ReadOptions;
import org.costate.data.ReadOptions.DateOrder;

/** Gives years to dates that have none. The order of the rows shows where a new one begins. */
final class MissingYears {
    /** A leap year, in which every day and month exist. */
    static final int LEAP_YEAR = 2000;

    private static final int HALF_A_YEAR = 183;

    private MissingYears() {}

    /** Returns the year of each row. */
    static int[] of(CellColumn column, DateOrder order, Consumer<Warning> warnings) {
        double[] days = column.cells().stream()
                .map(DateText::parseLoosely)
                .mapToLong(date -> date == null ? DateText.NO_DAY : date.epochDay(order, LEAP_YEAR))
                .mapToDouble(day -> day == DateText.NO_DAY ? Double.NaN : (double) day)
                .toArray();
        int[] years = turns(days);
        ReadOptions options = column.conventions().options();
        int first = options.year().orElseGet(() -> assume(column, days, years, warnings));
        return Arrays.stream(years).map(turn -> first + turn).toArray();
    }

    /** Counts the ends of years since the first row, backwards in a file that has the newest row first. */
    private static int[] turns(double[] days) {
        double[] present = Arrays.stream(days).filter(Double::isFinite).toArray();
        int trend = 0;
        for (int i = 1; i < present.length; i++) {
            trend += (int) Math.signum(Math.IEEEremainder(present[i] - present[i - 1], 2 * HALF_A_YEAR));
        }
        int direction = trend < 0 ? -1 : 1;
        int[] turns = new int[days.length];
        double previous = Double.NaN;
        for (int row = 0; row < days.length; row++) {
            boolean turned = direction * (previous - days[row]) > HALF_A_YEAR;
            turns[row] = (row == 0 ? 0 : turns[row - 1]) + (turned ? direction : 0);
            previous = Double.isNaN(days[row]) ? previous : days[row];
        }
        return turns;
    }

    private static int assume(CellColumn column, double[] days, int[] turns, Consumer<Warning> warnings) {
        String first = column.cells().get(0);
        ZoneId zone = column.conventions().options().zone().orElse(null);
        if (zone != null && !zone.getRules().isFixedOffset()) {
            throw column.fault(
                    0,
                    first,
                    "has no year, on which the clock changes in " + zone + " depend. Give it with " + Setting.YEAR
                            + ".");
        }
        int year = LEAP_YEAR + 1;
        double leapDay = (double) DateText.epochDay(LEAP_YEAR, 2, 29);
        for (int row = 0; row < days.length; row++) {
            year = days[row] == leapDay ? LEAP_YEAR - turns[row] : year;
        }
        warnings.accept(new Warning(
                "no-year",
                column.conventions().place(0) + ": " + column.describe(first) + " has no year. It was put in " + year
                        + (Year.isLeap(year) ? "" : ", which has no 29 February") + "; give the true one with "
                        + Setting.YEAR + "."));
        return year;
    }
}
