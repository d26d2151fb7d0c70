package org.costate.core.internal.model;

import org.costate.tape.internal.graph.Tape;
import org.jspecify.annotations.Nullable;

/**
 * An {@code observe} statement, apart from its formula.
 *
 * @param column the data column that it is compared with
 * @param deviation one result: the {@code sd}, from parameters and signals; null if there is none
 * @param errorBounds two results, the ends of {@code within}, between which measured - model lies; null if absent
 */
public record Observation(
        String column,
        Comparison comparison,
        @Nullable Tape deviation,
        @Nullable Tape errorBounds,
        int line) {
    /** How model and measurement are compared, before the division by any {@code sd}. */
    public enum Comparison {
        DIFFERENCE,
        RELATIVE,
        LOG
    }
}
