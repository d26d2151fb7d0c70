package org.costate.estimation.internal.forecast;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.core.internal.model.Equations;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/** Rewrites a model to go on from a given state. */
final class Restart {
    private Restart() {}

    /**
     * Returns a model that starts at any instant, from these states, and for the others from its own initial values.
     *
     * @param clockOffset is added to the t that formulas see, since dated data counts t from its own first row
     */
    static ModelDefinition of(ModelDefinition model, Map<String, Double> states, double clockOffset) {
        Equations old = model.equations();
        Graph graph = new Graph();
        int[] initial = graph.call(old.initialValues(), graph::load);
        Arrays.setAll(initial, index -> {
            Double value = states.get(model.states().get(index));
            return value == null ? initial[index] : graph.constant(value);
        });
        Equations equations = new Equations(
                shifted(old.rates(), clockOffset),
                graph.tape(initial),
                shifted(old.observed(), clockOffset),
                old.reports(),
                old.ranges(),
                old.processNoise(),
                old.initialSpreads());
        boolean readsFirsts = model.slots().stream().anyMatch(slot -> slot.startFromData() != null)
                || Stream.of(equations.rates(), equations.initialValues(), equations.observed())
                        .anyMatch(tape -> IntStream.range(model.slots().size(), model.parameterCount())
                                .anyMatch(index -> tape.reads(Port.PARAMETER, index)));
        return new ModelDefinition(
                model.text(),
                model.slots(),
                readsFirsts ? model.firsts() : List.of(),
                model.inputs(),
                model.functions(),
                model.states(),
                model.observations(),
                model.reports(),
                equations,
                null,
                model.secondsPerUnit(),
                model.warnings());
    }

    private static Tape shifted(Tape tape, double offset) {
        Graph graph = new Graph();
        return graph.tape(graph.call(
                tape,
                (port, index) -> port == Port.SIGNAL && index == ModelDefinition.TIME
                        ? graph.add(graph.load(port, index), graph.constant(offset))
                        : graph.load(port, index)));
    }
}
