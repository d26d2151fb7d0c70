package org.costate.data.internal.cells;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.costate.core.InputException;
import org.costate.core.Warning;
import org.costate.core.internal.table.Column;
import org.costate.core.internal.table.Headers;
import org.costate.core.internal.table.Readings;
import org.costate.core.internal.table.TimeField;
import org.costate.core.internal.table.Timeline;
import org.costate.core.internal.text.Excerpts;
import org.jspecify.annotations.Nullable;

/**
 * A column of text, parsed the first time it is asked for. Only whole parses take its lock, and what they ask of other
 * columns takes none, so that two columns which are read together cannot wait for each other. Threads that race for
 * the rest compute the same.
 */
public final class CellColumn implements Column {
    private static final int SAMPLE = 200;

    private final String header;
    private final int index;
    private final Supplier<Cells> text;
    private final Conventions conventions;
    private final boolean longSeries;
    private final Map<Map<TimeField, Column>, Parsed<Timeline>> timelines = new HashMap<>();
    private @Nullable Parsed<Readings> numbers;
    private volatile @Nullable CellValues values;
    private volatile @Nullable Kind kind;
    private volatile @Nullable List<String> labels;

    private record Parsed<T>(T result, List<Warning> warnings) {
        static <T> Parsed<T> of(Function<Consumer<Warning>, T> parser) {
            List<Warning> warnings = new ArrayList<>();
            return new Parsed<>(parser.apply(warnings::add), warnings);
        }

        T get(Consumer<Warning> listener) {
            warnings.forEach(listener);
            return result;
        }
    }

    public CellColumn(String header, int index, Cells cells, Conventions conventions) {
        this(header, index, () -> cells, conventions, false);
    }

    private CellColumn(String header, int index, Supplier<Cells> text, Conventions conventions, boolean longSeries) {
        this.header = header;
        this.index = index;
        this.text = text;
        this.conventions = conventions;
        this.longSeries = longSeries;
    }

    /** Returns a column like this one with other cells, of the same rows. */
    CellColumn withCells(Cells cells) {
        return inTable(cells, conventions);
    }

    /** Returns a column like this one in another table. */
    CellColumn inTable(Cells cells, Conventions others) {
        return new CellColumn(header, index, () -> cells, others, longSeries);
    }

    @Override
    public Column longSeries(String name, IntPredicate rows) {
        return new CellColumn(name, index, () -> text().blankExcept(rows), conventions, true);
    }

    @Override
    public boolean isLongSeries() {
        return longSeries;
    }

    @Override
    public String header() {
        return header;
    }

    @Override
    public String unit() {
        return values().unit();
    }

    /** Returns the cells as the file has them. */
    Cells text() {
        return text.get();
    }

    /** Returns the cells without remarks and units. */
    Cells cells() {
        return values().cells();
    }

    private CellValues values() {
        CellValues known = values;
        if (known == null) {
            known = CellValues.of(text(), conventions);
            values = known;
        }
        return known;
    }

    Conventions conventions() {
        return conventions;
    }

    /** Returns a cell and its column, for a message. */
    String describe(String cell) {
        return Excerpts.quote(cell) + " in column " + (header.isEmpty() ? index + 1 : Excerpts.quote(header));
    }

    /** Returns the error for a cell, given what is to be said after its text. */
    InputException fault(int row, String cell, String complaint) {
        String uncomputed =
                "is a formula whose result was not saved. Open the workbook in a spreadsheet, have it recalculate,"
                        + " and save it again.";
        return conventions.error(row, describe(cell) + " " + (CellText.isUncomputed(cell) ? uncomputed : complaint));
    }

    /** Refuses a column in which only some cells have a unit, or not all the same. */
    void checkUnit() {
        int row = values().strayRow();
        if (row >= 0) {
            throw fault(
                    row,
                    cells().get(row),
                    "is not a number in " + Excerpts.quote(unit()) + ", as the first cells are. Give all one unit.");
        }
    }

    @Override
    public Kind kind() {
        Kind known = kind;
        if (known == null) {
            known = sampleKind();
            kind = known;
        }
        return known;
    }

    private Kind sampleKind() {
        Map<Kind, Integer> counts = new EnumMap<>(Kind.class);
        boolean loosely = Headers.timeRank(header) < Headers.NO_TIME
                || TimeField.namedBy(header).isPresent();
        int seen = 0;
        int censored = 0;
        boolean timed = false;
        for (Iterator<String> rest = cells().iterator(); rest.hasNext() && seen < SAMPLE; ) {
            String cell = rest.next();
            if (!conventions.isMissing(cell)) {
                seen++;
                boolean number = CellText.isNumber(cell)
                        || NumberColumn.isSwitch(cell)
                        || NumberColumn.isInfinity(cell)
                        || CellText.isUncomputed(cell);
                DateText date = loosely && !number ? DateText.parseLoosely(cell) : DateText.parse(cell);
                timed |= date != null && date.hasDay() && date.microseconds() > 0;
                censored += CellText.isCensored(cell) ? 1 : 0;
                Kind other = number ? Kind.NUMBERS : Kind.TEXT;
                counts.merge(date == null ? other : date.hasDay() ? Kind.DAYS : Kind.CLOCKS, 1, Integer::sum);
            }
        }
        // Beside numbers, <5 is a measurement. Without any, it is as likely the label of a group.
        if (censored > 0 && counts.containsKey(Kind.NUMBERS)) {
            counts.merge(Kind.NUMBERS, censored, Integer::sum);
            counts.merge(Kind.TEXT, -censored, Integer::sum);
        }
        Kind usual = seen == 0
                ? Kind.EMPTY
                : Collections.max(counts.entrySet(), Map.Entry.comparingByValue())
                        .getKey();
        return usual == Kind.DAYS && timed ? Kind.DATES : usual;
    }

    @Override
    public double[] numbers(Consumer<Warning> warnings) {
        return NumberColumn.uncensored(readings(warnings), this);
    }

    @Override
    public synchronized Readings readings(Consumer<Warning> warnings) {
        if (numbers == null) {
            numbers = Parsed.of(found -> new NumberColumn(this, true).readings(found));
        }
        return numbers.get(warnings);
    }

    @Override
    public synchronized Timeline timeline(Map<TimeField, Column> parts, Consumer<Warning> warnings) {
        return timelines
                .computeIfAbsent(parts, key -> Parsed.of(found -> readTime(key, found)))
                .get(warnings);
    }

    private Timeline readTime(Map<TimeField, Column> parts, Consumer<Warning> warnings) {
        Map<TimeField, CellColumn> columns = new EnumMap<>(TimeField.class);
        parts.forEach((field, column) -> {
            if (!(column instanceof CellColumn part)) {
                throw conventions.error(
                        0,
                        "the derived column " + Excerpts.quote(column.header())
                                + " would be part of the date. Give it another name, or derive t itself.");
            }
            columns.put(field, part);
        });
        return parts.isEmpty() ? TimeCells.read(this, null, warnings) : SpreadTimes.read(columns, warnings);
    }

    @Override
    public List<String> labels() {
        List<String> known = labels;
        if (known == null) {
            known = Collections.unmodifiableList(readLabels());
            labels = known;
        }
        return known;
    }

    private List<String> readLabels() {
        Cells cells = text();
        List<String> all = new ArrayList<>(cells.size());
        Map<String, String> distinct = new HashMap<>();
        for (String cell : cells) {
            if (CellText.isUncomputed(cell)) {
                throw fault(all.size(), cell, "");
            }
            all.add(distinct.computeIfAbsent(cell, Function.identity()));
        }
        // "A # door open" is the label A if there is one, but "tank # 2" is a label of its own.
        distinct.replaceAll((label, same) -> {
            String bare = label.contains(" # ") && !label.matches(".*# \\d+") ? CellText.withoutRemark(label) : label;
            return distinct.containsKey(bare) ? bare : same;
        });
        all.replaceAll(label -> distinct.getOrDefault(label, label));
        return all;
    }
}
