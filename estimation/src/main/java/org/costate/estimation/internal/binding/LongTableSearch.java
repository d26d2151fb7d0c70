package org.costate.estimation.internal.binding;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Warning;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.table.Column;
import org.costate.core.internal.table.Column.Kind;
import org.costate.core.internal.table.ColumnIndex;
import org.costate.core.internal.table.Experiment;
import org.costate.core.internal.table.Experiments;
import org.costate.core.internal.table.Headers;
import org.costate.core.internal.table.LongTables;
import org.costate.core.internal.table.Source;
import org.costate.core.internal.table.Table;
import org.costate.core.internal.text.Setting;

/** Notices long tables, in which one column names the series that each row's value belongs to. */
public final class LongTableSearch {
    private static final Set<String> NAME_HEADERS = Set.of(("name variable series observable observableid sensor key"
                    + " parameter analyte species field metric tag channel signal quantity entityid dvid")
            .split(" "));
    private static final Set<String> VALUE_HEADERS =
            Set.of("value values val measurement reading result dv wert messwert valeur valor".split(" "));

    private LongTableSearch() {}

    /**
     * Returns the data with a column for each series of a table in which one of the model's names is no header, but a
     * cell.
     *
     * @throws InputException if such a table has several columns that could hold the values
     */
    public static Dataset widen(ModelDefinition model, Dataset dataset) {
        List<Experiment> experiments = Experiments.in(dataset);
        Set<Column> seen = new HashSet<>();
        for (int i = 0; i < experiments.size(); i++) {
            for (int position = 0; position < experiments.get(i).tables().size(); position++) {
                Table table = experiments.get(i).tables().get(position);
                // The groups of one file share its columns.
                if (table.naming() == Table.Naming.HEADER
                        && !table.isLong()
                        && seen.add(table.columns().get(0))) {
                    experiments = widen(model, experiments, experiments.get(i), table);
                }
            }
        }
        return new Experiments(experiments);
    }

    private static List<Experiment> widen(ModelDefinition model, List<Experiment> all, Experiment one, Table table) {
        Matching matching;
        try {
            matching = new Matching(model, one.withExistingChoices(name -> true), warning -> {});
        } catch (InputException reportedByBinding) {
            return all;
        }
        Set<String> lacking = matching.names().stream()
                .filter(name -> matching.source(name).isEmpty())
                .map(name -> Headers.folded(one.columns().getOrDefault(name, name)))
                .collect(Collectors.toSet());
        int names = lacking.isEmpty() ? -1 : columnOfNames(table, lacking);
        if (names < 0) {
            return all;
        }
        int values = columnOfValues(table, names, matching);
        // Other files may have their columns in another order.
        return values < 0
                ? all
                : LongTables.widen(all, choice(table, names), choice(table, values))
                        .list();
    }

    private static String choice(Table table, int column) {
        String header = table.columns().get(column).header();
        return new ColumnIndex(List.of(table)).find(header, 0).size() == 1 ? header : table.file() + ":" + (column + 1);
    }

    /** Returns the column of text among whose cells the most of these names are, or -1. */
    private static int columnOfNames(Table table, Set<String> names) {
        int best = -1;
        long most = 0;
        for (int column : textColumns(table)) {
            long count = table.columns().get(column).labels().stream()
                    .distinct()
                    .filter(label -> names.contains(Headers.folded(label)))
                    .count();
            best = count > most ? column : best;
            most = Math.max(most, count);
        }
        return best;
    }

    private static int[] textColumns(Table table) {
        return IntStream.range(0, table.columns().size())
                .filter(column -> column != table.groupColumn()
                        && table.columns().get(column).kind() == Kind.TEXT)
                .toArray();
    }

    private static int columnOfValues(Table table, int names, Matching matching) {
        List<Integer> free = new ArrayList<>();
        List<Integer> time = Binding.timeColumns(matching, table);
        for (int column = 0; column < table.columns().size(); column++) {
            Column own = table.columns().get(column);
            if (column != names && isNamedValue(own)) {
                return column;
            }
            boolean taken = column == table.groupColumn()
                    || time.contains(column)
                    || matching.isUsed(new Source(table, column));
            if (own.kind() == Kind.NUMBERS && !taken && !own.header().isEmpty()) {
                free.add(column);
            }
        }
        if (free.size() > 1) {
            throw new InputException(table.file() + ": " + table.describe(names) + " names the model's series, but"
                    + " their values could be in " + table.describe(free.get(0)) + " or " + table.describe(free.get(1))
                    + ". Say which with "
                    + Setting.LONG.to(table.columns().get(names).header(), "HEADER") + ".");
        }
        return free.isEmpty() ? -1 : free.get(0);
    }

    private static boolean isNamedValue(Column column) {
        return VALUE_HEADERS.contains(Headers.letters(column.header()));
    }

    /** Returns a sentence that points to a table which may be long, for an error about a missing column. */
    static String advice(Experiment experiment, String name) {
        for (Table table : experiment.tables()) {
            Optional<Integer> names = table.isLong() ? Optional.empty() : mixedColumn(table, "");
            if (names.isPresent()) {
                return " If " + table.describe(names.get()) + " names the series of each row, give "
                        + Setting.LONG.to(table.columns().get(names.get()).header(), "HEADER") + " as well, and the"
                        + " series' name for " + name + ".";
            }
        }
        return "";
    }

    /** Returns a column that has several labels in a table's rows, and either is called like one of names or has this one. */
    private static Optional<Integer> mixedColumn(Table table, String name) {
        for (int column : textColumns(table)) {
            Column own = table.columns().get(column);
            Set<String> labels = labels(table, column);
            if (labels.size() > 1 && (labels.contains(name) || NAME_HEADERS.contains(Headers.letters(own.header())))) {
                return Optional.of(column);
            }
        }
        return Optional.empty();
    }

    private static Set<String> labels(Table table, int column) {
        List<String> cells = table.columns().get(column).labels();
        return Arrays.stream(table.rows())
                .mapToObj(cells::get)
                .filter(label -> !label.isEmpty())
                .collect(Collectors.toSet());
    }

    /**
     * Refuses to read the values of a long table as one series, or warns where the table only looks like one.
     *
     * @param chosen whether the user chose the column
     */
    static void checkNotPooled(String name, Source source, boolean chosen, Consumer<Warning> warnings) {
        Table table = source.table();
        boolean namedValue = isNamedValue(source.column());
        if (source.column().isLongSeries() || !(chosen || namedValue)) {
            return;
        }
        mixedColumn(table, name).ifPresent(names -> {
            boolean listed = labels(table, names).contains(name);
            String message = table.file() + ": all of " + table.describe(source.index()) + " is read as " + name
                    + ", though " + table.describe(names) + " seems to divide it into several series. If so, give "
                    + Setting.LONG.to(
                            table.columns().get(names).header(), source.column().header())
                    + ", and no " + Setting.COLUMN + " that names " + table.describe(source.index()) + ".";
            if (listed && namedValue) {
                throw new InputException(message);
            }
            if (listed || namedValue) {
                warnings.accept(new Warning("pooled-series", message));
            }
        });
    }
}
