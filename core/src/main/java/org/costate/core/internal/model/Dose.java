package org.costate.core.internal.model;

import java.util.function.UnaryOperator;
import org.costate.tape.internal.graph.Tape;
import org.jspecify.annotations.Nullable;

/**
 * A column of the data whose values are added to a state. Each tape has one result, and reads the parameter port alone.
 *
 * @param infusion a hidden held state, initially 0, that is a term of the dosed state's rate
 * @param compartment the value of {@code CMT} in the rows that it takes, or 0 for all rows
 * @param lag exactly 0 unless the model gives one
 * @param fraction exactly 1 unless the model gives one
 * @param duration over which the amount flows in at a constant rate; null unless the model gives one
 */
public record Dose(
        String column,
        int state,
        int infusion,
        int compartment,
        Tape lag,
        Tape fraction,
        @Nullable Tape duration,
        int line) {
    Dose map(UnaryOperator<Tape> change) {
        return new Dose(
                column,
                state,
                infusion,
                compartment,
                change.apply(lag),
                change.apply(fraction),
                Tapes.map(duration, change),
                line);
    }
}
