package org.costate.exchange.internal.math;

/** A mistake in a formula, found by code that does not know where the formula stands. {@link Origin#placing} adds that. */
public final class UnplacedException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public UnplacedException(String message) {
        super(message);
    }
}
