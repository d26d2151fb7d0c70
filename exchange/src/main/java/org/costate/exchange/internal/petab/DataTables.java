package org.costate.exchange.internal.petab;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.costate.core.Dataset;
import org.costate.core.internal.table.ArrayColumn;
import org.costate.core.internal.table.Column;
import org.costate.core.internal.table.Experiment;
import org.costate.core.internal.table.Experiments;
import org.costate.core.internal.table.Table;
import org.costate.core.internal.text.Numbers;
import org.costate.exchange.internal.math.Origin;
import org.costate.exchange.internal.petab.Design.Measurement;

/**
 * A problem's data in the model's names: in memory, and as files.
 *
 * @param observed the name of each observable's column, by its id, in the order of the model
 * @param constants a value for each experiment, by name
 * @param inputs a value for each measurement, by name
 * @param group the name of the files' column that tells the experiment
 */
record DataTables(
        List<Design> designs,
        Map<String, String> observed,
        Map<String, double[]> constants,
        Map<String, double[]> inputs,
        String group) {
    /** 400 MB of numbers. */
    private static final long MOST_CELLS = 50_000_000;

    static void requireRoom(long cells, Origin origin) {
        if (cells > MOST_CELLS) {
            throw origin.error(
                    "the problem's data would fill a table of more than " + MOST_CELLS + " cells; split the problem");
        }
    }

    Dataset dataset() {
        List<Experiment> experiments = new ArrayList<>();
        long cells = 0;
        for (int index = 0; index < designs.size(); index++) {
            Design design = designs.get(index);
            long width = design.measurements().stream()
                    .map(Measurement::observable)
                    .distinct()
                    .count();
            cells += width * design.measurements().size();
            requireRoom(cells, design.measurements().get(0).row().origin());
            List<Table> tables = new ArrayList<>(List.of(measurements(design)));
            List<Column> own = new ArrayList<>();
            for (Map.Entry<String, double[]> constant : constants.entrySet()) {
                own.add(new ArrayColumn(constant.getKey(), new double[] {constant.getValue()[index]}, false));
            }
            if (!own.isEmpty()) {
                tables.add(Table.of(
                        "the conditions", "conditions", Table.Naming.KEYS, own, new int[] {index + 1}, List.of()));
            }
            experiments.add(new Experiment(design.name(), tables));
        }
        return new Experiments(List.copyOf(experiments));
    }

    /** Each measurement keeps a row of its own, so that messages name its line. */
    private Table measurements(Design design) {
        List<Measurement> rows = design.measurements();
        Map<String, double[]> columns = new LinkedHashMap<>();
        columns.put("t", rows.stream().mapToDouble(Measurement::time).toArray());
        inputs.forEach((name, values) -> columns.put(
                name, rows.stream().mapToDouble(row -> values[row.position()]).toArray()));
        for (int row = 0; row < rows.size(); row++) {
            double[] column = columns.computeIfAbsent(
                    observed.get(rows.get(row).observable()),
                    name -> DoubleStream.generate(() -> Double.NaN)
                            .limit(rows.size())
                            .toArray());
            column[row] = rows.get(row).value();
        }
        // A line identifies a row, so those of several files are counted as if the files were joined under one header.
        boolean isJoined = rows.stream().map(row -> row.row().file()).distinct().count() > 1;
        return Table.of(
                isJoined ? "the joined measurement tables" : rows.get(0).row().file(),
                "measurements",
                Table.Naming.KEYS,
                columns.entrySet().stream()
                        .<Column>map(column -> new ArrayColumn(column.getKey(), column.getValue(), false))
                        .toList(),
                rows.stream()
                        .mapToInt(
                                row -> isJoined ? row.position() + 2 : row.row().line())
                        .toArray(),
                List.of());
    }

    /** Returns the measurements in the order of a problem's residuals: by experiment, by observable, and by time. */
    List<Measurement> inResidualOrder() {
        Map<String, Integer> ranks = ranks();
        return designs.stream()
                .flatMap(design -> design.measurements().stream()
                        .sorted(Comparator.comparing(row -> ranks.getOrDefault(row.observable(), 0))))
                .toList();
    }

    private Map<String, Integer> ranks() {
        Map<String, Integer> ranks = new HashMap<>();
        observed.keySet().forEach(id -> ranks.put(id, ranks.size()));
        return ranks;
    }

    /** Returns the text of each CSV file, by its name. */
    Map<String, String> files() {
        Map<String, String> files = new LinkedHashMap<>();
        files.put("measurements.csv", Tsv.write(',', measurementRows()));
        if (!constants.isEmpty()) {
            List<List<String>> rows = new ArrayList<>();
            rows.add(
                    Stream.concat(Stream.of(group), constants.keySet().stream()).toList());
            for (int index = 0; index < designs.size(); index++) {
                List<String> cells = new ArrayList<>(List.of(designs.get(index).name()));
                for (double[] values : constants.values()) {
                    cells.add(Double.isNaN(values[index]) ? "" : Numbers.exact(values[index]));
                }
                rows.add(cells);
            }
            files.put("conditions.csv", Tsv.write(',', rows));
        }
        return files;
    }

    /** Measurements of several observables share a row where they agree in all else. */
    private List<List<String>> measurementRows() {
        List<List<String>> rows = new ArrayList<>();
        rows.add(Stream.of(List.of(group, "t"), inputs.keySet(), observed.values())
                .flatMap(Collection::stream)
                .toList());
        Map<String, Integer> ranks = ranks();
        for (Design design : designs) {
            Map<List<String>, List<List<String>>> alike = new HashMap<>();
            Map<List<Object>, Integer> replicates = new HashMap<>();
            for (Measurement measurement : design.measurements()) {
                List<String> key = new ArrayList<>(List.of(design.name(), Numbers.exact(measurement.time())));
                inputs.values().forEach(values -> key.add(Numbers.exact(values[measurement.position()])));
                List<List<String>> open = alike.computeIfAbsent(key, unused -> new ArrayList<>());
                int replicate = replicates.merge(List.of(key, measurement.observable()), 1, Integer::sum);
                if (replicate > open.size()) {
                    requireRoom(
                            (long) rows.size() * observed.size(),
                            measurement.row().origin());
                    List<String> cells = new ArrayList<>(key);
                    cells.addAll(Collections.nCopies(observed.size(), ""));
                    open.add(cells);
                    rows.add(cells);
                }
                open.get(replicate - 1)
                        .set(
                                key.size() + ranks.getOrDefault(measurement.observable(), 0),
                                Numbers.exact(measurement.value()));
            }
        }
        return rows;
    }
}
