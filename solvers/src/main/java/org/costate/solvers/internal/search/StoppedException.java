package org.costate.solvers.internal.search;

/** Unwinds a method whose run was cancelled or timed out. The run keeps the best point. */
public final class StoppedException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public StoppedException() {
        super(null, null, false, false);
    }
}
