package org.costate.estimation.internal.binding;

import java.util.ArrayList;
import java.util.List;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.Observation;
import org.costate.core.internal.table.Experiment;
import org.costate.core.internal.table.Experiments;
import org.costate.core.internal.text.Excerpts;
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
        List<Experiment> experiments = Experiments.in(dataset);
        List<Measurements> bound = new ArrayList<>();
        for (Experiment experiment : experiments) {
            try {
                Request request = new Request(model, experiment, fitting);
                bound.add(isRowByRow(request) ? new RowBinding(request).bind() : new SeriesBinding(request).bind());
            } catch (InputException failure) {
                if (experiments.size() == 1) {
                    throw failure;
                }
                throw new InputException(
                        failure.getMessage() + " (In the experiment " + Excerpts.quote(experiment.name()) + ".)",
                        failure);
            }
        }
        return List.copyOf(bound);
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
                || tapes.stream().anyMatch(tape -> tape != null && tape.reads(Port.SIGNAL, ModelDefinition.TIME));
    }

    private static boolean isRowByRow(Request request) {
        return request.model().states().isEmpty()
                && request.model().functions().isEmpty()
                && request.tables().size() == 1;
    }
}
