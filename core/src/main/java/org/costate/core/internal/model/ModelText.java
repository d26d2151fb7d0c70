package org.costate.core.internal.model;

import org.costate.core.InputException;

/**
 * The text that a model was compiled from, for messages and reports.
 *
 * @param name the file as the user named it
 */
public record ModelText(String name, String text) {
    private static final int LONGEST_QUOTE = 100;

    /** Returns {@code file:line}. */
    public String place(int line) {
        return line > 0 ? name + ":" + line : name;
    }

    /** Returns a line without its comment, shortened if it is long. */
    public String quote(int line) {
        String whole = text.lines().skip(Math.max(0, line - 1)).findFirst().orElse("");
        String code = whole.replaceFirst("#.*", "").strip();
        return code.length() <= LONGEST_QUOTE ? code : code.substring(0, LONGEST_QUOTE) + "...";
    }

    public InputException error(int line, String message) {
        return new InputException(place(line) + ": " + message);
    }

    /** Returns the error for a line, with the failure behind it. */
    public InputException error(int line, String message, Throwable cause) {
        return new InputException(place(line) + ": " + message, cause);
    }
}
