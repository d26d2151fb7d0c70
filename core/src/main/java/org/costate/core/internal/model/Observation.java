package org.costate.core.internal.model;

import java.util.function.UnaryOperator;
import org.costate.tape.internal.graph.Tape;
import org.jspecify.annotations.Nullable;

/**
 * An {@code observe} statement, apart from its formula.
 *
 * @param column the data column that it is compared with
 * @param deviation one result: the {@code sd} or {@code scale}, which may read any port; null if there is none
 * @param errorBounds two results, the ends of {@code within}, between which measured - model lies; null if absent
 */
public record Observation(
        String column,
        Comparison comparison,
        @Nullable Tape deviation,
        @Nullable Tape errorBounds,
        NoiseModel noise,
        int line) {
    /** Creates an observation with normal noise. */
    public Observation(
            String column, Comparison comparison, @Nullable Tape deviation, @Nullable Tape errorBounds, int line) {
        this(column, comparison, deviation, errorBounds, NoiseModel.NORMAL, line);
    }

    Observation map(UnaryOperator<Tape> change) {
        return new Observation(
                column,
                comparison,
                Tapes.map(deviation, change),
                Tapes.map(errorBounds, change),
                new NoiseModel(noise.kind(), Tapes.map(noise.shape(), change)),
                line);
    }

    /** How model and measurement are compared, before the division by any {@code sd}. */
    public enum Comparison {
        DIFFERENCE,
        RELATIVE,
        LOG
    }
}
