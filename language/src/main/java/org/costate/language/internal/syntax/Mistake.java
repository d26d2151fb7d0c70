package org.costate.language.internal.syntax;

import org.jspecify.annotations.Nullable;

/** Abandons the statement that holds a mistake, so that the next one can be checked. */
public final class Mistake extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final int line;
    private final int column;

    public Mistake(Token at, String message) {
        this(at.line(), at.column(), message, null);
    }

    /** Places a refusal that knows no line. */
    public Mistake(Token at, RuntimeException cause) {
        this(at.line(), at.column(), String.valueOf(cause.getMessage()), cause);
    }

    private Mistake(int line, int column, String message, @Nullable Throwable cause) {
        super(message, cause, false, false);
        this.line = line;
        this.column = column;
    }

    /** Returns a mistake that only follows from another, and is not shown. */
    public static Mistake consequence() {
        return new Mistake(0, 0, "", null);
    }

    public boolean isConsequence() {
        return line == 0;
    }

    int line() {
        return line;
    }

    int column() {
        return column;
    }
}
