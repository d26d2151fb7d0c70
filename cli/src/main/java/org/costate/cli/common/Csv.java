package org.costate.cli.common;

import java.util.List;
import org.costate.core.internal.text.Numbers;

/** Writes CSV in which a user's text stays text. */
public final class Csv {
    private Csv() {}

    /** Returns a cell of text. One that a spreadsheet would run as a formula gets a leading apostrophe. */
    public static String text(String text) {
        String stripped = text.stripLeading();
        boolean runs = !stripped.isEmpty() && "=+-@".indexOf(stripped.charAt(0)) >= 0;
        String safe = runs || text.startsWith("\t") || text.startsWith("\r") ? "'" + text : text;
        return safe.chars().anyMatch(character -> ",;\"\t\r\n".indexOf(character) >= 0)
                ? '"' + safe.replace("\"", "\"\"") + '"'
                : safe;
    }

    /** Returns a cell with all the digits of a number, or an empty one for NaN. */
    public static String number(double value) {
        return Double.isNaN(value) ? "" : Numbers.exact(value);
    }

    /** Returns a line of cells made by the methods above, with its line break. */
    public static String line(List<String> cells) {
        return String.join(",", cells) + "\n";
    }
}
