package org.costate.estimation.internal.binding;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.costate.core.InputException;
import org.costate.core.Warning;
import org.costate.core.internal.table.Column;
import org.costate.core.internal.table.Column.Kind;
import org.costate.core.internal.table.Headers;
import org.costate.core.internal.table.Source;
import org.costate.core.internal.table.Table;
import org.costate.core.internal.table.Timeline;

/** Finds the column that holds a table's time, and reads it. */
public final class TimeColumn {
    private static final String REMEDY = " Name the time column with --column t=HEADER, or =NUMBER from 1.";

    private final Table table;
    private final int chosen;
    private final Set<Source> used;
    private final Set<Source> measured;
    private final Map<Integer, Timeline> timelines = new HashMap<>();
    private int found = -1;

    TimeColumn(Table table, List<Source> chosenTimes, Set<Source> used, Set<Source> measured) {
        this.table = table;
        this.used = used;
        this.measured = measured;
        this.chosen = chosenTimes.stream()
                .filter(source -> source.standsIn(table))
                .mapToInt(Source::index)
                .findFirst()
                .orElse(-1);
    }

    /** Returns the column that the user or a header names as the time, or -1. */
    public int named() {
        if (chosen >= 0) {
            return chosen;
        }
        int best = -1;
        int bestRank = Headers.NO_TIME;
        for (int column = 0; column < width(); column++) {
            int rank = header(column).equals("t") ? -1 : Headers.timeRank(header(column));
            if (rank < bestRank && column != table.groupColumn()) {
                best = column;
                bestRank = rank;
            }
        }
        return best;
    }

    /**
     * Returns the time column.
     *
     * @throws InputException if there is none, or it is in doubt
     */
    public int index() {
        if (found < 0) {
            int column = named();
            column = column >= 0 ? column : unnamed();
            if (chosen < 0) {
                checkWhole(column);
                checkNotTimeOfDay(column);
            }
            found = column;
        }
        return found;
    }

    /** Returns the instants of a column's rows. Where the time's header is repeated, the nearest to its left holds. */
    public Timeline timeline(int valueColumn, Consumer<Warning> warnings) {
        int column = index();
        String name = header(column);
        for (int other = column + 1; other < valueColumn && !name.isEmpty(); other++) {
            // A second t is "t.1" once pandas or R has saved the table.
            if (header(other).equals(name) || header(other).startsWith(name + ".")) {
                column = kind(other) == kind(column) ? other : column;
            }
        }
        return timelines.computeIfAbsent(column, key -> read(key, warnings));
    }

    /** Returns the time column, after that of the date if the two stand apart. */
    public List<Integer> parts() {
        return parts(index());
    }

    private List<Integer> parts(int column) {
        Kind kind = kind(column);
        if (kind == Kind.CLOCKS) {
            int day = nearest(column, other -> kind(other) == Kind.DAYS || Headers.namesDate(header(other)));
            return day < 0 ? List.of(column) : List.of(day, column);
        }
        // A column further away, such as the hour of sunrise, has to be called time to count.
        int clock = kind == Kind.DAYS
                ? nearest(column, other -> kind(other) == Kind.CLOCKS && (other == column + 1 || namesTime(other)))
                : -1;
        return clock < 0 ? List.of(column) : List.of(column, clock);
    }

    private Timeline read(int column, Consumer<Warning> warnings) {
        List<Integer> parts = parts(column);
        Column clock = parts.size() == 2 ? table.columns().get(parts.get(1)) : null;
        Timeline timeline = table.columns().get(parts.get(0)).timeline(clock, warnings);
        if (named() < 0 && table.naming() == Table.Naming.HEADER && !isSorted(timeline.values())) {
            warnings.accept(new Warning(
                    "time-column",
                    table.file() + ": no column is called t or time, so " + table.describe(column)
                            + " was taken for the time, though it is not in order." + REMEDY));
        }
        return timeline;
    }

    private int nearest(int column, IntPredicate fits) {
        int best = -1;
        for (int other = 0; other < width(); other++) {
            boolean nearer = best < 0 || Math.abs(other - column) < Math.abs(best - column);
            if (other != column && nearer && fits.test(other)) {
                best = other;
            }
        }
        return best;
    }

    private int unnamed() {
        int first = 0;
        while (first < width() && (first == table.groupColumn() || kind(first) == Kind.EMPTY)) {
            first++;
        }
        if (table.naming() == Table.Naming.KEYS || first >= width()) {
            throw new InputException(table.file() + ": there is no time column. Call one of the columns t.");
        }
        if (table.naming() == Table.Naming.HEADER && first + 1 < width() && Headers.namesCounter(header(first))) {
            first = pastCounter(first);
        }
        boolean possible = kind(first) != Kind.TEXT && !measured.contains(new Source(table, first));
        if (possible && !used.contains(new Source(table, first))) {
            return first;
        }
        // The first column feeds another name, or holds text.
        int other = nearest(
                first,
                column -> (isDated(column) || Headers.namesTimeUnit(header(column)))
                        && !used.contains(new Source(table, column)));
        if (other < 0 && !(possible && isSorted(table.columns().get(first).numbers(warning -> {})))) {
            throw new InputException(
                    table.file() + ": no column is called t or time, and the first, " + table.describe(first) + ", "
                            + (kind(first) == Kind.TEXT ? "holds text." : "feeds another name.") + REMEDY);
        }
        return other < 0 ? first : other;
    }

    /** Row numbers are no time, unless nothing else can be. */
    private int pastCounter(int counter) {
        int next = counter + 1;
        if (isDated(counter) || used.contains(new Source(table, next)) || kind(next) == Kind.TEXT) {
            return counter;
        }
        if (kind(counter) != Kind.NUMBERS || isDated(next) || Headers.namesTimeUnit(header(next))) {
            return next;
        }
        double[] numbers = table.columns().get(counter).numbers(warning -> {});
        if (!Arrays.stream(numbers).allMatch(number -> number == Math.rint(number))) {
            return counter;
        }
        boolean counts = IntStream.range(1, numbers.length).allMatch(row -> numbers[row] == numbers[row - 1] + 1);
        if (counts
                && kind(next) == Kind.NUMBERS
                && isSorted(table.columns().get(next).numbers(warning -> {}))) {
            return next;
        }
        throw new InputException(table.file() + ": no column is called t or time, and " + table.describe(counter)
                + " may hold either the time or row numbers." + REMEDY);
    }

    /** One part of a date that is spread over several columns would turn distinct instants into replicates. */
    private void checkWhole(int column) {
        boolean partial = Headers.namesTimeUnit(header(column)) || kind(column) == Kind.DAYS;
        int other = partial
                ? nearest(column, next -> Headers.namesTimeUnit(header(next)) && kind(next) == Kind.NUMBERS)
                : -1;
        if (other < 0 || other == table.groupColumn() || parts(column).size() > 1) {
            return;
        }
        List<String> own = table.columns().get(column).labels();
        List<String> others = table.columns().get(other).labels();
        Map<String, String> seen = new HashMap<>();
        for (int row : table.rows()) {
            if (!seen.computeIfAbsent(own.get(row), key -> others.get(row)).equals(others.get(row))) {
                throw new InputException(table.place(row) + ": the time seems to be spread over "
                        + table.describe(column) + " and " + table.describe(other)
                        + ". Join them in one column, or name the one that is the time with --column t=HEADER.");
            }
        }
    }

    /** Beside a date, a number called time that starts afresh may be the hour, or 2330 for half past eleven. */
    private void checkNotTimeOfDay(int column) {
        if (Headers.timeRank(header(column)) == 0 || kind(column) != Kind.NUMBERS) {
            return;
        }
        int day = nearest(
                column,
                other -> other != table.groupColumn() && Headers.namesDate(header(other)) && kind(other) != Kind.DATES);
        if (day >= 0
                && !isSorted(table.columns()
                        .get(column)
                        .timeline(null, warning -> {})
                        .values())) {
            throw new InputException(table.file() + ": " + table.describe(column)
                    + " is not in order, and may be the time of day for " + table.describe(day)
                    + ". If so, write it like 14:30; if it is t itself, say so with --column t=" + (column + 1) + ".");
        }
    }

    private boolean isSorted(double[] values) {
        boolean rises = false;
        boolean falls = false;
        double previous = Double.NaN;
        for (int row : table.rows()) {
            rises |= values[row] > previous;
            falls |= values[row] < previous;
            previous = Double.isNaN(values[row]) ? previous : values[row];
        }
        return !(rises && falls);
    }

    private boolean namesTime(int column) {
        return Headers.timeRank(header(column)) < Headers.NO_TIME || Headers.namesTimeUnit(header(column));
    }

    private boolean isDated(int column) {
        return kind(column) == Kind.DATES || kind(column) == Kind.DAYS || kind(column) == Kind.CLOCKS;
    }

    private int width() {
        return table.columns().size();
    }

    private String header(int column) {
        return table.columns().get(column).header();
    }

    private Kind kind(int column) {
        return table.columns().get(column).kind();
    }
}
