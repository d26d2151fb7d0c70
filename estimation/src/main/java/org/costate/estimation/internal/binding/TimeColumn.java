package org.costate.estimation.internal.binding;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.costate.core.InputException;
import org.costate.core.Warning;
import org.costate.core.internal.table.Column;
import org.costate.core.internal.table.Column.Kind;
import org.costate.core.internal.table.Headers;
import org.costate.core.internal.table.Source;
import org.costate.core.internal.table.Table;
import org.costate.core.internal.table.TimeField;
import org.costate.core.internal.table.Timeline;
import org.costate.core.internal.text.Setting;

/** Finds the column that holds a table's time, and reads it. */
public final class TimeColumn {
    private static final double HOUR = 3600e6;

    private final Table table;
    private final int chosen;
    private final Set<Source> used;
    private final Set<Source> measured;
    private final Map<Integer, Timeline> timelines = new HashMap<>();
    private final Map<Integer, Map<TimeField, Integer>> spreads = new HashMap<>();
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
            if (rank < bestRank
                    && column != table.groupColumn()
                    && !table.columns().get(column).isLongSeries()) {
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
            column = column >= 0 ? column : ofCalendar().orElseGet(this::unnamed);
            if (chosen < 0 && spread(column).isEmpty()) {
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

    /** Returns the columns that tell the time, from the date to the seconds. */
    public List<Integer> parts() {
        return spread(index()).isEmpty()
                ? List.of(index())
                : List.copyOf(spread(index()).values());
    }

    private Optional<Integer> ofCalendar() {
        boolean dated = table.nearest(-1, column -> kind(column) == Kind.DATES || kind(column) == Kind.DAYS) >= 0;
        Map<TimeField, Integer> parts = dated ? Map.of() : new TimeParts(table).calendar();
        Optional<Integer> first = parts.values().stream().findFirst().filter(part -> !leadsWithTime(parts));
        first.ifPresent(column -> spreads.put(column, parts));
        return first;
    }

    /** A first column of numbers that rise, such as an age, is the time, and a date after it only a label. */
    private boolean leadsWithTime(Map<TimeField, Integer> parts) {
        if (parts.containsValue(0) || table.groupColumn() == 0 || kind(0) != Kind.NUMBERS) {
            return false;
        }
        List<String> cells = table.columns().get(0).labels();
        return !Headers.namesCounter(header(0))
                && !used.contains(new Source(table, 0))
                && !cells.get(table.rows()[0]).equals(cells.get(table.rows()[table.rows().length - 1]));
    }

    private Map<TimeField, Integer> spread(int column) {
        return spreads.computeIfAbsent(
                column,
                key -> table.naming() == Table.Naming.KEYS ? Map.of() : new TimeParts(table).around(key, chosen >= 0));
    }

    private Timeline read(int column, Consumer<Warning> warnings) {
        Map<TimeField, Column> parts = new EnumMap<>(TimeField.class);
        spread(column).forEach((field, part) -> parts.put(field, table.columns().get(part)));
        Timeline timeline = table.columns().get(column).timeline(parts, warnings);
        boolean guessed = named() < 0 && parts.isEmpty() && table.naming() == Table.Naming.HEADER;
        if (guessed && !table.isLong() && !table.isInOrder(timeline.values())) {
            warnings.accept(new Warning(
                    "time-column",
                    table.file() + ": no column is called t or time, so " + table.describe(column)
                            + " was taken for the time, though it is not in order." + remedy()));
        } else if (timeline.scale() == Timeline.Scale.CLOCK || timeline.scale() == Timeline.Scale.LOCAL_DATES) {
            warnOfDisorder(timeline, warnings);
        }
        return timeline;
    }

    /** Dates that go back and forth may have been misread. An hour that comes twice has a warning of its own. */
    private void warnOfDisorder(Timeline timeline, Consumer<Warning> warnings) {
        boolean sorted = table.isInOrder(timeline.values());
        // The series of a long table often follow one another.
        if (sorted || table.isLong()) {
            return;
        }
        double allowed = timeline.scale() == Timeline.Scale.LOCAL_DATES ? HOUR : 0;
        double previous = Double.NaN;
        int rises = -1;
        int falls = -1;
        for (int row : table.rows()) {
            double time = timeline.values()[row];
            rises = rises < 0 && time > previous + allowed ? row : rises;
            falls = falls < 0 && time < previous - allowed ? row : falls;
            previous = Double.isNaN(time) ? previous : time;
        }
        if (falls >= 0 && (rises >= 0 || first(timeline) < previous)) {
            warnings.accept(new Warning(
                    "row-order",
                    table.place(falls) + ": the time goes back here, so the rows were put in order. If another run"
                            + " begins here, tell the runs apart with " + Setting.GROUP + "."));
        }
    }

    private double first(Timeline timeline) {
        return timeline.values()[table.rows()[0]];
    }

    /** Warns if the time is in plain numbers, to which the model's unit of time is not applied. */
    Optional<Warning> unitWarning(Timeline timeline, double secondsPerUnit) {
        Column column = table.columns().get(index());
        OptionalDouble named = Headers.timeUnit(column.header() + " " + column.unit());
        if (timeline.scale() != Timeline.Scale.NUMBERS || named.orElse(0) == secondsPerUnit) {
            return Optional.empty();
        }
        return Optional.of(new Warning(
                "time-unit",
                table.file() + ": " + table.describe(index()) + " holds plain numbers"
                        + (named.isPresent() ? " in another unit than the model's" : "")
                        + ", and they were taken for t as they stand: `time in` converts only dates and times of day. "
                        + (named.isPresent()
                                ? "Convert them, or write the model in their unit."
                                : "If they are in the model's unit, name it in the header; if not, convert them.")));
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
        // Cells such as 10 mM label a condition.
        String unit = table.columns().get(first).unit();
        boolean text = kind(first) == Kind.TEXT
                || (!unit.isEmpty() && Headers.timeUnit("t " + unit).isEmpty());
        boolean possible = !text && !measured.contains(new Source(table, first));
        if (possible && !used.contains(new Source(table, first))) {
            return first;
        }
        // The first column feeds another name, or holds text.
        int other = table.nearest(
                first,
                column -> (isDated(column) || Headers.namesTimeUnit(header(column)))
                        && !used.contains(new Source(table, column)));
        if (other < 0
                && !(possible && table.isInOrder(table.columns().get(first).numbers(warning -> {})))) {
            throw new InputException(table.file() + ": no column is called t or time, and the first, "
                    + table.describe(first) + ", " + (text ? "holds text." : "feeds another name.") + remedy());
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
                && table.isInOrder(table.columns().get(next).numbers(warning -> {}))) {
            return next;
        }
        throw new InputException(table.file() + ": no column is called t or time, and " + table.describe(counter)
                + " may hold either the time or row numbers." + remedy());
    }

    /** One part of a date that is spread over several columns would turn distinct instants into replicates. */
    private void checkWhole(int column) {
        boolean partial = Headers.namesTimeUnit(header(column)) || kind(column) == Kind.DAYS;
        int other = partial
                ? table.nearest(column, next -> Headers.namesTimeUnit(header(next)) && kind(next) == Kind.NUMBERS)
                : -1;
        if (other < 0 || other == table.groupColumn()) {
            return;
        }
        List<String> own = table.columns().get(column).labels();
        List<String> others = table.columns().get(other).labels();
        Map<String, String> seen = new HashMap<>();
        for (int row : table.rows()) {
            if (!seen.computeIfAbsent(own.get(row), key -> others.get(row)).equals(others.get(row))) {
                throw new InputException(table.place(row) + ": the time seems to be spread over "
                        + table.describe(column) + " and " + table.describe(other)
                        + ". Join them in one column, or name the one that is the time with "
                        + Setting.COLUMN.to("t", "HEADER") + ".");
            }
        }
    }

    /** Beside a date, a number called time that starts afresh may be the hour, or 2330 for half past eleven. */
    private void checkNotTimeOfDay(int column) {
        if (Headers.timeRank(header(column)) == 0 || kind(column) != Kind.NUMBERS) {
            return;
        }
        int day = table.nearest(
                column,
                other -> other != table.groupColumn() && Headers.namesDate(header(other)) && kind(other) != Kind.DATES);
        day = day >= 0 ? day : new TimeParts(table).calendar().getOrDefault(TimeField.DAY, -1);
        if (day >= 0
                && !table.isInOrder(table.columns()
                        .get(column)
                        .timeline(Map.of(), warning -> {})
                        .values())) {
            throw new InputException(table.file() + ": " + table.describe(column)
                    + " is not in order, and may be the time of day for " + table.describe(day)
                    + ". If so, write it like 14:30; if it is t itself, say so with "
                    + Setting.COLUMN.to("t", column + 1) + ".");
        }
    }

    private boolean isDated(int column) {
        return kind(column) == Kind.DATES || kind(column) == Kind.DAYS || kind(column) == Kind.CLOCKS;
    }

    private static String remedy() {
        return " Name the time column with " + Setting.COLUMN.to("t", "HEADER")
                + ", or give its number from 1. If the rows have no time, give " + Setting.SAMPLE_PERIOD + ".";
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
