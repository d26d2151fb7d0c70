package org.costate.exchange.internal.petab;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import org.costate.core.InputException;
import org.costate.core.internal.text.Excerpts;
import org.costate.core.internal.text.Spelling;
import org.costate.exchange.internal.math.Origin;

/** A row of a table, which knows its place for errors. */
record TsvRow(String file, int line, Map<String, Integer> columns, List<String> cells) {
    static final Pattern NUMBER = Pattern.compile("(\\d++\\.?+\\d*+|\\.\\d++)([eE][-+]?\\d++)?");
    static final Pattern IDENTIFIER = Pattern.compile("[A-Za-z_]\\w{0,399}+");

    /** Returns a cell as it stands. It is empty if the table lacks the column. */
    String raw(String column) {
        int index = columns.getOrDefault(column, cells.size());
        return index < cells.size() ? cells.get(index) : "";
    }

    /** Returns a cell, which is also empty if it says NaN: that is how pandas writes an empty one. */
    String text(String column) {
        String cell = raw(column);
        return cell.equalsIgnoreCase("nan") ? "" : cell;
    }

    String required(String column) {
        String cell = text(column);
        if (cell.isEmpty()) {
            throw error(column + " has no value; fill it in");
        }
        return cell;
    }

    String id(String column) {
        if (!IDENTIFIER.matcher(required(column)).matches()) {
            throw error(column + " is " + Excerpts.quote(text(column))
                    + ", which is no id; use at most 400 letters, digits and underscores, with no digit first");
        }
        return text(column);
    }

    /** Returns the parts of a cell that semicolons separate. */
    List<String> list(String column) {
        return text(column).isEmpty()
                ? List.of()
                : Arrays.stream(text(column).split(";", -1)).map(String::strip).toList();
    }

    /** Returns a cell's number, which may be infinite. */
    double number(String column) {
        return number(column, required(column));
    }

    /** Returns the number in a part of a cell. */
    double number(String column, String part) {
        return parse(part)
                .orElseThrow(() -> error(
                        column + " has " + Excerpts.quote(part) + ", which is no number; write it like 2.5 or 1e-3"));
    }

    double finite(String column) {
        double value = number(column);
        if (Double.isInfinite(value)) {
            throw error(column + " is infinite; give a finite number");
        }
        return value;
    }

    /** Returns one of some words, or the first of them for an empty cell. */
    String choice(String column, String... words) {
        if (!text(column).isEmpty() && !List.of(words).contains(text(column))) {
            throw error(column + " is " + Excerpts.quote(text(column)) + "; use one of " + String.join(", ", words));
        }
        return text(column).isEmpty() ? words[0] : text(column);
    }

    static OptionalDouble parse(String text) {
        String size = text.startsWith("-") || text.startsWith("+") ? text.substring(1) : text;
        if (size.equalsIgnoreCase("inf")) {
            return OptionalDouble.of(text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY);
        }
        // Java would also take NaN, hexadecimal digits, and a closing d or f. A pattern is too slow for a long table.
        for (int i = 0; i < size.length(); i++) {
            char next = size.charAt(i);
            if ((next < '0' || next > '9') && ".eE+-".indexOf(next) < 0) {
                return OptionalDouble.empty();
            }
        }
        try {
            return OptionalDouble.of(Double.parseDouble(text));
        } catch (NumberFormatException noNumber) {
            return OptionalDouble.empty();
        }
    }

    String place() {
        return file + ":" + line;
    }

    Origin origin() {
        return new Origin(place());
    }

    InputException error(String message) {
        return new InputException(place() + ": " + message);
    }

    /** Returns the error for an id that is not defined where it should be. */
    InputException unknown(String id, String where, Collection<String> known) {
        return error(Excerpts.quote(id) + " is not in " + where + "; "
                + Spelling.nearest(id, known)
                        .map(near -> "did you mean " + near + "?")
                        .orElse("add it there, or correct it here"));
    }

    InputException repeated(String id, TsvRow earlier) {
        return error(id + " is also given at " + earlier.place() + "; keep one");
    }
}
