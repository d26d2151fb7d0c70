package org.costate.ode.internal.scheme;

import org.costate.core.Scheme;
import org.costate.ode.internal.dynamics.Directions;
import org.costate.ode.internal.dynamics.Fault;
import org.jspecify.annotations.Nullable;

/**
 * Takes one step of one scheme, within the current interval of its context. The derivatives are those of the step that
 * was last taken or restored, with its two ends held fixed. A step may have no length.
 */
public interface Stepper {
    Scheme scheme();

    /** Takes a step, and tells whether it gave finite numbers. */
    boolean step(double from, double to, double[] state, double[] next);

    /** Returns why the last step failed, if a formula is to blame. */
    @Nullable
    Fault fault();

    /** Returns and forgets an infinite slope that its tangents met, other than in the rates. */
    default @Nullable Fault takeInfiniteSlope() {
        return null;
    }

    /** Returns how many numbers {@link #save} writes. */
    int recordLength();

    /** Writes what the derivatives of the last step need. */
    void save(double[] store, int offset);

    void restore(double from, double to, double[] store, int offset);

    /** Carries a block of tangents from the start of the step to its end, in place. */
    void tangent(double[] block, Directions directions);

    /** Carries the adjoint from the end of the step to its start, in place, and adds the step's part of the gradient. */
    void adjoint(double[] costate, double[] gradient);

    /** Writes the derivative of the result of the step, taken or restored, as its two ends move at these speeds. */
    void shift(double fromSpeed, double toSpeed, double[] result);

    /** Writes the slope of its dense output at an instant of the step just taken, and tells whether it has any. */
    default boolean slopeAt(double time, double[] slope) {
        return false;
    }

    /** Tells whether the last step was more than dense output from one taken before. */
    default boolean hasStepped() {
        return true;
    }

    /** Tells whether {@link #shift} can move the start. If not, a step is given a fixed one. */
    default boolean movesItsStart() {
        return true;
    }

    /** Forgets what was kept for the tangents or the adjoint of an earlier sweep. */
    default void beginSweep() {}

    /** Adds what the steps of an adjoint sweep have gathered. */
    default void finishAdjoint(double[] gradient) {}
}
