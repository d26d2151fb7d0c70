package org.costate.core.internal.model;

import java.util.function.UnaryOperator;
import org.costate.tape.internal.graph.Tape;
import org.jspecify.annotations.Nullable;

/**
 * A measured series that drives the model.
 *
 * @param errorBounds two results, the ends of {@code within}, between which measured - true lies; null if it is exact
 */
public record Input(
        String name, Interpolation interpolation, @Nullable Tape errorBounds, int line) {
    /** Creates an exact input. */
    public Input(String name, Interpolation interpolation, int line) {
        this(name, interpolation, null, line);
    }

    public Input withErrorBounds(@Nullable Tape bounds) {
        return new Input(name, interpolation, bounds, line);
    }

    Input map(UnaryOperator<Tape> change) {
        return withErrorBounds(Tapes.map(errorBounds, change));
    }
}
