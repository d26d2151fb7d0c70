package org.costate.cli.batch;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.costate.cli.common.Csv;
import org.costate.cli.common.Terminal;
import org.costate.core.Model;

/** The CSV table of a batch: one line for each fit, and columns that the model alone decides. */
final class Columns {
    private static final Set<String> OWN =
            Set.of("name", "status", "points", "iterations", "cost", "aic", "warnings", "message");

    /** Where in a fit each column's number stands. */
    private final Map<String, List<?>> numbers = new LinkedHashMap<>();

    /** Where in a fit each parameter and report stands. */
    private final Set<List<String>> estimates = new LinkedHashSet<>();

    Columns(List<Model> models) {
        models.forEach(model -> model.parameters().forEach(parameter -> add("parameters", parameter.name())));
        models.forEach(model -> model.reports().forEach(report -> add("reports", report)));
        models.forEach(model -> model.observed()
                .forEach(series -> numbers.put("rmse(" + series + ")", List.of("series", series, "rmse"))));
        List.of("points", "iterations", "cost", "aic").forEach(total -> numbers.put(total, List.of(total)));
    }

    private void add(String section, String name) {
        estimates.add(List.of(section, name, "value"));
        numbers.put(OWN.contains(name) ? "value(" + name + ")" : name, List.of(section, name, "value"));
        numbers.put("se(" + name + ")", List.of(section, name, "standardError"));
        numbers.put("robust_se(" + name + ")", List.of(section, name, "robustStandardError"));
        numbers.put("lower95(" + name + ")", List.of(section, name, "interval95", 0));
        numbers.put("upper95(" + name + ")", List.of(section, name, "interval95", 1));
    }

    /** Returns the path to the value of each parameter and report; its second step is the name. */
    List<List<String>> estimates() {
        return List.copyOf(estimates);
    }

    String header() {
        List<String> names = new ArrayList<>(List.of("name", "status"));
        names.addAll(numbers.keySet());
        names.addAll(List.of("warnings", "message"));
        return String.join(",", names.stream().map(Columns::text).toList());
    }

    String row(Entry entry) {
        List<String> cells = new ArrayList<>(List.of(text(entry.name()), text(entry.status())));
        numbers.values().forEach(path -> cells.add(Csv.number(entry.number(path))));
        cells.add(text(String.join(" ", entry.warningCodes())));
        cells.add(entry.isDone() ? "" : text(entry.message()));
        return String.join(",", cells);
    }

    private static String text(String text) {
        return Csv.text(Terminal.printable(text).replace('\n', ' '));
    }
}
