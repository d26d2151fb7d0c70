package org.costate.language.internal.syntax;

/**
 * A word, number or symbol of the model text.
 *
 * @param text as it is meant, with typographic characters replaced
 * @param line from 1
 * @param column from 0, in chars
 */
public record Token(Kind kind, String text, int line, int column) {
    /** The classes of tokens. */
    public enum Kind {
        NAME,
        NUMBER,
        SYMBOL,
        /** A character that the language does not have. */
        STRAY,
        END
    }

    /** Tells whether this is the given symbol or word. */
    public boolean is(String expected) {
        return text.equals(expected);
    }

    String describe() {
        return kind == Kind.END ? "the end of the line" : "`" + text + "`";
    }
}
