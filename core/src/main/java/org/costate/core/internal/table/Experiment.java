package org.costate.core.internal.table;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.costate.core.InputException;
import org.jspecify.annotations.Nullable;

/**
 * The tables of one experiment, and what the user said about them.
 *
 * @param columns the header or number that was chosen for some of the model's names
 * @param from the start of the window as typed, or null
 * @param to the end of the window as typed, or null
 * @param block the length of the blocks whose means replace the samples, in the unit of t; 0 for none
 */
public record Experiment(
        String name,
        List<Table> tables,
        Map<String, String> columns,
        @Nullable String from,
        @Nullable String to,
        double block) {
    /** Creates an experiment about which nothing was said. */
    public Experiment(String name, List<Table> tables) {
        this(name, List.copyOf(tables), Map.of(), null, null, 0);
    }

    public Experiment withTables(String newName, List<Table> newTables) {
        return new Experiment(newName, List.copyOf(newTables), columns, from, to, block);
    }

    Experiment withColumn(String modelName, String choice) {
        Map<String, String> chosen = new TreeMap<>(columns);
        chosen.put(modelName, choice);
        return new Experiment(name, tables, Collections.unmodifiableMap(chosen), from, to, block);
    }

    /** Returns the experiment without its choices, for some names, of columns that its tables do not have. */
    public Experiment withExistingChoices(Predicate<String> optional) {
        Map<String, String> kept = new TreeMap<>(columns);
        ColumnIndex index = new ColumnIndex(tables);
        kept.entrySet()
                .removeIf(choice -> optional.test(choice.getKey())
                        && index.chosen(choice.getValue()).isEmpty());
        return new Experiment(name, tables, Collections.unmodifiableMap(kept), from, to, block);
    }

    Experiment withWindow(@Nullable String newFrom, @Nullable String newTo) {
        return new Experiment(name, tables, columns, newFrom, newTo, block);
    }

    Experiment withBlock(double length) {
        return new Experiment(name, tables, columns, from, to, length);
    }

    Experiment and(String newName, Experiment other) {
        List<Table> both = new ArrayList<>(tables);
        both.addAll(other.tables);
        Experiment joined = withTables(newName, both).withWindow(agreed(from, other.from), agreed(to, other.to));
        joined = joined.withBlock(Math.max(block, other.block));
        if (block > 0 && other.block > 0 && block != other.block) {
            throw new InputException(
                    "The two datasets are resampled differently. Join them first, and resample afterwards.");
        }
        for (Map.Entry<String, String> choice : other.columns.entrySet()) {
            agreed(columns.get(choice.getKey()), choice.getValue());
            joined = joined.withColumn(choice.getKey(), choice.getValue());
        }
        return joined;
    }

    private static @Nullable String agreed(@Nullable String first, @Nullable String second) {
        if (first != null && second != null && !first.equals(second)) {
            throw new InputException("The two datasets disagree on a window or a column: " + first + " against "
                    + second + ". Join them first, and choose afterwards.");
        }
        return first == null ? second : first;
    }

    /** Returns the files' names, for a message. */
    public String files() {
        return String.join(", ", tables.stream().map(Table::file).toList());
    }
}
