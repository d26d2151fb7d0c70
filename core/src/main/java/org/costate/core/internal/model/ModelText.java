package org.costate.core.internal.model;

import java.util.List;
import org.costate.core.InputException;
import org.costate.core.Warning;

/**
 * The text that a model was compiled from, for messages and reports. A text that was translated from another file
 * says in its comments where each line comes from, so that this is still known wherever the text is sent or saved.
 *
 * @param name the file as the user named it
 */
public record ModelText(String name, String text) {
    /** Begins a comment at the end of a line, which gives the place that messages name for it. */
    public static final String ORIGIN = "#@from ";

    /** Begins a line that holds the code and the message of a warning about the translation. */
    public static final String WARNING = "#@warning ";

    private static final int LONGEST_QUOTE = 100;

    /** Returns {@code file:line}, or the place that the line was translated from. */
    public String place(int line) {
        if (line <= 0) {
            return name;
        }
        String whole = whole(line);
        int origin = whole.indexOf(ORIGIN);
        return origin < 0 ? name + ":" + line : whole.substring(origin + ORIGIN.length());
    }

    /** Returns the warnings of the translation that made this text. */
    public List<Warning> warnings() {
        return text.lines()
                .filter(line -> line.startsWith(WARNING))
                .map(line -> line.substring(WARNING.length()).split(" ", 2))
                .map(words -> new Warning(words[0], words[words.length - 1]))
                .toList();
    }

    private String whole(int line) {
        return text.lines().skip(Math.max(0, line - 1)).findFirst().orElse("");
    }

    /** Returns a line without its comment, shortened if it is long. */
    public String quote(int line) {
        String code = whole(line).replaceFirst("#.*", "").strip();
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
