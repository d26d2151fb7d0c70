package org.costate.estimation.internal.binding;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.costate.core.InputException;
import org.costate.core.Warning;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.Observation;
import org.costate.core.internal.table.Experiment;
import org.costate.core.internal.table.Sentinels;
import org.costate.core.internal.table.Series;
import org.costate.core.internal.table.Source;
import org.costate.core.internal.table.Table;
import org.costate.core.internal.table.Timeline;
import org.costate.core.internal.text.Excerpts;
import org.costate.core.internal.text.Setting;

/** What a model asks of one experiment, checked to exist; and the warnings that come up on the way. */
final class Request {
    private final ModelDefinition model;
    private final Experiment experiment;
    private final boolean fitting;
    private final Set<Warning> warnings = new LinkedHashSet<>();
    private final Matching matching;
    private final List<Table> tables;

    /** Takes a test for the observed series that another experiment has, and that this one may therefore lack. */
    Request(ModelDefinition model, Experiment whole, boolean fitting, Predicate<String> observedElsewhere) {
        this.model = model;
        this.experiment = whole.columns().isEmpty() ? whole : whole.withExistingChoices(observedElsewhere);
        this.fitting = fitting;
        matching = new Matching(model, experiment, warnings::add);
        model.inputs()
                .forEach(input -> matching.required(input.name(), model.text().place(input.line())));
        for (Observation observation : model.observations()) {
            String name = observation.column();
            if (fitting && matching.source(name).isEmpty() && observedElsewhere.test(name)) {
                matching.misspelling(name).ifPresent(header -> warnOfMisspelling(name, header));
            } else if (fitting || model.firsts().contains(name)) {
                matching.required(name, model.text().place(observation.line()));
            }
        }
        for (String name : matching.names()) {
            boolean chosen = experiment.columns().containsKey(name);
            matching.source(name).ifPresent(source -> LongTableSearch.checkNotPooled(name, source, chosen, this::warn));
        }
        model.firsts().forEach(this::source);
        model.doses()
                .forEach(dose -> matching.required(dose.column(), model.text().place(dose.line())));
        List<Table> used = matching.usedTables();
        // A simulation may take nothing from a file but its instants, and a file of constants has none.
        tables = used.isEmpty()
                ? experiment.tables().stream()
                        .filter(table -> !matching.reads(table)
                                || matching.timeColumn(table).named() >= 0)
                        .toList()
                : used;
        for (Table table : experiment.tables()) {
            if (tables.contains(table) || matching.reads(table)) {
                warnings.addAll(table.warnings());
            } else {
                warn(new Warning(
                        "unused-file",
                        table.file() + ": the model uses no column of this file. If it should, name the column"
                                + " with " + Setting.COLUMN.to("NAME", "HEADER") + "."));
            }
        }
    }

    private void warnOfMisspelling(String name, String header) {
        warn(new Warning(
                "empty-series",
                experiment.files() + ": there is no column for " + name
                        + ", so it counts only in other experiments. If " + Excerpts.quote(header)
                        + " is meant, give it the same header as there."));
    }

    /** Returns the instants of a column's rows, and warns if they escape the model's unit of time. */
    Timeline timeline(Table table, int column) {
        TimeColumn time = matching.timeColumn(table);
        Timeline timeline = time.timeline(column, this::warn);
        if (model.statesTimeUnit()) {
            time.unitWarning(timeline, model.secondsPerUnit()).ifPresent(this::warn);
        }
        return timeline;
    }

    ModelDefinition model() {
        return model;
    }

    Experiment experiment() {
        return experiment;
    }

    boolean fitting() {
        return fitting;
    }

    Matching matching() {
        return matching;
    }

    /** Returns the tables that the model reads. */
    List<Table> tables() {
        return tables;
    }

    Source source(String name) {
        return matching.required(name, model.text().name());
    }

    void warn(Warning warning) {
        warnings.add(warning);
    }

    List<Warning> warnings() {
        return List.copyOf(warnings);
    }

    boolean hasWindow() {
        return experiment.from() != null || experiment.to() != null;
    }

    boolean isInput(String name) {
        return model.inputs().stream().anyMatch(input -> input.name().equals(name));
    }

    /** Returns the first value of each series that {@code first} names, and NaN for an input. */
    double[] firsts(Function<String, Series> inWindow) {
        double[] firsts = new double[model.firsts().size()];
        for (int i = 0; i < firsts.length; i++) {
            String name = model.firsts().get(i);
            if (isInput(name)) {
                firsts[i] = Double.NaN;
                continue;
            }
            Series series = inWindow.apply(name);
            if (series.size() == 0) {
                throw nothingIn(name, ", so first(" + name + ") has none", "");
            }
            series.requireUncensored(0, "first(" + name + ")");
            firsts[i] = series.values()[0];
        }
        return firsts;
    }

    /** Checks that a fit has a point to compare, and warns of what looks wrong in the observed series. */
    void checkObserved(List<Series> observed, Supplier<String> span) {
        if (fitting && observed.stream().allMatch(series -> series.size() == 0)) {
            throw nothingIn(observed.get(0).name(), ", so there is nothing to fit", span.get());
        }
        for (Series series : observed) {
            Sentinels.warning(series).ifPresent(this::warn);
        }
    }

    InputException nothingIn(String name, String consequence, String span) {
        return new InputException(noValue(name) + consequence + ". " + span
                + (hasWindow()
                        ? "Widen " + Setting.FROM + " and " + Setting.TO + "."
                        : "Check the file, or choose a column with " + Setting.COLUMN + "."));
    }

    private String noValue(String name) {
        Source source = source(name);
        return source.table().file() + ": " + source.table().describe(source.index()) + " has no usable value"
                + (hasWindow() ? " in the window" : "");
    }
}
