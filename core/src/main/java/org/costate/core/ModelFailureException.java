package org.costate.core;

/**
 * The model cannot be evaluated at some parameter values: a formula is undefined, or the solution blows up. Solvers
 * take this as a rejected point. The message says which formula gave what, and at which time.
 */
public final class ModelFailureException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** Creates the exception. It has no stack trace, because a search may reject thousands of points. */
    public ModelFailureException(String message) {
        super(message, null, false, false);
    }
}
