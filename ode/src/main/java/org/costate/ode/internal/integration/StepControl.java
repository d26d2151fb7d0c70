package org.costate.ode.internal.integration;

import java.util.List;
import org.costate.ode.internal.scheme.Stepper;
import org.jspecify.annotations.Nullable;

/** Chooses the length of each step, and the stepper that takes it. */
interface StepControl {
    /** Returns every stepper that may be chosen. */
    List<Stepper> steppers();

    /** Returns the stepper of the last step. */
    Stepper stepper();

    /** Begins a run at this state, with the context at the initial instant. */
    default void start(double[] state) {}

    /**
     * Takes one step that does not pass a limit, and returns where it ended.
     *
     * @throws ModelFailureException if there is no such step
     */
    double advance(double from, double limit, double[] state, double[] next);

    /** Returns what watches over the floors of error control, if there are any. */
    default @Nullable FloorWatch floorWatch() {
        return null;
    }

    /** Returns an action that brings back the present choices, so that a run can be repeated from here. */
    default Runnable checkpoint() {
        return () -> {};
    }
}
