package org.costate.core.internal.table;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.costate.core.InputException;
import org.costate.core.internal.text.Setting;

/**
 * Turns long tables, in which one column names the series of each row's value, into tables with a column for each
 * series. The rows stay as they are, so replicates, groups and the lines in messages need no special care.
 */
public final class LongTables {
    private static final int MOST_SERIES = 20_000;

    private final String name;
    private final String value;

    /** The groups of one file share its columns, and go on doing so.  */
    private final Map<List<Column>, List<Column>> widened = new HashMap<>();

    private boolean found;

    private LongTables(String name, String value) {
        this.name = name;
        this.value = value;
    }

    /**
     * Widens each table that has both columns, which are given by header or number.
     *
     * @throws InputException if none has
     */
    public static Experiments widen(List<Experiment> experiments, String name, String value) {
        LongTables tables = new LongTables(name, value);
        List<Experiment> all = new ArrayList<>();
        for (Experiment experiment : experiments) {
            all.add(experiment.withTables(
                    experiment.name(),
                    experiment.tables().stream().map(tables::widen).toList()));
        }
        if (!tables.found) {
            throw new InputException(Setting.LONG.to(name, value) + ": no file has both columns. "
                    + new ColumnIndex(experiments.get(0).tables()).listing(name));
        }
        return new Experiments(List.copyOf(all));
    }

    private Table widen(Table table) {
        if (table.columns().isEmpty() || table.isLong()) {
            found |= table.isLong();
            return table;
        }
        return table.withColumns(widened.computeIfAbsent(table.columns(), columns -> columns(table)));
    }

    private List<Column> columns(Table table) {
        int names = find(table, name);
        int values = find(table, value);
        if (names < 0 || values < 0) {
            return table.columns();
        }
        if (names == values) {
            throw new InputException(Setting.LONG.to(name, value) + " names one column twice. Give the column of the"
                    + " series' names, and then that of their values.");
        }
        found = true;
        List<String> labels = table.columns().get(names).labels();
        Set<String> series = new LinkedHashSet<>(labels);
        if (series.size() > MOST_SERIES) {
            throw new InputException(table.file() + ": " + table.describe(names) + " has more than " + MOST_SERIES
                    + " different cells. Give " + Setting.LONG + " the column of the series' names first.");
        }
        List<Column> columns = new ArrayList<>(table.columns());
        for (String label : series) {
            Column own = table.columns()
                    .get(values)
                    .longSeries(label, row -> labels.get(row).equals(label));
            if (!label.isEmpty()) {
                columns.add(own);
            } else if (own.kind() != Column.Kind.EMPTY) {
                throw new InputException(
                        table.place(firstValued(own, labels)) + ": this row has a value, but " + table.describe(names)
                                + " does not say of which series. Fill in the cell, or remove the row.");
            }
        }
        return List.copyOf(columns);
    }

    private static int firstValued(Column unnamed, List<String> labels) {
        List<String> cells = unnamed.labels();
        for (int row = 0; row < cells.size(); row++) {
            if (!cells.get(row).isEmpty()) {
                return row;
            }
        }
        return labels.indexOf("");
    }

    private int find(Table table, String choice) {
        List<Source> sources = new ColumnIndex(List.of(table)).chosen(choice);
        if (sources.size() > 1) {
            throw ColumnIndex.ambiguous(Setting.LONG + " " + choice, sources, "Give the column's number instead.");
        }
        return sources.isEmpty() ? -1 : sources.get(0).index();
    }
}
