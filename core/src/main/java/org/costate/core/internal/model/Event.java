package org.costate.core.internal.model;

import java.util.function.UnaryOperator;
import org.costate.tape.internal.graph.Tape;

/**
 * Assignments to states, made at given instants or when a condition turns true.
 *
 * @param targets the states that are assigned, each once
 * @param values result k is the new value of state {@code targets[k]}; all are evaluated before any is assigned
 */
public record Event(Trigger trigger, int[] targets, Tape values, int line) {
    Event map(UnaryOperator<Tape> change) {
        return new Event(trigger.map(change), targets, change.apply(values), line);
    }
}
