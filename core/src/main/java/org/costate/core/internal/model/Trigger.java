package org.costate.core.internal.model;

import java.util.function.UnaryOperator;
import org.costate.tape.internal.graph.Tape;
import org.jspecify.annotations.Nullable;

/** What sets an {@link Event} off. Each tape has one result. */
public sealed interface Trigger {
    /** Returns this trigger with each of its tapes changed. */
    Trigger map(UnaryOperator<Tape> change);

    /**
     * Instants that are known before the run. The tapes read parameters, and the signal t for the initial instant.
     *
     * @param period null if the event runs once
     * @param until the last instant at which it may run; null if it is repeated without end
     */
    record At(Tape instant, @Nullable Tape period, @Nullable Tape until) implements Trigger {
        @Override
        public At map(UnaryOperator<Tape> change) {
            return new At(change.apply(instant), Tapes.map(period, change), Tapes.map(until, change));
        }
    }

    /**
     * Each turn of a condition from false to true. The tapes may read all that a rate may.
     *
     * @param waiting how much later the event runs, evaluated at the turn; null for at once. Java keeps the name wait
     * @param priority of the events that are due at one instant, the highest runs first; null for the order written
     * @param initially whether a condition that holds at the initial instant counts as having turned
     * @param cancellable whether the event is dropped if the condition turns false before it has run
     * @param earlyValues whether the right sides are evaluated at the turn, and not when the event runs
     */
    record When(
            Tape condition,
            @Nullable Tape waiting,
            @Nullable Tape priority,
            boolean initially,
            boolean cancellable,
            boolean earlyValues)
            implements Trigger {
        @Override
        public When map(UnaryOperator<Tape> change) {
            return new When(
                    change.apply(condition),
                    Tapes.map(waiting, change),
                    Tapes.map(priority, change),
                    initially,
                    cancellable,
                    earlyValues);
        }
    }
}
