package org.costate.cli.inspect;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Consumer;
import org.costate.cli.common.TextTable;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Warning;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.table.Experiment;
import org.costate.core.internal.table.Experiments;
import org.costate.core.internal.table.Series;
import org.costate.core.internal.table.Table;
import org.costate.core.internal.text.Excerpts;
import org.costate.data.internal.TableReading;
import org.costate.estimation.internal.binding.Binding;
import org.costate.estimation.internal.binding.Calendar;
import org.costate.estimation.internal.binding.LongTableSearch;
import org.costate.estimation.internal.binding.Matching;
import org.costate.estimation.internal.binding.Measurements;
import org.costate.results.internal.json.Json;
import org.jspecify.annotations.Nullable;

/** All that can be said about a dataset. A fault does not stop it, since faults are why people look. */
final class Inspection {
    private final List<FileSummary> files = new ArrayList<>();
    private final Set<Warning> warnings = new LinkedHashSet<>();
    private final Set<String> errors = new LinkedHashSet<>();
    private final List<Measurements> bound = new ArrayList<>();

    Inspection(@Nullable ModelDefinition model, Dataset given, List<TableReading> readings) {
        Dataset dataset = widened(model, given);
        // With a model, only what a fit would say is a warning; the rest concerns columns that it leaves alone.
        Consumer<Warning> listener = model == null ? warnings::add : warning -> {};
        for (TableReading reading : readings) {
            summarise(reading, model, dataset, listener);
        }
        if (model != null) {
            warnings.addAll(model.warnings());
            try {
                bound.addAll(
                        model.observations().isEmpty()
                                ? Binding.forSimulation(model, dataset)
                                : Binding.forFit(model, dataset));
                bound.forEach(experiment -> warnings.addAll(experiment.warnings()));
            } catch (InputException fault) {
                errors.add(String.valueOf(fault.getMessage()));
            }
        }
    }

    private static Dataset widened(@Nullable ModelDefinition model, Dataset dataset) {
        try {
            return model == null ? dataset : LongTableSearch.widen(model, dataset);
        } catch (InputException reportedByBinding) {
            return dataset;
        }
    }

    private void summarise(
            TableReading reading, @Nullable ModelDefinition model, Dataset dataset, Consumer<Warning> listener) {
        for (Experiment experiment : Experiments.in(dataset)) {
            for (Table table : experiment.tables()) {
                if (table.file().equals(reading.table().file())) {
                    files.add(new FileSummary(reading, table, model, matching(model, experiment), listener));
                    return;
                }
            }
        }
    }

    private Matching matching(@Nullable ModelDefinition model, Experiment experiment) {
        try {
            return new Matching(model, experiment, warning -> {});
        } catch (InputException fault) {
            if (model == null) {
                errors.add(String.valueOf(fault.getMessage()));
            }
            return new Matching(null, Experiments.of(experiment.tables()).list().get(0), warning -> {});
        }
    }

    List<Warning> warnings() {
        return List.copyOf(warnings);
    }

    List<String> errors() {
        return List.copyOf(errors);
    }

    String text() {
        StringJoiner parts = new StringJoiner("\n");
        files.forEach(file -> parts.add(file.text()));
        if (!bound.isEmpty()) {
            TextTable table = new TextTable("lrll", "experiment", "points", "from", "to");
            for (Measurements experiment : bound) {
                table.add(
                        experiment.name(),
                        Integer.toString(points(experiment)),
                        instant(experiment, experiment.start()),
                        instant(experiment, experiment.end()));
            }
            parts.add(table.toString());
        }
        return parts.toString();
    }

    Json json() {
        List<Json> experiments = bound.stream()
                .map(experiment -> Json.object()
                        .with("name", experiment.name())
                        .with("points", points(experiment))
                        .with("start", experiment.rowTimes() == null ? experiment.start() : Double.NaN)
                        .with("end", experiment.rowTimes() == null ? experiment.end() : Double.NaN))
                .toList();
        return Json.object()
                .with("formatVersion", 1)
                .with("files", files.stream().map(FileSummary::json).toList())
                .with("experiments", experiments)
                .with("warnings", Json.warnings(warnings()))
                .with("errors", errors);
    }

    private static int points(Measurements experiment) {
        return experiment.observed().stream().mapToInt(Series::size).sum();
    }

    private static String instant(Measurements experiment, double time) {
        if (experiment.rowTimes() != null) {
            return "-";
        }
        Calendar calendar = experiment.calendar();
        return calendar == null ? "t = " + Excerpts.number(time) : calendar.format(time);
    }
}
