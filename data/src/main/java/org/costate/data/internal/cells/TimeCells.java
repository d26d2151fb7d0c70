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
            return ClockColumn.read(column, warnings);
        }
        if (kind == Kind.DAYS || kind == Kind.DATES || (kind == Kind.TEXT && Headers.namesDate(column.header()))) {
            return DateColumn.ofText(column, clock, false).read(warnings);
        }
        double[] numbers = new NumberColumn(column, false).read(warnings);
        DoubleSummaryStatistics range =
                Arrays.stream(numbers).filter(number -> !Double.isNaN(number)).summaryStatistics();
        if (range.getMax() == Double.POSITIVE_INFINITY && clock == null) {
            return Timeline.ofNumbers(numbers);
        }
        if (range.getCount() > 0 && range.getMin() >= 19_000_101) {
            Optional<DateColumn> compact = DateColumn.ofDigits(column, numbers, clock);
            if (compact.isPresent()) {
                return compact.get().read(warnings);
            }
        }
        if (range.getCount() > 0 && range.getMin() >= FIRST_SERIAL && range.getMax() <= LAST_SERIAL) {
            return serials(column, numbers, clock, warnings);
        }
        DigitTimes digits = new DigitTimes(column, numbers, clock != null);
        Optional<Timeline> dates = digits.dates(clock, warnings);
        if (dates.isPresent()) {
            return dates.get();
        }
        if (clock != null) {
            return DateColumn.ofText(column, clock, false).read(warnings);
        }
        digits.checkNoClock();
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
}
