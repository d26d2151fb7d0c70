package org.costate.ode.internal.transition;

import org.costate.ode.internal.dynamics.Tracked;

/**
 * What an adjoint sweep carries backward: the derivatives of the cost.
 *
 * @param costate those for the state
 * @param gradient those for the coordinates of the context
 * @param registers those for the {@link Tracked} numbers
 */
public record AdjointSweep(double[] costate, double[] gradient, double[] registers, StopVisitor visitor) {
    /** Adds to the adjoint of a tracked number, if it varies. */
    public void add(int register, double derivative) {
        if (register != Tracked.NONE) {
            registers[register] += derivative;
        }
    }
}
