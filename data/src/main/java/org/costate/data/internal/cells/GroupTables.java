package org.costate.data.internal.cells;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.costate.core.Dataset;
import org.costate.core.internal.table.ArrayColumn;
import org.costate.core.internal.table.Column;
import org.costate.core.internal.table.DerivedColumn;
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
                .map(group -> group.withTables(
                        group.name(),
                        group.tables().stream()
                                .map(table -> own.getOrDefault(table, table))
                                .toList()))
                .toList());
    }

    private static void separate(List<Table> groups, Map<Table, Table> own) {
        Map<Column, List<Cells>> dealt = new HashMap<>();
        for (int group = 0; group < groups.size(); group++) {
            int index = group;
            Function<CellColumn, Cells> cells = column ->
                    dealt.computeIfAbsent(column, key -> deal(column, groups)).get(index);
            own.put(groups.get(group), withCells(groups.get(group), cells));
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

    private static Table withCells(Table group, Function<CellColumn, Cells> cells) {
        int[] lines = Arrays.stream(group.rows()).map(row -> group.lines()[row]).toArray();
        List<CellColumn> read = group.columns().stream()
                .filter(CellColumn.class::isInstance)
                .map(CellColumn.class::cast)
                .toList();
        List<Cells> texts = read.stream().map(cells).toList();
        Map<Conventions, Conventions> own = new HashMap<>();
        UnaryOperator<Column> ofText = column -> {
            CellColumn whole = (CellColumn) column;
            return whole.inTable(
                    cells.apply(whole),
                    own.computeIfAbsent(
                            whole.conventions(),
                            file -> new Conventions(group.file(), lines, file.separator(), file.options(), texts)));
        };
        List<Column> columns = group.columns().stream()
                .map(column -> inGroup(column, group.rows(), lines, ofText))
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

    private static Column inGroup(Column column, int[] rows, int[] lines, UnaryOperator<Column> ofText) {
        if (column instanceof DerivedColumn derived) {
            return derived.withSources(source -> inGroup(source, rows, lines, ofText), lines);
        }
        return column instanceof ArrayColumn array
                ? new ArrayColumn(
                        array.header(),
                        Arrays.stream(rows)
                                .mapToDouble(row -> array.values()[row])
                                .toArray(),
                        array.isLongSeries())
                : ofText.apply(column);
    }
}
