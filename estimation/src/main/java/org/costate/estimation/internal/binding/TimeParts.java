package org.costate.estimation.internal.binding;

import static org.costate.core.internal.table.TimeField.CLOCK;
import static org.costate.core.internal.table.TimeField.DATE;
import static org.costate.core.internal.table.TimeField.DAY;
import static org.costate.core.internal.table.TimeField.FRACTION;
import static org.costate.core.internal.table.TimeField.HOUR;
import static org.costate.core.internal.table.TimeField.MINUTE;
import static org.costate.core.internal.table.TimeField.MONTH;
import static org.costate.core.internal.table.TimeField.SECOND;
import static org.costate.core.internal.table.TimeField.YEAR;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoublePredicate;
import java.util.function.IntPredicate;
import org.costate.core.InputException;
import org.costate.core.internal.table.Column;
import org.costate.core.internal.table.Column.Kind;
import org.costate.core.internal.table.Headers;
import org.costate.core.internal.table.Table;
import org.costate.core.internal.table.TimeField;

/** Finds the columns over which a table spreads its time. Each method returns an empty map if it finds none. */
final class TimeParts {
    private static final List<String> WEEKDAY_HEADERS = List.of("weekday", "dayofweek", "dow", "wochentag");

    private final Table table;
    private final Map<TimeField, Integer> named = new EnumMap<>(TimeField.class);

    TimeParts(Table table) {
        this.table = table;
        for (int column = 0; column < table.columns().size() && table.naming() == Table.Naming.HEADER; column++) {
            int index = column;
            Column own = table.columns().get(column);
            String word = Headers.letters(own.header());
            if (own.isLongSeries()) {
                continue;
            }
            if (word.equals("mm")) {
                // Elsewhere it is as likely a length.
                if (named.getOrDefault(HOUR, -2) == column - 1) {
                    named.putIfAbsent(MINUTE, column);
                } else if (named.containsKey(YEAR) || named.containsKey(DAY)) {
                    named.putIfAbsent(MONTH, column);
                }
            }
            if (word.equals("date") && own.kind() == Kind.NUMBERS && all(column, day -> day >= 1 && day <= 31)) {
                named.putIfAbsent(DAY, column);
            }
            TimeField.namedBy(own.header())
                    .filter(field -> own.kind() == Kind.NUMBERS || (field == MONTH && own.kind() == Kind.TEXT))
                    .ifPresent(field -> named.putIfAbsent(field, index));
        }
    }

    /** Returns the columns of a date in numbers, such as year, month, day and hour. */
    Map<TimeField, Integer> calendar() {
        Map<TimeField, Integer> parts = new EnumMap<>(TimeField.class);
        boolean years = has(YEAR, year -> year >= 0 && year <= 9999 && isWhole(year));
        boolean months = named.containsKey(MONTH)
                && (kind(index(MONTH)) == Kind.TEXT
                        || has(MONTH, month -> month >= 1 && month <= 12 && isWhole(month)));
        boolean days = has(DAY, day -> day >= 1 && day <= (months ? 31 : 366) && isWhole(day));
        if ((years ? 1 : 0) + (months ? 1 : 0) + (days ? 1 : 0) < 2) {
            return parts;
        }
        put(parts, YEAR, years);
        put(parts, MONTH, months);
        put(parts, DAY, days);
        // Years that tell the rows apart, or only name the groups, leave the other column to be what it is.
        boolean whole = months && days;
        if (!whole && (parts.containsValue(table.groupColumn()) || !repeats(index(YEAR)) || !fillsIn(years, days))) {
            return Map.of();
        }
        if (days) {
            addTimeOfDay(parts, index(DAY));
        }
        return parts;
    }

    /** A day that is no day of the month is one of the year only if no other column is the month. */
    private boolean fillsIn(boolean years, boolean days) {
        return years && (days ? !named.containsKey(MONTH) : !named.containsKey(DAY));
    }

    /** Returns the columns that complete one which would otherwise be the time. */
    Map<TimeField, Integer> around(int column, boolean chosen) {
        Map<TimeField, Integer> parts = new EnumMap<>(TimeField.class);
        if (kind(column) == Kind.CLOCKS) {
            int date = nearest(column, other -> kind(other) == Kind.DAYS || Headers.namesDate(header(other)));
            parts.putAll(date >= 0 ? Map.of(DATE, date) : calendar());
            if (parts.isEmpty() && dayBeside(column) >= 0) {
                parts.put(DAY, dayBeside(column));
            }
            parts.keySet().removeAll(List.of(HOUR, MINUTE, SECOND));
            parts.put(CLOCK, column);
        } else if (kind(column) == Kind.DAYS || isDateInNumbers(column) || isDateInEightDigits(column)) {
            parts.put(DATE, column);
            addTimeOfDay(parts, column);
        } else if (!chosen && column == index(DAY) && calendar().containsKey(DAY)) {
            parts.putAll(calendar());
        } else if (kind(column) == Kind.NUMBERS && !chosen) {
            addAroundNumber(parts, column);
        }
        return parts.size() > 1 ? parts : Map.of();
    }

    private void addAroundNumber(Map<TimeField, Integer> parts, int column) {
        int date = nearest(column, other -> kind(other) == Kind.DAYS || isDateInNumbers(other));
        if (date >= 0 && Headers.timeRank(header(column)) > 0 && date != table.groupColumn()) {
            parts.put(DATE, date);
            addTimeOfDay(parts, date);
            if (parts.containsValue(column) && (isDateInNumbers(date) || !table.isInOrder(numbers(column)))) {
                return;
            }
            parts.clear();
        }
        if (named.getOrDefault(DAY, -1) == column && has(DAY, TimeParts::isWhole) && repeats(column)) {
            parts.put(DAY, column);
            addTimeOfDay(parts, column);
        } else if (named.getOrDefault(HOUR, -1) == column && has(HOUR, TimeParts::isWhole) && repeats(column)) {
            parts.put(HOUR, column);
            addFiner(parts, HOUR);
        }
    }

    /** Returns a column of days or weekdays that changes within the table, or -1. */
    private int dayBeside(int clock) {
        return nearest(clock, other -> {
            boolean day = TimeField.namedBy(header(other)).orElse(null) == DAY
                    || WEEKDAY_HEADERS.contains(Headers.letters(header(other)));
            boolean counted =
                    kind(other) == Kind.TEXT || (kind(other) == Kind.NUMBERS && all(other, TimeParts::isWhole));
            return day && counted && other != table.groupColumn() && varies(other);
        });
    }

    private void addTimeOfDay(Map<TimeField, Integer> parts, int date) {
        // A column further away, such as the hour of sunrise, has to be called time to count.
        int clock = nearest(date, other -> kind(other) == Kind.CLOCKS && (other == date + 1 || namesTime(other)));
        int fraction = nearest(
                date,
                other -> Headers.timeRank(header(other)) > 0
                        && Headers.timeRank(header(other)) < Headers.NO_TIME
                        && Headers.timeUnit(header(other)).isEmpty()
                        && kind(other) == Kind.NUMBERS
                        && all(other, share -> share >= 0 && share <= 1));
        if (clock >= 0) {
            parts.put(CLOCK, clock);
        } else if (fraction >= 0 && !parts.containsKey(DAY)) {
            parts.put(FRACTION, fraction);
        } else if (isHourOfDay(parts) && (repeats(date) || parts.size() > 1)) {
            parts.put(HOUR, index(HOUR));
            addFiner(parts, HOUR);
        }
    }

    /** Beside a year and its day, loggers also write half past eleven as 2330. */
    private boolean isHourOfDay(Map<TimeField, Integer> parts) {
        return has(HOUR, hour -> hour >= 0 && hour <= 24)
                || (parts.containsKey(YEAR) && has(HOUR, time -> time >= 0 && time <= 2400 && time % 100 < 60));
    }

    private void addFiner(Map<TimeField, Integer> parts, TimeField coarser) {
        TimeField finer = coarser == HOUR ? MINUTE : SECOND;
        // Further away, "min" is more likely a minimum.
        if (has(finer, value -> value >= 0 && value <= 60) && index(finer) == index(coarser) + 1) {
            parts.put(finer, index(finer));
            if (finer == MINUTE) {
                addFiner(parts, MINUTE);
            }
        }
    }

    private void put(Map<TimeField, Integer> parts, TimeField field, boolean present) {
        if (present) {
            parts.put(field, index(field));
        }
    }

    private boolean isDateInNumbers(int column) {
        // Spreadsheets count 20,000 days for 1954.
        return Headers.namesDate(header(column))
                && kind(column) == Kind.NUMBERS
                && all(column, day -> day >= 20_000 && isWhole(day));
    }

    /** Weather services write 20240228 under a header of their own, and the hour beside it. */
    private boolean isDateInEightDigits(int column) {
        return Headers.timeRank(header(column)) > 0
                && kind(column) == Kind.NUMBERS
                && all(
                        column,
                        day -> day > 1.9e7 && day < 2.1e7 && isWhole(day) && day % 10_000 <= 1231 && day % 100 <= 31);
    }

    private boolean repeats(int column) {
        List<String> labels = table.columns().get(column).labels();
        return Arrays.stream(table.rows()).mapToObj(labels::get).distinct().count() < table.rows().length;
    }

    /** It looks at the whole file, so that all groups are read alike. */
    private boolean varies(int column) {
        List<String> labels = table.columns().get(column).labels();
        return labels.stream().anyMatch(label -> !label.equals(labels.get(0)));
    }

    private boolean has(TimeField field, DoublePredicate fits) {
        return named.containsKey(field) && kind(index(field)) == Kind.NUMBERS && all(index(field), fits);
    }

    private boolean all(int column, DoublePredicate fits) {
        try {
            double[] values = numbers(column);
            return Arrays.stream(table.rows()).allMatch(row -> Double.isNaN(values[row]) || fits.test(values[row]));
        } catch (InputException faultyCell) {
            // It is taken for a part, so that reading the time reports the cell.
            return true;
        }
    }

    private double[] numbers(int column) {
        return table.columns().get(column).numbers(warning -> {});
    }

    private static boolean isWhole(double value) {
        return value == Math.rint(value);
    }

    private int index(TimeField field) {
        return named.getOrDefault(field, -1);
    }

    private boolean namesTime(int column) {
        return Headers.timeRank(header(column)) < Headers.NO_TIME || Headers.namesTimeUnit(header(column));
    }

    private int nearest(int column, IntPredicate fits) {
        return table.nearest(column, fits);
    }

    private String header(int column) {
        return table.columns().get(column).header();
    }

    private Kind kind(int column) {
        return table.columns().get(column).kind();
    }
}
