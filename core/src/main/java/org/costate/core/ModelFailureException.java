package org.costate.core;

import org.jspecify.annotations.Nullable;

/**
 * The model cannot be evaluated at some parameter values: a formula is undefined, or the solution blows up. Solvers
 * take this as a rejected point. The message says which formula gave what, and at which time.
 */
public final class ModelFailureException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** Creates the exception. It has no stack trace, because a search may reject thousands of points. */
    public ModelFailureException(String message) {
        this(message, null);
    }

    /** Creates the exception from a message and the failure behind it. It has no stack trace of its own. */
    public ModelFailureException(String message, @Nullable Throwable cause) {
        super(message, cause, false, false);
    }
}
