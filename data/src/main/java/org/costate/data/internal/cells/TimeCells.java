package org.costate.data.internal.cells;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.function.Consumer;
import org.costate.core.Warning;
import org.costate.core.internal.table.Column.Kind;
import org.costate.core.internal.table.Headers;
import org.costate.core.internal.table.Timeline;
import org.jspecify.annotations.Nullable;

/** Reads the time column, whichever way it tells the time. */
final class TimeCells {
    /** The days that spreadsheets count for 1954 and for 2064. */
    private static final double FIRST_SERIAL = 20_000;

    private static final double LAST_SERIAL = 60_000;

    private TimeCells() {}

    static Timeline read(CellColumn column, @Nullable CellColumn clock, Consumer<Warning> warnings) {
        Kind kind = column.kind();
        if (kind == Kind.CLOCKS) {
            return clocks(column, warnings);
        }
        if (kind == Kind.DAYS || kind == Kind.DATES || (kind == Kind.TEXT && Headers.namesDate(column.header()))) {
            return DateColumn.ofText(column, clock).read(warnings);
        }
        double[] numbers = new NumberColumn(column, false).read(warnings);
        DoubleSummaryStatistics range =
                Arrays.stream(numbers).filter(number -> !Double.isNaN(number)).summaryStatistics();
        if (range.getCount() > 0 && range.getMin() >= 19_000_101) {
            Optional<DateColumn> compact = DateColumn.ofDigits(column, numbers, clock);
            if (compact.isPresent()) {
                return compact.get().read(warnings);
            }
        }
        if (range.getCount() > 0 && range.getMin() >= FIRST_SERIAL && range.getMax() <= LAST_SERIAL) {
            return serials(column, numbers, clock, warnings);
        }
        if (clock != null) {
            return DateColumn.ofText(column, clock).read(warnings);
        }
        return Timeline.ofNumbers(numbers);
    }

    private static Timeline serials(
            CellColumn column, double[] numbers, @Nullable CellColumn clock, Consumer<Warning> warnings) {
        int rank = Headers.timeRank(column.header());
        boolean dates = clock != null || (rank > 1 && rank < Headers.NO_TIME);
        String start = column.conventions().place(0) + ": "
                + column.describe(column.cells().get(0));
        if (dates) {
            warnings.accept(new Warning(
                    "spreadsheet-dates", start + " and the cells below were read as a spreadsheet's count of days."));
            return DateColumn.ofSerials(column, numbers, clock).read(warnings);
        }
        if (rank > 0 && Headers.withoutUnit(column.header()).equals(column.header())) {
            warnings.accept(new Warning(
                    "spreadsheet-dates",
                    start + " and the cells below were read as values of t. If they are a spreadsheet's dates, call"
                            + " the column Date; if not, call it t."));
        }
        return Timeline.ofNumbers(numbers);
    }

    private static Timeline clocks(CellColumn column, Consumer<Warning> warnings) {
        Conventions conventions = column.conventions();
        double[] values = new double[column.cells().size()];
        long previous = -1;
        long days = 0;
        int falling = 0;
        int row = 0;
        for (String cell : column.cells()) {
            DateText time = conventions.isMissing(cell) ? null : DateText.parse(cell);
            if (time == null ? !conventions.isMissing(cell) : time.hasDay()) {
                throw conventions.error(row, column.describe(cell) + " is not a time such as 14:30:00. Correct it.");
            }
            if (time != null) {
                falling = previous >= 0 && time.microseconds() < previous ? falling + 1 : falling;
                if (2 * falling >= row && falling > 0 && time.microseconds() - previous > DateText.DAY * 3 / 4) {
                    throw conventions.error(row, "the times of day run back through midnight. Add a column of dates.");
                }
                days += previous < 0 || Math.max(previous, time.microseconds()) > DateText.DAY
                        ? 0
                        : wrap(previous, time);
                previous = time.microseconds();
            }
            values[row++] = time == null ? Double.NaN : (double) (previous + days * DateText.DAY);
        }
        warnings.accept(new Warning(
                "no-date",
                conventions.place(0) + ": " + column.describe(column.cells().get(0)) + " has no date. The column was"
                        + " read as hours:minutes[:seconds], with t = 0 at 0:00"
                        + (days > 0 ? ", and " + days + " midnight(s) passed." : ".")));
        return new Timeline(Timeline.Scale.CLOCK, values, null, (text, last) -> {
            DateText time = DateText.parse(text);
            return time == null || time.hasDay() ? Double.NaN : (double) time.microseconds();
        });
    }

    /** A clock that falls back by most of a day has passed midnight. */
    private static int wrap(long previous, DateText time) {
        return previous - time.microseconds() > DateText.DAY * 3 / 4 ? 1 : 0;
    }
}
