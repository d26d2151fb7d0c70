package org.costate.core.internal.table;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.costate.core.InputException;
import org.costate.core.internal.text.Setting;

/** Adds a derived column to each table that has the columns of its formula. */
final class DerivedTables {
    private final String header;
    private final String place;
    private final RowFormula formula;
    /** The groups of one file share its columns, and go on doing so. */
    private final Map<List<Column>, Optional<List<Column>>> derived = new HashMap<>();

    DerivedTables(String header, String text) {
        this.header = header;
        place = Setting.DERIVE.to(header, text);
        formula = RowFormula.parse(place, text);
    }

    Experiments addTo(Experiments data) {
        Experiments changed = data.map(this::addTo);
        if (derived.values().stream().allMatch(Optional::isEmpty)) {
            throw missing(data.list().get(0).tables());
        }
        return changed;
    }

    private Experiment addTo(Experiment experiment) {
        List<Table> tables = new ArrayList<>(experiment.tables());
        // Every table has what a plain number needs, and two columns of one name would be in doubt.
        int candidates = formula.references().isEmpty() ? Math.min(1, tables.size()) : tables.size();
        for (int i = 0; i < candidates; i++) {
            Table table = tables.get(i);
            tables.set(
                    i,
                    derived.computeIfAbsent(table.columns(), columns -> columns(table))
                            .map(table::withColumns)
                            .orElse(table));
        }
        return experiment.withTables(experiment.name(), tables);
    }

    private Optional<List<Column>> columns(Table table) {
        List<Column> sources = new ArrayList<>();
        formula.references().forEach(reference -> find(reference, table).ifPresent(sources::add));
        if (sources.size() < formula.references().size()) {
            return Optional.empty();
        }
        boolean longSeries = sources.stream().anyMatch(Column::isLongSeries);
        return Optional.of(table.columnsWith(
                new DerivedColumn(header, formula.function(), sources, longSeries, table.file(), table.lines())));
    }

    private Optional<Column> find(String reference, Table table) {
        List<Column> columns = table.columns();
        if (reference.startsWith("$")) {
            return IntStream.range(0, columns.size())
                    .filter(index -> reference.equals("$" + (index + 1)))
                    .mapToObj(columns::get)
                    .findFirst();
        }
        // The time never matches loosely, for T is a temperature.
        if (reference.equals("t")) {
            return table.namedTime();
        }
        List<Source> found = new ArrayList<>(new ColumnIndex(List.of(table)).chosen(bare(reference)));
        found.removeIf(source ->
                reference.equals("T") && Headers.timeRank(source.column().header()) == 0);
        if (found.size() > 1) {
            throw ColumnIndex.ambiguous(
                    reference,
                    found,
                    "In " + place + ", give its number, as in $" + (found.get(0).index() + 1) + ".");
        }
        return found.stream().map(Source::column).findFirst();
    }

    private static String bare(String reference) {
        return reference.replace("\"", "");
    }

    private InputException missing(List<Table> tables) {
        Optional<String> unknown = formula.references().stream()
                .filter(reference ->
                        tables.stream().allMatch(table -> find(reference, table).isEmpty()))
                .findFirst();
        if (tables.isEmpty()) {
            return new InputException(place + ": there is no data. Name a data file.");
        }
        return new InputException(
                place + ": "
                        + unknown.map(
                                        name -> "there is no column " + name + ". "
                                                + new ColumnIndex(tables).listing(bare(name))
                                                + " Put a header in double quotes if it is no plain name, or write $3 for the third column.")
                                .orElse(
                                        "its columns stand in different files, whose rows need not match. Make each an input, and write the formula in the model."));
    }
}
