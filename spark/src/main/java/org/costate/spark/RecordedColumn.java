package org.costate.spark;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Warning;
import org.costate.core.internal.table.Column;
import org.costate.core.internal.table.Experiment;
import org.costate.core.internal.table.Experiments;
import org.costate.core.internal.table.Table;
import org.costate.core.internal.table.TimeField;
import org.costate.core.internal.table.Timeline;
import org.jspecify.annotations.Nullable;

/**
 * A column that remembers what it answered when the driver matched it to a model. Only the answers travel, so executors
 * need no file, get no column that the model leaves alone, and see the very same numbers.
 */
final class RecordedColumn implements Column {
    private final transient @Nullable Column original;
    private final int index;
    private final String header;
    private final Kind kind;
    private final boolean longSeries;
    private final Map<String, Answer> answers = new ConcurrentHashMap<>();

    /** A value, or the refusal to give one. */
    private record Answer(Object value, List<Warning> warnings) {}

    private record Labels(List<String> labels) {}

    private RecordedColumn(Column original, int index) {
        this.original = original;
        this.index = index;
        header = original.header();
        kind = original.kind();
        longSeries = original.isLongSeries();
    }

    /** Returns the same data in columns that remember. Use it on the driver as the executors will, then send it. */
    static Dataset record(Dataset data) {
        // The groups of one file share its columns.
        Map<List<Column>, List<Column>> recorded = new ConcurrentHashMap<>();
        List<Experiment> experiments = new ArrayList<>();
        for (Experiment experiment : Experiments.in(data)) {
            List<Table> tables = experiment.tables().stream()
                    .map(table -> table.withColumns(recorded.computeIfAbsent(table.columns(), RecordedColumn::wrap)))
                    .toList();
            experiments.add(experiment.withTables(experiment.name(), tables));
        }
        return new Experiments(experiments);
    }

    private static List<Column> wrap(List<Column> columns) {
        return IntStream.range(0, columns.size())
                .<Column>mapToObj(index -> new RecordedColumn(columns.get(index), index))
                .toList();
    }

    @Override
    public String header() {
        return header;
    }

    @Override
    public Kind kind() {
        return kind;
    }

    @Override
    public double[] numbers(Consumer<Warning> warnings) {
        return (double[]) answer("numbers", warnings, Column::numbers);
    }

    @Override
    public Timeline timeline(Map<TimeField, Column> parts, Consumer<Warning> warnings) {
        Map<TimeField, Integer> indices = new EnumMap<>(TimeField.class);
        parts.forEach((field, part) -> indices.put(field, ((RecordedColumn) part).index));
        return (Timeline) answer("instants " + indices, warnings, (column, found) -> {
            Map<TimeField, Column> originals = new EnumMap<>(TimeField.class);
            parts.forEach((field, part) -> originals.put(field, onDriver(((RecordedColumn) part).original)));
            Timeline read = column.timeline(originals, found);
            Ends ends = read.reader() == null ? null : new Ends(read.reader());
            return new Timeline(read.scale(), read.values(), read.zone(), ends, read.period());
        });
    }

    @Override
    public String unit() {
        return (String) answer("unit", ignored -> {}, (column, found) -> column.unit());
    }

    @Override
    public Column longSeries(String name, IntPredicate rows) {
        return (Column) answer(
                "series " + name,
                ignored -> {},
                (column, found) -> new RecordedColumn(column.longSeries(name, rows), index));
    }

    @Override
    public boolean isLongSeries() {
        return longSeries;
    }

    @Override
    public List<String> labels() {
        return ((Labels) answer("labels", ignored -> {}, (column, found) -> new Labels(column.labels()))).labels();
    }

    private Object answer(String question, Consumer<Warning> warnings, BiFunction<Column, Consumer<Warning>, ?> ask) {
        Answer answer = answers.computeIfAbsent(question, key -> {
            List<Warning> found = new ArrayList<>();
            try {
                return new Answer(ask.apply(onDriver(original), found::add), found);
            } catch (InputException refusal) {
                return new Answer(refusal, found);
            }
        });
        answer.warnings().forEach(warnings);
        if (answer.value() instanceof InputException refusal) {
            throw refusal;
        }
        return answer.value();
    }

    private static <T> T onDriver(@Nullable T original) {
        return Objects.requireNonNull(original, "an executor asked for data that the driver did not use");
    }

    /** Remembers the ends of the window likewise. */
    private static final class Ends implements Timeline.EndReader {
        private final transient Timeline.@Nullable EndReader original;
        private final Map<String, Double> answers = new ConcurrentHashMap<>();

        Ends(Timeline.EndReader original) {
            this.original = original;
        }

        @Override
        public double read(String text, boolean last) {
            return answers.computeIfAbsent(
                    last + " " + text, key -> onDriver(original).read(text, last));
        }
    }
}
