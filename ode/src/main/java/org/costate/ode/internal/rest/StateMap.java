package org.costate.ode.internal.rest;

import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Directions;

/** A run seen as a map from its first state to its last. The derivatives are those of the last run. */
public interface StateMap {
    Context context();

    /** Returns the last state, in a new array. */
    double[] run(double[] first);

    /** Returns the largest size that each state had in the last run. */
    double[] peaks();

    /** Carries a block of tangents from the first state to the last, in place. */
    void tangent(Directions directions, double[] block);

    /** Carries the adjoint from the last state to the first, in place, and adds the run's part of the gradient. */
    void adjoint(double[] costate, double[] gradient);
}
