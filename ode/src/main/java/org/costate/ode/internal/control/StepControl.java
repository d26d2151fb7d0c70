package org.costate.ode.internal.control;

import java.util.List;
import org.costate.ode.internal.scheme.Stepper;

/**
 * Chooses the length of each step, and the stepper that takes it. A run may show that error control was too lax. The
 * control then tightens it and rejects the run, which must be repeated from {@link #start}.
 */
public interface StepControl {
    /** Returns every stepper that may be chosen.  */
    List<Stepper> steppers();

    /** Returns the stepper of the last step. */
    Stepper stepper();

    /** Forgets what rejected runs have taught. Call it when the parameters change, so that a result depends on them alone. */
    default void forget() {}

    /** Begins or repeats a run at this state, with the context at the initial instant. */
    default void start(double[] state) {}

    /**
     * Takes one step that does not pass a limit, and returns where it ended.
     *
     * @throws org.costate.core.ModelFailureException if there is no such step
     */
    double advance(double from, double limit, double[] state, double[] next);

    /** Goes on from a state that an event or a dose has changed, with the context at that instant. */
    default void jumped(double time, double[] state) {}

    /** Sees the state after a step, and tells whether the run must be repeated. A replay from a checkpoint need not ask. */
    default boolean rejectsStep(double time, double[] state) {
        return false;
    }

    /** Tells whether a run that has reached its end must be repeated. */
    default boolean rejectsRun() {
        return false;
    }

    /** Returns an action that brings back the present choices, so that a run can be repeated from here. */
    default Runnable checkpoint() {
        return () -> {};
    }
}
