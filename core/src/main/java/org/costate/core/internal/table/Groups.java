package org.costate.core.internal.table;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.costate.core.InputException;
import org.costate.core.internal.text.Setting;

/** Splits an experiment by the values of a column. */
final class Groups {
    private Groups() {}

    static List<Experiment> split(Experiment whole, String column, String prefix) {
        List<Map<String, Table>> parts = new ArrayList<>();
        Set<String> labels = new LinkedHashSet<>();
        for (Table table : whole.tables()) {
            List<Source> found = new ColumnIndex(List.of(table)).chosen(column);
            if (found.size() > 1) {
                throw ColumnIndex.ambiguous(Setting.GROUP.to(column), found, "Give the column's number instead.");
            }
            Map<String, Table> groups =
                    found.isEmpty() ? Map.of() : split(table, found.get(0).index());
            parts.add(groups);
            labels.addAll(groups.keySet());
        }
        if (labels.isEmpty()) {
            throw new InputException(Setting.GROUP.to(column) + ": there is no such column. "
                    + new ColumnIndex(whole.tables()).listing(column));
        }
        List<Experiment> experiments = new ArrayList<>();
        for (String label : labels) {
            List<Table> tables = new ArrayList<>();
            for (int i = 0; i < parts.size(); i++) {
                Table table = parts.get(i).isEmpty()
                        ? whole.tables().get(i)
                        : parts.get(i).get(label);
                if (table != null) {
                    tables.add(table);
                }
            }
            experiments.add(whole.withTables(prefix + label, tables));
        }
        return experiments;
    }

    private static Map<String, Table> split(Table table, int column) {
        List<String> labels = table.columns().get(column).labels();
        Map<String, IntStream.Builder> rows = new LinkedHashMap<>();
        for (int row : table.rows()) {
            if (labels.get(row).isEmpty()) {
                throw new InputException(table.place(row) + ": this row has no value in " + table.describe(column)
                        + ", so " + Setting.GROUP + " cannot place it. Fill in the cell, or remove the row.");
            }
            rows.computeIfAbsent(labels.get(row), label -> IntStream.builder()).add(row);
        }
        Map<String, Table> groups = new LinkedHashMap<>();
        rows.forEach((label, selected) ->
                groups.put(label, table.group(column, selected.build().toArray())));
        return groups;
    }
}
