package org.costate.core.internal.model;

import java.util.function.UnaryOperator;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/**
 * A signal that holds an earlier value of a state, an input or an unknown function.
 *
 * @param port {@link Port#STATE} for a state, else {@link Port#SIGNAL}
 * @param index the element of that port
 * @param lag one result, from parameters and t: how much earlier
 */
public record Delay(Port port, int index, Tape lag, int line) {
    Delay map(UnaryOperator<Tape> change) {
        return new Delay(port, index, change.apply(lag), line);
    }
}
