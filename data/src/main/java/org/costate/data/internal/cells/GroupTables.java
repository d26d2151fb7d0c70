package org.costate.data.internal.cells;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.costate.core.Dataset;
import org.costate.core.internal.table.Column;
import org.costate.core.internal.table.Experiment;
import org.costate.core.internal.table.Experiments;
import org.costate.core.internal.table.Table;

/** Gives each group of a file cells of its own, as if it were a file, so that a bad cell spoils no other group. */
public final class GroupTables {
    private GroupTables() {}

    /** Separates the groups of a dataset that was read from files. */
    @SuppressWarnings("IdentityHashMapUsage") // Comparing tables by their contents would be slow.
    public static Dataset apart(Dataset grouped) {
        // The groups of one file share its array of line numbers.
        Map<int[], List<Table>> groupsOfFiles = new IdentityHashMap<>();
        Experiments.in(grouped).stream()
                .flatMap(experiment -> experiment.tables().stream())
                .filter(table -> table.groupColumn() >= 0)
                .forEach(table -> groupsOfFiles
                        .computeIfAbsent(table.lines(), lines -> new ArrayList<>())
                        .add(table));
        Map<Table, Table> own = new IdentityHashMap<>();
        groupsOfFiles.values().forEach(groups -> separate(groups, own));
        return new Experiments(Experiments.in(grouped).stream()
                .map(group -> new Experiment(
                        group.name(),
                        group.tables().stream()
                                .map(table -> own.getOrDefault(table, table))
                                .toList(),
                        group.columns(),
                        group.from(),
                        group.to()))
                .toList());
    }

    private static void separate(List<Table> groups, Map<Table, Table> own) {
        Table file = groups.get(0);
        List<List<Cells>> columns = file.columns().stream()
                .map(column -> deal((CellColumn) column, groups))
                .toList();
        for (int group = 0; group < groups.size(); group++) {
            int index = group;
            own.put(
                    groups.get(group),
                    withCells(
                            groups.get(group),
                            columns.stream().map(dealt -> dealt.get(index)).toList()));
        }
    }

    /** Deals a column's cells to the groups. */
    private static List<Cells> deal(CellColumn column, List<Table> groups) {
        List<String> cells = column.text().stream().toList();
        List<Cells> dealt = new ArrayList<>();
        for (Table group : groups) {
            Cells.Builder builder = new Cells.Builder();
            Arrays.stream(group.rows()).forEach(row -> builder.add(cells.get(row)));
            dealt.add(builder.build());
        }
        return dealt;
    }

    private static Table withCells(Table group, List<Cells> cells) {
        int[] lines = Arrays.stream(group.rows()).map(row -> group.lines()[row]).toArray();
        Conventions whole = ((CellColumn) group.columns().get(0)).conventions();
        Conventions conventions = new Conventions(group.file(), lines, whole.separator(), whole.options(), cells);
        List<Column> columns = IntStream.range(0, cells.size())
                .<Column>mapToObj(
                        index -> ((CellColumn) group.columns().get(index)).inTable(cells.get(index), conventions))
                .toList();
        return new Table(
                group.file(),
                group.name(),
                group.naming(),
                columns,
                lines,
                IntStream.range(0, lines.length).toArray(),
                group.groupColumn(),
                group.warnings());
    }
}
