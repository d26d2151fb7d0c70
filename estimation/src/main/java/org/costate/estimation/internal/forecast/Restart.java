package org.costate.estimation.internal.forecast;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.costate.core.internal.model.Equations;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Port;

/** Rewrites a model to go on from a given state. */
final class Restart {
    private Restart() {}

    /**
     * Returns a model that starts at any instant, from these states, and for the others from its own initial values.
     *
     * @param clockOffset is added to the t that formulas see, since dated data counts t from its own first row
     */
    static ModelDefinition of(ModelDefinition model, Map<String, Double> states, double clockOffset) {
        Graph graph = new Graph();
        int[] initial = graph.call(model.equations().initialValues(), graph::load);
        Arrays.setAll(initial, index -> {
            Double value = states.get(model.states().get(index));
            return value == null ? initial[index] : graph.constant(value);
        });
        ModelDefinition restarted = model.with(draft -> {
            draft.equations = model.equations().withInitialValues(graph.tape(initial));
            draft.initialInstant = null;
        });
        return withoutUnreadFirsts(restarted)
                .substitute((shifted, port, index) -> port == Port.SIGNAL && index == ModelDefinition.TIME
                        ? shifted.add(shifted.load(port, index), shifted.constant(clockOffset))
                        : shifted.load(port, index));
    }

    /** The data need not hold a first measurement that only a replaced initial value read. */
    private static ModelDefinition withoutUnreadFirsts(ModelDefinition model) {
        int slots = model.slots().size();
        Equations equations = model.equations();
        boolean readsFirsts = model.tapes().stream()
                .filter(tape -> tape != equations.reports())
                .flatMapToInt(tape -> Arrays.stream(tape.elementsRead(Port.PARAMETER)))
                .anyMatch(index -> index >= slots && index < model.firstConstant());
        return readsFirsts
                ? model
                : model.with(draft -> draft.firsts = List.of())
                        .substitute((graph, port, index) -> port != Port.PARAMETER || index < slots
                                ? graph.load(port, index)
                                : index < model.firstConstant()
                                        ? graph.constant(Double.NaN)
                                        : graph.load(
                                                port, index - model.firsts().size()));
    }
}
