package org.costate.core;

/** A mistake in a model, a data file or an option. The message names the place, what was found and what to do. */
public final class InputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** Creates the exception from a message for the user. */
    public InputException(String message) {
        super(message);
    }

    /** Creates the exception from a message for the user and the failure behind it. */
    public InputException(String message, Throwable cause) {
        super(message, cause);
    }
}
