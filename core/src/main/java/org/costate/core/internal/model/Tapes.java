package org.costate.core.internal.model;

import java.util.function.UnaryOperator;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;
import org.jspecify.annotations.Nullable;

/** Small operations on the tapes of a model. */
public final class Tapes {
    private Tapes() {}

    /** Says what stands for each element of a port. */
    @FunctionalInterface
    public interface Replacement {
        /** Returns a node of the graph; {@code graph.load(port, index)} leaves the element as it is. */
        int node(Graph graph, Port port, int index);
    }

    /** Returns a tape with its loads replaced. */
    public static Tape substitute(Tape tape, Replacement replacement) {
        Graph graph = new Graph();
        return graph.tape(graph.call(tape, (port, index) -> replacement.node(graph, port, index)));
    }

    static @Nullable Tape map(@Nullable Tape tape, UnaryOperator<Tape> change) {
        return tape == null ? null : change.apply(tape);
    }
}
