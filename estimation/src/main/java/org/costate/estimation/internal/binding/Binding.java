package org.costate.estimation.internal.binding;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Warning;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.Observation;
import org.costate.core.internal.table.Experiment;
import org.costate.core.internal.table.Experiments;
import org.costate.core.internal.table.Series;
import org.costate.core.internal.table.Table;
import org.costate.core.internal.text.Excerpts;
import org.costate.tape.internal.graph.Lazy;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;
import org.jspecify.annotations.Nullable;

/** Matches a dataset to a model: columns to names, dates to t, and rows to the window. */
public final class Binding {
    private Binding() {}

    /**
     * Returns the series of each experiment, for comparing with the model.
     *
     * @throws InputException if a column is missing or faulty, an input does not cover the observed span, or an
     *     experiment has no observed point
     */
    public static List<Measurements> forFit(ModelDefinition model, Dataset dataset) {
        if (model.observations().isEmpty()) {
            throw model.text()
                    .error(
                            0,
                            "the model observes nothing, so there is nothing to fit. Add \"observe COLUMN = formula\".");
        }
        return bind(model, dataset, true);
    }

    /** Returns the series of each experiment, of which only the inputs and those that {@code first} names must exist. */
    public static List<Measurements> forSimulation(ModelDefinition model, Dataset dataset) {
        return bind(model, dataset, false);
    }

    private static List<Measurements> bind(ModelDefinition model, Dataset dataset, boolean fitting) {
        List<Experiment> experiments = Experiments.in(LongTableSearch.widen(model, dataset));
        Map<String, Boolean> observed = new HashMap<>();
        List<Lazy<Matching>> matchings = experiments.stream()
                .map(experiment -> new Lazy<>(
                        () -> new Matching(model, experiment.withExistingChoices(choice -> true), warning -> {})))
                .toList();
        Predicate<String> observedElsewhere = name ->
                experiments.size() > 1 && observed.computeIfAbsent(name, key -> isObservedInAny(key, model, matchings));
        List<Measurements> bound = new ArrayList<>();
        for (Experiment experiment : experiments) {
            try {
                Request request = new Request(model, experiment, fitting, observedElsewhere);
                Measurements samples =
                        isRowByRow(request) ? new RowBinding(request).bind() : new SeriesBinding(request).bind();
                bound.add(
                        experiment.block() > 0
                                ? new BlockMeans(samples.start(), experiment.block()).of(samples, model)
                                : samples);
            } catch (InputException failure) {
                if (experiments.size() == 1) {
                    throw failure;
                }
                throw new InputException(
                        failure.getMessage() + " (In the experiment " + Excerpts.quote(experiment.name()) + ".)",
                        failure);
            }
        }
        if (fitting) {
            warnOfEmptySeries(bound);
        }
        return List.copyOf(bound);
    }

    private static boolean isObservedInAny(String name, ModelDefinition model, List<Lazy<Matching>> matchings) {
        return model.observations().stream()
                        .anyMatch(observation -> observation.column().equals(name))
                && matchings.stream()
                        .anyMatch(matching -> matching.get().source(name).isPresent());
    }

    /** A series that only some experiments lack takes part through the others. */
    private static void warnOfEmptySeries(List<Measurements> bound) {
        for (int i = 0; i < bound.get(0).observed().size(); i++) {
            int index = i;
            List<Series> all = bound.stream()
                    .map(experiment -> experiment.observed().get(index))
                    .toList();
            if (all.stream().allMatch(series -> series.size() == 0)) {
                Series series = all.stream()
                        .filter(own -> !own.file().isEmpty())
                        .findFirst()
                        .orElse(all.get(0));
                String column = Excerpts.quote(series.header().isEmpty() ? series.name() : series.header());
                String message = series.file() + ": " + column + " has no usable value in the rows that are fitted, so"
                        + " it takes no part in the fit.";
                bound.set(0, bound.get(0).withWarning(new Warning("empty-series", message)));
            }
        }
    }

    /** Returns the columns that tell a table's time, or none if they cannot be found. */
    static List<Integer> timeColumns(Matching matching, Table table) {
        try {
            return matching.timeColumn(table).parts();
        } catch (InputException reportedWhenNeeded) {
            return List.of();
        }
    }

    /** Tells whether a model needs to know when a row was measured. */
    public static boolean needsTime(ModelDefinition model) {
        List<@Nullable Tape> tapes = new ArrayList<>();
        tapes.add(model.equations().observed());
        for (Observation observation : model.observations()) {
            tapes.add(observation.deviation());
            tapes.add(observation.errorBounds());
        }
        return !model.states().isEmpty()
                || !model.functions().isEmpty()
                || !model.delays().isEmpty()
                || tapes.stream().anyMatch(tape -> tape != null && tape.reads(Port.SIGNAL, ModelDefinition.TIME));
    }

    /** In a long table the inputs stand on rows of their own, so only the time joins them to what is observed. */
    private static boolean isRowByRow(Request request) {
        return request.model().states().isEmpty()
                && request.model().functions().isEmpty()
                && request.model().delays().isEmpty()
                && request.experiment().block() == 0
                && request.tables().size() == 1
                && !(request.tables().get(0).isLong()
                        && !request.model().inputs().isEmpty());
    }
}
