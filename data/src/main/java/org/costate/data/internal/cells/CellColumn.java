package org.costate.data.internal.cells;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.costate.core.Warning;
import org.costate.core.internal.table.Column;
import org.costate.core.internal.table.Timeline;
import org.costate.core.internal.text.Excerpts;
import org.jspecify.annotations.Nullable;

/** A column of text, parsed the first time it is asked for. */
public final class CellColumn implements Column {
    private static final int SAMPLE = 200;

    private final String header;
    private final int index;
    private final Cells cells;
    private final Conventions conventions;
    private final Map<Optional<Column>, Parsed<Timeline>> timelines = new HashMap<>();
    private @Nullable Parsed<double[]> numbers;
    private @Nullable Kind kind;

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
        this.header = header;
        this.index = index;
        this.cells = cells;
        this.conventions = conventions;
    }

    @Override
    public String header() {
        return header;
    }

    Cells cells() {
        return cells;
    }

    Conventions conventions() {
        return conventions;
    }

    /** Returns a cell and its column, for a message. */
    String describe(String cell) {
        return Excerpts.quote(cell) + " in column " + (header.isEmpty() ? index + 1 : Excerpts.quote(header));
    }

    /** It takes no lock, so that two columns that are read together cannot wait for each other. */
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
        int seen = 0;
        boolean timed = false;
        for (Iterator<String> rest = cells.iterator(); rest.hasNext() && seen < SAMPLE; ) {
            String cell = rest.next();
            if (!conventions.isMissing(cell)) {
                seen++;
                DateText date = DateText.parse(cell);
                timed |= date != null && date.hasDay() && date.microseconds() > 0;
                Kind other = CellText.isNumber(cell) || NumberColumn.isSwitch(cell) ? Kind.NUMBERS : Kind.TEXT;
                counts.merge(date == null ? other : date.hasDay() ? Kind.DAYS : Kind.CLOCKS, 1, Integer::sum);
            }
        }
        Kind usual = seen == 0
                ? Kind.EMPTY
                : Collections.max(counts.entrySet(), Map.Entry.comparingByValue())
                        .getKey();
        return usual == Kind.DAYS && timed ? Kind.DATES : usual;
    }

    @Override
    public synchronized double[] numbers(Consumer<Warning> warnings) {
        if (numbers == null) {
            numbers = Parsed.of(found -> new NumberColumn(this, true).read(found));
        }
        return numbers.get(warnings);
    }

    @Override
    public synchronized Timeline timeline(@Nullable Column clock, Consumer<Warning> warnings) {
        return timelines
                .computeIfAbsent(
                        Optional.ofNullable(clock),
                        key -> Parsed.of(found -> TimeCells.read(this, (CellColumn) clock, found)))
                .get(warnings);
    }

    @Override
    public List<String> labels() {
        List<String> labels = new ArrayList<>(cells.size());
        String previous = "";
        for (String cell : cells) {
            previous = cell.equals(previous) ? previous : cell;
            labels.add(previous);
        }
        return labels;
    }
}
