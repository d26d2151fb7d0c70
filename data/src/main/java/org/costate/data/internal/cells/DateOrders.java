package org.costate.data.internal.cells;

import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import org.costate.core.internal.text.Setting;
import org.costate.data.ReadOptions.DateOrder;

/** Decides from a whole column whether 01/02/03 has the day, the month or the year first. */
final class DateOrders {
    private final CellColumn column;
    private final Map<DateOrder, LongSummaryStatistics> possible = new EnumMap<>(DateOrder.class);
    private int firstRow = -1;
    private int provingRow = -1;
    private boolean dotted = true;
    private boolean differ;

    private DateOrders(CellColumn column) {
        this.column = column;
        for (DateOrder order : DateOrder.values()) {
            possible.put(order, new LongSummaryStatistics());
        }
    }

    /**
     * Returns the order, or nothing if no cell leaves it open.
     *
     * @param fromDigits whether the file has dates such as 240128, in which the year often comes first
     */
    static Optional<DateOrder> of(CellColumn column, boolean fromDigits) {
        Optional<DateOrder> given = column.conventions().options().dateOrder();
        if (given.isPresent()) {
            return given;
        }
        DateOrders orders = new DateOrders(column);
        int row = 0;
        for (String cell : column.cells()) {
            DateText date = DateText.parseLoosely(cell);
            if (date != null && date.separator() != 0) {
                orders.see(date, cell, row);
            }
            row++;
        }
        return orders.firstRow < 0 ? Optional.empty() : Optional.of(orders.decide(fromDigits));
    }

    private void see(DateText date, String cell, int row) {
        firstRow = firstRow < 0 ? row : firstRow;
        dotted &= date.separator() == '.';
        differ |= date.first() != date.second();
        if ((date.third() >= 100 || date.lacksYear()) && possible.size() > 1) {
            possible.remove(DateOrder.YMD);
        }
        for (DateOrder order : DateOrder.values()) {
            LongSummaryStatistics days = possible.get(order);
            long day = days == null ? DateText.NO_DAY : date.epochDay(order, MissingYears.LEAP_YEAR);
            if (days != null && day != DateText.NO_DAY) {
                days.accept(day);
            } else if (days != null && possible.size() == 1) {
                throw column.conventions()
                        .error(
                                row,
                                column.describe(cell) + " is no date in the order " + name(order)
                                        + (provingRow < 0
                                                ? ""
                                                : ", which line "
                                                        + column.conventions().line(provingRow) + " has")
                                        + ". Correct it, and write all dates in one way.");
            } else if (days != null) {
                possible.remove(order);
                provingRow = order == DateOrder.YMD ? provingRow : row;
            }
        }
    }

    private DateOrder decide(boolean fromDigits) {
        // A year of two digits rarely comes first: it is only believed where the other orders scatter the rows.
        LongSummaryStatistics yearFirst = possible.get(DateOrder.YMD);
        if (yearFirst != null
                && possible.values().stream()
                                .filter(days -> span(days) <= span(yearFirst))
                                .count()
                        > 1) {
            possible.remove(DateOrder.YMD);
        }
        boolean dayOrMonth = !possible.containsKey(DateOrder.YMD);
        if (fromDigits && !dayOrMonth) {
            return DateOrder.YMD;
        }
        if (possible.size() == 1 || (dayOrMonth && (dotted || !differ))) {
            return possible.keySet().iterator().next();
        }
        List<String> choices = possible.keySet().stream()
                .map(order -> Setting.DATE_ORDER.to(letters(order)) + " for " + name(order))
                .toList();
        throw column.conventions()
                .error(
                        firstRow,
                        column.describe(column.cells().get(firstRow))
                                + " is ambiguous, and no other date in the column settles it. Give "
                                + String.join(", or ", choices) + ".");
    }

    private static long span(LongSummaryStatistics days) {
        return days.getMax() - days.getMin();
    }

    static String letters(DateOrder order) {
        return order.name().toLowerCase(Locale.ROOT);
    }

    static String name(DateOrder order) {
        return switch (order) {
            case DMY -> "day/month/year";
            case MDY -> "month/day/year";
            case YMD -> "year/month/day";
        };
    }
}
