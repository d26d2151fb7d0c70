package org.costate.data.internal.cells;

import java.util.Optional;
import org.costate.core.Warning;
import org.costate.core.internal.text.Setting;
import org.costate.data.ReadOptions.DateOrder;

/**
 * Notices a column that a spreadsheet has half converted. Set to the month first, it turns 09/03/2024 into 3 September
 * and leaves 13/03/2024 as text; and likewise the other way round. So the converted dates all have days up to 12, with
 * the day and the month exchanged, and the others all have a number above 12.
 */
final class SwappedDates {
    private SwappedDates() {}

    /**
     * Returns a warning if day and month must be exchanged back.
     *
     * @throws org.costate.core.InputException if the rows make sense either way
     */
    static Optional<Warning> find(CellColumn column, DateOrder order) {
        double[] written = new double[column.cells().size()];
        double[] exchanged = new double[written.length];
        int firstRow = -1;
        int row = 0;
        for (String cell : column.cells()) {
            DateText date = DateText.parse(cell);
            boolean dated = date != null && date.hasDay() && !date.lacksYear();
            if (date != null && dated && !fitsPattern(date)) {
                return Optional.empty();
            }
            written[row] = date != null && dated ? day(date, order) : Double.NaN;
            exchanged[row] = date != null && dated ? day(date.exchanged(), order) : Double.NaN;
            firstRow = firstRow < 0 && Math.abs(written[row] - exchanged[row]) > 0 ? row : firstRow;
            row++;
        }
        return firstRow < 0 ? Optional.empty() : judge(column, order, firstRow, Steps.of(written), Steps.of(exchanged));
    }

    private static boolean fitsPattern(DateText date) {
        return date.separator() == 0 ? date.third() <= 12 : Math.max(date.first(), date.second()) > 12;
    }

    private static double day(DateText date, DateOrder order) {
        long day = date.epochDay(order, 0);
        return day == DateText.NO_DAY ? Double.NaN : (double) day;
    }

    private static Optional<Warning> judge(
            CellColumn column, DateOrder order, int row, Steps written, Steps exchanged) {
        if (exchanged.turns() > written.turns()
                || (exchanged.turns() == written.turns() && written.span() <= exchanged.span())) {
            return Optional.empty();
        }
        String cell = column.cells().get(row);
        String cause = "stands among dates in another form, as when a spreadsheet converts those that it can and takes"
                + " their days for months.";
        boolean certain = exchanged.turns() == 0 && written.turns() > 0;
        if (!certain && column.conventions().options().dateOrder().isEmpty()) {
            throw column.fault(
                    row,
                    cell,
                    cause + " If so, " + Setting.DATE_ORDER.to(DateOrders.letters(order))
                            + " exchanges them back; if not, write all dates in one way.");
        }
        return Optional.of(new Warning(
                "swapped-dates",
                column.conventions().place(row) + ": " + column.describe(cell) + " " + cause
                        + " Its day and month were exchanged back, as were those of any other like it."));
    }
}
