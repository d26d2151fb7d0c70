package org.costate.solvers.internal.program;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.costate.core.ModelFailureException;
import org.costate.core.internal.table.Headers;
import org.costate.core.internal.text.Excerpts;
import org.costate.solvers.Curve;

/**
 * The table that a program gave. A reader of measured data passes over what is odd. This one refuses it, because a program
 * that broke off must not pass for one that finished. Only text before the header and after the last row is passed over.
 */
final class ResultTable {
    /** Fortran writes D for E, and leaves the letter out before an exponent of three digits. */
    private static final Pattern NUMBER =
            Pattern.compile("([-+]?(?:\\d+\\.?\\d*|\\.\\d+))(?:[eEdD]([-+]?\\d+)|([-+]\\d{3}))?");

    private static final Pattern UNITS_OR_DASHES = Pattern.compile("[^\\w\\[(]*+[\\[(].*|[-=+|\\s]+");
    private static final Pattern SEMICOLON = Pattern.compile(";");
    private static final Pattern COMMA = Pattern.compile(",");

    /** A unit in brackets stays with its name. */
    private static final Pattern BLANKS = Pattern.compile("\\s++(?![\\[(])");

    private final String header;
    private final Pattern separator;
    private final List<String> names;
    private final Map<String, Curve> curves = new HashMap<>();
    private final Map<String, String> faults = new HashMap<>();
    private final int size;

    /** A table, and its lines without the text around them. */
    record Found(ResultTable table, String text) {}

    private ResultTable(String header, List<String> rows, List<String> wanted) {
        this.header = header;
        separator = separatorOf(header);
        names = names(header);
        List<List<String>> cells = rows.stream().map(this::cells).toList();
        double[] abscissae = column(cells, 0);
        boolean descends = abscissae[0] > abscissae[abscissae.length - 1];
        for (int i = 1; i < abscissae.length; i++) {
            if (descends ? abscissae[i] > abscissae[i - 1] : abscissae[i] < abscissae[i - 1]) {
                throw new ModelFailureException(
                        "its abscissa " + abscissa() + " turns back at " + Excerpts.quote(rows.get(i))
                                + "; for a cycle, make time or the step's number the first column");
            }
        }
        for (String name : wanted) {
            try {
                curves.put(
                        name,
                        new Curve(name, inOrder(abscissae, descends), inOrder(column(cells, indexOf(name)), descends)));
            } catch (ModelFailureException fault) {
                faults.put(name, String.valueOf(fault.getMessage()));
            }
        }
        size = 2 * abscissae.length * curves.size();
    }

    /**
     * Finds the table with some of these curves in what a program wrote.
     *
     * @throws ModelFailureException if there is none, or it is malformed
     */
    static Found in(String output, List<String> wanted) {
        List<String> lines = output.replace("\uFEFF", "")
                .lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty())
                .toList();
        for (int i = 0; i < lines.size(); i++) {
            String header = lines.get(i).replaceFirst("^[#%]+\\s*", "");
            List<String> rest = lines.subList(i + 1, lines.size());
            if (isHeader(header, rest, wanted)) {
                List<String> rows = rows(rest, separatorOf(header));
                return new Found(new ResultTable(header, rows, wanted), header + "\n" + String.join("\n", rows));
            }
        }
        throw new ModelFailureException("it gave no table; that is a header which names the abscissa and then "
                + String.join(" or ", wanted) + ", and beneath it rows with a number for each name");
    }

    /** A message may name a curve too, but no row of as many cells follows it, at once or after units or dashes. */
    private static boolean isHeader(String line, List<String> rest, List<String> wanted) {
        List<String> names = names(line);
        Pattern separator = separatorOf(line);
        return names.stream().skip(1).anyMatch(name -> wanted.stream().anyMatch(curve -> isSame(name, curve)))
                && rest.stream()
                        .filter(next -> !next.startsWith("#")
                                && !UNITS_OR_DASHES.matcher(next).matches())
                        .findFirst()
                        .filter(row ->
                                isRow(row, separator) && split(row, separator).size() == names.size())
                        .isPresent();
    }

    /** Returns the lines from the first that begins like a row to the last. */
    private static List<String> rows(List<String> lines, Pattern separator) {
        List<String> rest = lines.stream().filter(line -> !line.startsWith("#")).toList();
        int[] found = IntStream.range(0, rest.size())
                .filter(i -> isRow(rest.get(i), separator))
                .toArray();
        return rest.subList(found[0], found[found.length - 1] + 1);
    }

    private static boolean isRow(String line, Pattern separator) {
        return !Double.isNaN(number(split(line, separator).get(0), separator));
    }

    private static Pattern separatorOf(String header) {
        return header.contains(";") ? SEMICOLON : header.contains(",") ? COMMA : BLANKS;
    }

    private static List<String> split(String line, Pattern separator) {
        List<String> cells = new ArrayList<>();
        for (String cell : separator.split(line, -1)) {
            cells.add(cell.replace("\"", "").strip());
        }
        // Some programs end every line with a separator.
        return cells.size() > 1 && cells.get(cells.size() - 1).isEmpty() ? cells.subList(0, cells.size() - 1) : cells;
    }

    private static List<String> names(String header) {
        return split(header, separatorOf(header)).stream()
                .map(Headers::withoutUnit)
                .toList();
    }

    private static boolean isSame(String header, String name) {
        return Headers.folded(header).equals(Headers.folded(name));
    }

    private List<String> cells(String row) {
        List<String> cells = split(row, separator);
        if (cells.size() != names.size()) {
            throw new ModelFailureException("its row " + Excerpts.quote(row) + " does not have the " + names.size()
                    + " cells of the header " + Excerpts.quote(header));
        }
        return cells;
    }

    private int indexOf(String name) {
        boolean exact = names.lastIndexOf(name) > 0;
        int[] found = IntStream.range(1, names.size())
                .filter(i -> exact ? names.get(i).equals(name) : isSame(names.get(i), name))
                .toArray();
        if (found.length != 1) {
            throw new ModelFailureException("its header " + Excerpts.quote(header) + " has "
                    + (found.length == 0 ? "no column " : "more than one column ") + name);
        }
        return found[0];
    }

    private double[] column(List<List<String>> rows, int index) {
        double[] values = new double[rows.size()];
        for (int i = 0; i < values.length; i++) {
            String cell = rows.get(i).get(index);
            values[i] = number(cell, separator);
            if (!Double.isFinite(values[i])) {
                throw new ModelFailureException("row " + (i + 1) + " of its table has " + Excerpts.quote(cell) + " for "
                        + names.get(index) + ", which is no finite number");
            }
        }
        return values;
    }

    /** Returns NaN for what is no number. Between semicolons a comma is a decimal mark. */
    private static double number(String cell, Pattern separator) {
        Matcher parts = NUMBER.matcher(separator.equals(SEMICOLON) ? cell.replace(',', '.') : cell);
        if (!parts.matches()) {
            return Double.NaN;
        }
        String exponent = parts.group(2) != null ? parts.group(2) : parts.group(3);
        return Double.parseDouble(exponent == null ? parts.group(1) : parts.group(1) + "e" + exponent);
    }

    private static double[] inOrder(double[] values, boolean reversed) {
        double[] ordered = new double[values.length];
        Arrays.setAll(ordered, i -> values[reversed ? values.length - 1 - i : i]);
        return ordered;
    }

    /** Returns the name of the first column, without its unit. */
    String abscissa() {
        return names.get(0);
    }

    /** Returns one of the wanted curves. A fault in it counts only now, since not every experiment measures every curve. */
    Curve curve(String name) {
        Curve curve = curves.get(name);
        if (curve == null) {
            throw new ModelFailureException(String.valueOf(faults.get(name)));
        }
        return curve;
    }

    /** Returns how many numbers it holds. */
    int size() {
        return size;
    }
}
