package org.costate.data.internal.cells;

import static org.costate.core.internal.table.TimeField.CLOCK;
import static org.costate.core.internal.table.TimeField.DATE;
import static org.costate.core.internal.table.TimeField.DAY;
import static org.costate.core.internal.table.TimeField.FRACTION;
import static org.costate.core.internal.table.TimeField.HOUR;
import static org.costate.core.internal.table.TimeField.MINUTE;
import static org.costate.core.internal.table.TimeField.MONTH;
import static org.costate.core.internal.table.TimeField.SECOND;
import static org.costate.core.internal.table.TimeField.YEAR;

import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import org.costate.core.Warning;
import org.costate.core.internal.table.Column.Kind;
import org.costate.core.internal.table.TimeField;
import org.costate.core.internal.table.Timeline;
import org.costate.core.internal.text.Setting;
import org.jspecify.annotations.Nullable;

/** Reads a time that is spread over several columns, by writing them as one date and one time of day. */
final class SpreadTimes {
    private final Map<TimeField, CellColumn> parts;
    private final Consumer<Warning> warnings;

    private SpreadTimes(Map<TimeField, CellColumn> parts, Consumer<Warning> warnings) {
        this.parts = parts;
        this.warnings = warnings;
    }

    static Timeline read(Map<TimeField, CellColumn> parts, Consumer<Warning> warnings) {
        SpreadTimes spread = new SpreadTimes(parts, warnings);
        CellColumn clock = spread.clock();
        if (parts.containsKey(DATE)) {
            return TimeCells.read(spread.part(DATE), clock, warnings);
        }
        if (parts.containsKey(YEAR) || parts.containsKey(MONTH)) {
            return DateColumn.ofText(spread.dates(), clock, false).read(warnings);
        }
        CellColumn times = Objects.requireNonNull(clock);
        return parts.containsKey(DAY) ? spread.afterDays(times) : ClockColumn.read(times, warnings);
    }

    private CellColumn dates() {
        double[] years = numbers(YEAR, 0);
        double[] months =
                parts.containsKey(MONTH) && part(MONTH).kind() == Kind.TEXT ? monthsByName() : numbers(MONTH, 1);
        double[] days = numbers(DAY, 1);
        return written(parts.containsKey(DAY) ? DAY : MONTH, row -> {
            int year = DateText.fullYear((int) years[row]);
            int day = (int) days[row];
            if (Double.isNaN(years[row] + months[row] + days[row])) {
                return "";
            }
            if (!parts.containsKey(MONTH)) {
                boolean exists = day >= 1 && day <= Year.of(year).length();
                return exists ? LocalDate.ofYearDay(year, day).toString() : "day " + day + " of " + year;
            }
            return parts.containsKey(YEAR)
                    ? year + "-" + (int) months[row] + "-" + day
                    : day + " " + Month.of(Math.min(12, Math.max(1, (int) months[row])));
        });
    }

    private double[] monthsByName() {
        return byName(part(MONTH), "a month", DateWords::month);
    }

    private static double[] byName(CellColumn column, String what, ToIntFunction<String> number) {
        double[] numbers = new double[column.cells().size()];
        int row = 0;
        for (String cell : column.cells()) {
            int found = number.applyAsInt(cell.toLowerCase(Locale.ROOT).replace(".", ""));
            if (found <= 0 && !column.conventions().isMissing(cell)) {
                throw column.fault(
                        row,
                        cell,
                        "is not the name of " + what + ", yet its column seems to be a part of the time. Write it out"
                                + " or as a number, or give the column another header.");
            }
            numbers[row++] = found > 0 ? found : Double.NaN;
        }
        return numbers;
    }

    private @Nullable CellColumn clock() {
        if (parts.containsKey(FRACTION)) {
            double[] shares = numbers(FRACTION, 0);
            double grain = DateColumn.grain(shares);
            return written(FRACTION, row -> clockText(Math.rint(shares[row] * 86_400 / grain) * grain));
        }
        if (!parts.containsKey(HOUR)) {
            return parts.get(CLOCK);
        }
        double[] hours = numbers(HOUR, 0);
        double[] minutes = numbers(MINUTE, 0);
        double[] seconds = numbers(SECOND, 0);
        boolean withMinutes = parts.containsKey(YEAR) && Arrays.stream(hours).anyMatch(hour -> hour > 24);
        // EnergyPlus's weather files end each of the hours 1 to 24 at its minute 60.
        int ended = Arrays.stream(minutes).anyMatch(minute -> minute == 60) && isFromOne(hours) ? 1 : 0;
        return written(HOUR, row -> {
            double inMinutes = withMinutes ? Math.floor(hours[row] / 100) * 60 + hours[row] % 100 : 60 * hours[row];
            return clockText(60 * (inMinutes - 60 * ended + minutes[row]) + seconds[row]);
        });
    }

    private static boolean isFromOne(double[] hours) {
        return Arrays.stream(hours).noneMatch(hour -> hour < 1);
    }

    private static String clockText(double seconds) {
        long micros = Math.round(seconds * 1e6);
        return Double.isNaN(seconds)
                ? ""
                : micros / 3_600_000_000L + ":" + digits(micros / 60_000_000 % 60, 100) + ":"
                        + digits(micros / 1_000_000 % 60, 100) + "." + digits(micros % 1_000_000, 1_000_000);
    }

    private static String digits(long value, long bound) {
        return Long.toString(bound + value).substring(1);
    }

    /** Adds days that are counted, or named as weekdays, to the times of day. */
    private Timeline afterDays(CellColumn clock) {
        CellColumn column = part(DAY);
        double[] days = column.kind() == Kind.TEXT ? namedDays() : countedDays();
        double first = Arrays.stream(days).filter(Double::isFinite).min().orElse(0);
        String[] times = clock.cells().stream().toArray(String[]::new);
        for (String time : times) {
            DateText parsed = DateText.parse(time);
            if (parsed != null && parsed.microseconds() > DateText.DAY) {
                // These are durations, which count the days themselves.
                return ClockColumn.read(clock, warnings);
            }
        }
        warnings.accept(new Warning(
                "no-date",
                column.conventions().place(0) + ": "
                        + column.describe(column.cells().get(0))
                        + " is no date. The time was read from the day and the time of day, with t = 0 at 0:00 on the"
                        + " first day."));
        CellColumn joined = written(
                parts.containsKey(CLOCK) ? CLOCK : HOUR,
                row -> Double.isNaN(days[row]) || column.conventions().isMissing(times[row])
                        ? ""
                        : (long) (days[row] - first) + " days " + times[row]);
        Timeline read = ClockColumn.read(joined, warnings);
        return new Timeline(read.scale(), read.values(), null, read.reader(), (double) DateText.DAY);
    }

    /** Reads labels such as D1 or Day 2, or else weekdays. */
    private double[] namedDays() {
        Cells counts = part(DAY).cells().map(cell -> cell.replaceFirst("^\\p{L}+ ?(?=\\d)", ""));
        if (!counts.hasWords()) {
            return new NumberColumn(part(DAY).withCells(counts), false).read(warnings);
        }
        double[] days = byName(part(DAY), "a weekday", DateWords::weekday);
        double previous = 0;
        for (int row = 0; row < days.length; row++) {
            days[row] += 7 * Math.max(0, Math.ceil((previous - days[row]) / 7));
            previous = Double.isNaN(days[row]) ? previous : days[row];
        }
        return days;
    }

    private double[] countedDays() {
        double[] days = numbers(DAY, 0);
        for (int row = 1; row < days.length; row++) {
            if (days[row - 1] >= 28 && days[row] < days[0] && days[row] < days[row - 1] - 20) {
                throw part(DAY)
                        .fault(
                                row,
                                part(DAY).cells().get(row),
                                "seems to begin another month or year. Add a column of months or years, or name the time"
                                        + " column with " + Setting.COLUMN.to("t", "HEADER") + ".");
            }
        }
        return days;
    }

    private CellColumn written(TimeField like, IntFunction<String> text) {
        Cells.Builder cells = new Cells.Builder();
        for (int row = 0; row < part(like).cells().size(); row++) {
            cells.add(text.apply(row));
        }
        return part(like).withCells(cells.build());
    }

    private double[] numbers(TimeField field, double absent) {
        if (parts.containsKey(field)) {
            return new NumberColumn(part(field), false).read(warnings);
        }
        double[] same = new double[parts.values().iterator().next().cells().size()];
        Arrays.fill(same, absent);
        return same;
    }

    private CellColumn part(TimeField field) {
        return Objects.requireNonNull(parts.get(field));
    }
}
