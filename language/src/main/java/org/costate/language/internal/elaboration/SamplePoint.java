package org.costate.language.internal.elaboration;

import java.util.Arrays;
import java.util.List;
import org.costate.core.internal.model.ParameterSlot;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Port;

/** The values of a growing graph's nodes at the parameters' starts, with unremarkable states and signals. */
final class SamplePoint {
    private final Graph graph;
    private final List<ParameterSlot> slots;
    private double[] values = new double[0];
    private int known;

    SamplePoint(Graph graph, List<ParameterSlot> slots) {
        this.graph = graph;
        this.slots = slots;
    }

    double valueOf(int node) {
        if (values.length < graph.size()) {
            values = Arrays.copyOf(values, 2 * graph.size());
        }
        for (; known <= node; known++) {
            values[known] = compute(known);
        }
        return values[node];
    }

    private double compute(int node) {
        if (graph.isConstant(node)) {
            return graph.value(node);
        }
        if (graph.operation(node) != Operation.LOAD) {
            return graph.operation(node)
                    .apply(
                            values[graph.operand(node, 0)],
                            values[graph.operand(node, 1)],
                            values[graph.operand(node, 2)]);
        }
        int index = graph.index(node);
        boolean hasStart = graph.port(node) == Port.PARAMETER
                && index < slots.size()
                && slots.get(index).parameter().start() != 0;
        return hasStart ? slots.get(index).parameter().start() : 0.6 + 0.3 * Math.sin(index + 1.0);
    }
}
