package org.costate.cli.inspect;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.costate.cli.common.Terminal;
import org.costate.cli.common.TextTable;
import org.costate.core.Warning;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.table.Source;
import org.costate.core.internal.table.Table;
import org.costate.data.internal.TableReading;
import org.costate.estimation.internal.binding.Matching;
import org.costate.results.internal.json.Json;
import org.jspecify.annotations.Nullable;

/** How one file was read, whatever the window and the groups. */
final class FileSummary {
    private final TableReading reading;
    private final TimeSummary time;
    private final List<ColumnSummary> columns = new ArrayList<>();

    /** Takes the file as read, and the part of it that the matching knows. */
    FileSummary(
            TableReading reading,
            Table matched,
            @Nullable ModelDefinition model,
            Matching matching,
            Consumer<Warning> warnings) {
        this.reading = reading;
        Table whole = reading.table().withColumns(matched.columns());
        whole.warnings().forEach(warnings);
        time = new TimeSummary(whole, matching.timeColumn(matched), model, warnings);
        Map<Source, List<String>> feeds = new HashMap<>();
        for (String name : matching.allNames()) {
            matching.source(name)
                    .ifPresent(source -> feeds.computeIfAbsent(source, key -> new ArrayList<>())
                            .add(name));
        }
        for (int column = 0; column < whole.columns().size(); column++) {
            List<String> names = new ArrayList<>(feeds.getOrDefault(new Source(matched, column), List.of()));
            if (time.columns().contains(column)) {
                names.add(0, "t");
            }
            columns.add(ColumnSummary.of(new Source(whole, column), names, warnings));
        }
    }

    String text() {
        Table table = reading.table();
        TextTable facts = new TextTable("ll", "file", table.file());
        reading.facts().forEach(facts::add);
        int[] lines = table.lines();
        facts.add("rows", lines.length + ", on lines " + lines[0] + " to " + lines[lines.length - 1]);
        time.addTo(facts);
        TextTable listing =
                new TextTable("rllrrrl", "column", "header", "holds", "missing", "least", "greatest", "feeds");
        StringBuilder faults = new StringBuilder();
        for (ColumnSummary column : columns) {
            listing.add(column.cells());
            if (column.fault() != null) {
                faults.append(Terminal.printable(column.fault())).append('\n');
            }
        }
        return facts + "\n" + listing + (faults.isEmpty() ? "" : "\n" + faults);
    }

    Json json() {
        Json json = Json.object().with("file", reading.table().file());
        reading.facts().forEach(json::with);
        return json.with("rows", reading.table().lines().length)
                .with("time", time.json())
                .with("columns", columns.stream().map(ColumnSummary::json).toList());
    }
}
