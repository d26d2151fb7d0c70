package org.costate.solvers.internal.search;

/** Unwinds a step that has taken more sweeps than {@link ScaledObjective#limitSweeps} allows. */
public final class TooManySweepsException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    TooManySweepsException() {
        super(null, null, false, false);
    }
}
