package org.costate.core.internal.model;

import java.util.List;
import java.util.function.UnaryOperator;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;
import org.jspecify.annotations.Nullable;

/**
 * {@code start steady}: the initial state is the rest that the model reaches from its initial values.
 *
 * @param changes what is different while it runs to rest
 * @param condition one result, from constants: whether an experiment starts so; null if all do
 */
public record SteadyStart(List<Change> changes, @Nullable Tape condition, int line) {
    /**
     * Another value for a constant or an input.
     *
     * @param port {@link Port#PARAMETER} for a constant, {@link Port#SIGNAL} for an input
     * @param value one result, from the parameter port as it is before any change
     */
    public record Change(Port port, int index, Tape value) {}

    SteadyStart map(UnaryOperator<Tape> change) {
        return new SteadyStart(
                changes.stream()
                        .map(old -> new Change(old.port(), old.index(), change.apply(old.value())))
                        .toList(),
                Tapes.map(condition, change),
                line);
    }

    /** Tells whether the experiment with this parameter port starts from rest. */
    public boolean appliesTo(double[] port) {
        return condition == null || condition.evaluate(port)[0] != 0;
    }
}
