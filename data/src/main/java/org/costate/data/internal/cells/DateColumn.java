package org.costate.data.internal.cells;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.costate.core.Warning;
import org.costate.core.internal.table.DateStyle;
import org.costate.core.internal.table.Timeline;
import org.costate.core.internal.text.Setting;
import org.costate.data.ReadOptions.DateOrder;
import org.jspecify.annotations.Nullable;

/** The dates of a column as its clock showed them, on their way to instants. */
public final class DateColumn {
    private static final double SECOND = 1e6;

    private final CellColumn column;
    private final Conventions conventions;
    private final @Nullable DateOrder order;
    private final double[] shown;
    private final int[] offsets;
    private final List<Warning> doubts = new ArrayList<>();
    private boolean exchanging;

    /** The year of each row, if the dates have none. */
    private int @Nullable [] years;

    private DateColumn(CellColumn column, @Nullable DateOrder order) {
        this.column = column;
        this.conventions = column.conventions();
        this.order = order;
        shown = new double[column.cells().size()];
        offsets = new int[shown.length];
        Arrays.fill(shown, Double.NaN);
        Arrays.fill(offsets, DateText.NO_OFFSET);
    }

    /** Reads dates in words or with separators, which the file may have in digits alone. */
    static DateColumn ofText(CellColumn column, @Nullable CellColumn clock, boolean fromDigits) {
        DateOrder order = DateOrders.of(column, fromDigits).orElse(null);
        DateColumn dates = new DateColumn(column, order);
        DateText first = column.cells().stream()
                .map(DateText::parseLoosely)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
        if (first != null && first.lacksYear()) {
            dates.years = MissingYears.of(column, dates.orderOrAny(), dates.doubts::add);
        } else if (order != null) {
            SwappedDates.find(column, order).ifPresent(dates.doubts::add);
            dates.exchanging = !dates.doubts.isEmpty();
        }
        int row = 0;
        for (String cell : column.cells()) {
            if (!dates.conventions.isMissing(cell)) {
                dates.set(row, cell);
            }
            row++;
        }
        return dates.with(clock);
    }

    /** Reads numbers such as 20241014 or 202410140830, if all of them are dates. */
    static Optional<DateColumn> ofDigits(CellColumn column, double[] numbers, @Nullable CellColumn clock) {
        DateColumn dates = new DateColumn(column, null);
        for (int row = 0; row < numbers.length; row++) {
            if (Double.isNaN(numbers[row])) {
                continue;
            }
            String digits = Long.toString((long) numbers[row]);
            boolean shaped = numbers[row] == Math.rint(numbers[row]) && digits.length() % 2 == 0;
            DateText date = shaped && digits.length() <= 14
                    ? DateText.parse(digits.substring(0, 8) + "T" + (digits.substring(8) + "000000").substring(0, 6))
                    : null;
            if (date == null || date.first() > 2100 || date.first() < 1900 || Double.isNaN(dates.value(date, row))) {
                return Optional.empty();
            }
            dates.shown[row] = dates.value(date, row);
        }
        return Optional.of(dates.with(clock));
    }

    /** Reads a spreadsheet's count of days, which text holds to a few decimals only. */
    static DateColumn ofSerials(CellColumn column, double[] days, @Nullable CellColumn clock) {
        DateColumn dates = new DateColumn(column, null);
        double origin = spreadsheetOrigin(Double.MAX_VALUE).toEpochSecond(ZoneOffset.UTC) * SECOND;
        double grain = grain(days);
        Arrays.setAll(dates.shown, row -> origin + Math.rint(days[row] * 86_400 / grain) * (grain * SECOND));
        return dates.with(clock);
    }

    /** Returns the seconds to which counts of days were logged, if five decimals allow a minute, or six a second. */
    static double grain(double[] days) {
        return isNear(days, 60, 0.44) ? 60 : isNear(days, 1, 0.05) ? 1 : 0.001;
    }

    private static boolean isNear(double[] days, double grain, double seconds) {
        return Arrays.stream(days).noneMatch(day -> Math.abs(Math.IEEEremainder(day * 86_400, grain)) > seconds);
    }

    /** Returns the instant from which spreadsheets count days. They count a 29 February 1900 that never was. */
    public static LocalDateTime spreadsheetOrigin(double days) {
        return LocalDateTime.of(1899, 12, days < 61 ? 31 : 30, 0, 0);
    }

    private void set(int row, String cell) {
        DateText date = DateText.parseLoosely(cell);
        if (date != null && date.hasDay() && date.lacksYear() != (years != null)) {
            throw column.fault(row, cell, "is unlike the first date, for only one of them has a year. Give each one.");
        }
        shown[row] = date == null ? Double.NaN : value(exchanging ? date.exchanged() : date, row);
        if (date == null || Double.isNaN(shown[row])) {
            boolean ordered = date != null && date.separator() != 0;
            throw column.fault(
                    row,
                    cell,
                    "is not a date" + (ordered ? " in the order " + DateOrders.name(orderOrAny()) : "")
                            + (years == null ? "" : " in " + years[row])
                            + ". Write it like 2024-10-14 08:30, or name another time column with "
                            + Setting.COLUMN.to("t", "HEADER") + ".");
        }
        offsets[row] = date.offset();
    }

    private DateOrder orderOrAny() {
        return order == null ? DateOrder.DMY : order;
    }

    private double value(DateText date, int row) {
        long day = date.hasDay() ? date.epochDay(orderOrAny(), years == null ? 0 : years[row]) : DateText.NO_DAY;
        return day == DateText.NO_DAY ? Double.NaN : (double) (day * DateText.DAY + Math.max(0, date.microseconds()));
    }

    Steps steps() {
        return Steps.of(shown);
    }

    /** Returns the day of the first row that has one, in ISO 8601. */
    String firstDay() {
        double first = Arrays.stream(shown).filter(Double::isFinite).findFirst().orElse(0);
        return LocalDate.ofEpochDay((long) Math.floor(first / DateText.DAY)).toString();
    }

    private DateColumn with(@Nullable CellColumn clock) {
        if (clock == null) {
            return this;
        }
        int row = 0;
        for (String cell : clock.cells()) {
            DateText time = DateText.parse(cell);
            if (conventions.isMissing(cell)) {
                shown[row] = Double.NaN;
            } else if (time == null || !isTimeOfDay(time)) {
                throw clock.fault(row, cell, "is not a time of day such as 14:30, with its hours. Correct it.");
            } else {
                shown[row] = Math.floor(shown[row] / DateText.DAY) * DateText.DAY + time.microseconds();
                offsets[row] = time.offset();
            }
            row++;
        }
        return this;
    }

    private static boolean isTimeOfDay(DateText time) {
        boolean inDay = time.microseconds() >= 0 && time.microseconds() <= DateText.DAY;
        return inDay && !time.hasDay() && time.form() != DateText.ClockForm.MINUTES;
    }

    Timeline read(Consumer<Warning> warnings) {
        doubts.forEach(warnings);
        ZoneId zone = conventions.options().zone().orElse(null);
        int withOffset = firstRow(true);
        int without = firstRow(false);
        if (zone == null && withOffset >= 0 && without >= 0) {
            throw conventions.error(
                    without,
                    column.describe(column.cells().get(without))
                            + " has no offset from UTC, but the date on line " + conventions.line(withOffset)
                            + " has one. Give the local dates their zone with " + Setting.ZONE + ".");
        }
        if (zone != null) {
            new Zoning(zone, column, shown, offsets).resolve(warnings);
        }
        double[] values = shown;
        if (zone != null || withOffset >= 0) {
            values = new double[shown.length];
            Arrays.setAll(values, row -> shown[row] - offsets[row] * SECOND);
        }
        ZoneId display = zone != null || withOffset < 0 ? zone : ZoneOffset.ofTotalSeconds(offsets[withOffset]);
        Timeline.Scale scale = display == null ? Timeline.Scale.LOCAL_DATES : Timeline.Scale.INSTANTS;
        WindowEnds ends = new WindowEnds(
                order,
                years == null ? 0 : years[0],
                zone,
                zone == null && withOffset >= 0 ? changes(values) : Map.of());
        return new Timeline(scale, values, display, ends, 0, new DateStyle(provenOrder(), zone));
    }

    /** Dates such as 01/01 are read alike in either order, and so prove none. */
    private @Nullable String provenOrder() {
        return order != null
                        && column.cells().stream()
                                .map(DateText::parseLoosely)
                                .anyMatch(date -> date != null && date.first() != date.second())
                ? DateOrders.letters(order)
                : null;
    }

    private int firstRow(boolean withOffset) {
        for (int row = 0; row < shown.length; row++) {
            if (!Double.isNaN(shown[row]) && (offsets[row] != DateText.NO_OFFSET) == withOffset) {
                return row;
            }
        }
        return -1;
    }

    /** Returns the offset at both ends of each run of rows that share one, by instant. */
    private Map<Double, Integer> changes(double[] instants) {
        Map<Double, Integer> changes = new HashMap<>();
        for (int row = 0; row < shown.length; row++) {
            boolean inside = row > 0
                    && row + 1 < shown.length
                    && offsets[row - 1] == offsets[row]
                    && offsets[row + 1] == offsets[row];
            if (!inside && !Double.isNaN(shown[row])) {
                changes.put(instants[row], offsets[row]);
            }
        }
        return changes;
    }
}
