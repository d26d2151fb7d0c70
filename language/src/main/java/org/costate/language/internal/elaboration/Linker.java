package org.costate.language.internal.elaboration;

import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;
import org.jspecify.annotations.Nullable;

/**
 * Makes finished tapes of the nodes of the graph, once all statements are read. Derivatives become rates, and constants
 * and delays get their places in the ports.
 */
final class Linker {
    private final Graph graph;
    private final PortConstants constants;
    private final DelayCalls delays;
    private final int[] rates;
    private final int firstDelay;
    /** The elements of an array that share a formula share its tape, and so its kernel. */
    private final Map<List<Integer>, Tape> made = new HashMap<>();

    Linker(Evaluator evaluator, int[] rates, int firstDelay) {
        graph = evaluator.graph();
        constants = evaluator.constants();
        delays = evaluator.delays();
        this.rates = rates;
        this.firstDelay = firstDelay;
    }

    Tape tape(int... nodes) {
        return tape(Arrays.stream(nodes).boxed().toList());
    }

    Tape tape(Collection<Integer> nodes) {
        return made.computeIfAbsent(List.copyOf(nodes), this::link);
    }

    /** Returns the tape of a node, or null for -1. */
    @Nullable
    Tape optional(int node) {
        return node < 0 ? null : tape(node);
    }

    private Tape link(List<Integer> nodes) {
        int[] roots = nodes.stream().mapToInt(Integer::intValue).toArray();
        if (Arrays.stream(roots).anyMatch(node -> graph.dependsOn(node, Port.SEED))) {
            roots = Subgraph.copy(
                    graph, graph, (port, index) -> port == Port.SEED ? rates[index] : graph.load(port, index), roots);
        }
        Graph target = new Graph();
        Graph.Loads loads = (port, index) -> switch (port) {
            case PARAMETER -> constants.link(target, index);
            case SIGNAL -> target.load(port, delays.position(index, firstDelay));
            case STATE, SEED -> target.load(port, index);
        };
        return target.tape(Subgraph.copy(graph, target, loads, roots));
    }
}
