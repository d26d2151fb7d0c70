package org.costate.ode.internal.transition;

import org.jspecify.annotations.Nullable;

/** Sees the state at each stop of the grid, in the order of the run or sweep. It may move the context. */
@FunctionalInterface
public interface StopVisitor {
    /** Sees one stop. A run may begin again from stop 0. */
    void visit(int stop, double[] state);

    /**
     * Returns what changes the state once a stop has been seen, as a filter's update does; null for nothing. It is asked
     * again where a sweep repeats a part of the run.
     */
    default @Nullable Transition correction(int stop) {
        return null;
    }

    /** Sees the state after each step of a run. */
    default void passes(double[] state) {}

    /** Learns that the event or the dose of a line of the model acts at an instant. */
    default void acts(double time, int line) {}

    /** Tells whether a run should end early. It is asked before each step. */
    default boolean isDone() {
        return false;
    }
}
