package org.costate.interval.internal.search;

import org.costate.core.internal.model.Input;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Tape;

/** Picks one of the courses that inputs with an error may take. */
final class ExactInputs {
    private ExactInputs() {}

    /** Tells whether any input of a model has an error. */
    static boolean differFrom(ModelDefinition model) {
        return model.inputs().stream().anyMatch(input -> input.errorBounds() != null);
    }

    /** Returns the model in which the error of each input is the middle of its bounds. */
    static ModelDefinition of(ModelDefinition model) {
        return model.with(draft -> draft.inputs =
                model.inputs().stream().map(ExactInputs::inTheMiddle).toList());
    }

    private static Input inTheMiddle(Input input) {
        Tape bounds = input.errorBounds();
        if (bounds == null) {
            return input;
        }
        Graph graph = new Graph();
        int[] ends = graph.call(bounds, graph::load);
        int middle = graph.multiply(graph.constant(0.5), graph.add(ends[0], ends[1]));
        return input.withErrorBounds(graph.negate(ends[0]) == ends[1] ? null : graph.tape(middle, middle));
    }
}
