package org.costate.data.internal;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import org.costate.core.internal.table.Headers;
import org.costate.data.internal.cells.CellText;

/** Tells a row of names from the titles above it and the units below it. */
final class HeaderRows {
    private static final Set<String> UNITS = Set.of(
            "-", "s", "sec", "ms", "min", "h", "hr", "d", "m", "mm", "cm", "km", "g", "kg", "mg", "mol", "mM", "mL",
            "K", "C", "degC", "W", "kW", "kWh", "J", "kJ", "mV", "mA", "Pa", "kPa", "hPa", "bar", "ppm", "Hz", "rad",
            "V", "unit", "units", "Unit", "Units", "seconds", "minutes", "hours", "days");

    private HeaderRows() {}

    /** Tells whether a row of text describes the columns that the row of text above it names. */
    static boolean describes(Row row, Row above) {
        if (above.filled() < row.filled() || row.line() - above.line() > 2 || isTitle(above, row)) {
            return false;
        }
        if (namesTime(row) || namesTime(above)) {
            return timeRank(above) < timeRank(row) || (timeRank(above) == timeRank(row) && looksLikeUnits(row));
        }
        return looksLikeUnits(row) || above.filled() > row.filled();
    }

    private static boolean isTitle(Row above, Row row) {
        return above.cell(0).endsWith(":") || (above.length() > row.cells().length + 1 && row.spans() != null);
    }

    static boolean namesTime(Row row) {
        return timeRank(row) < Headers.NO_TIME;
    }

    private static int timeRank(Row row) {
        int best = Headers.NO_TIME;
        for (String cell : row.cells()) {
            best = Math.min(best, Headers.timeRank(cell));
        }
        return best;
    }

    static boolean isUnit(String cell) {
        boolean symbolic = Headers.withoutUnit(cell).chars().anyMatch(mark -> "([/%°²³µ".indexOf(mark) >= 0);
        return UNITS.contains(cell) || (symbolic && cell.length() < 12 && CellText.type(cell) == CellText.Content.TEXT);
    }

    private static boolean looksLikeUnits(Row row) {
        Set<String> seen = new HashSet<>();
        for (String cell : row.cells()) {
            if (!cell.isEmpty() && (!seen.add(cell) || isUnit(cell))) {
                return true;
            }
        }
        return false;
    }

    /** Returns a comment as the row of names that it may be, as numpy and gnuplot write it. */
    static Row uncommented(Row comment) {
        String[] cells = comment.cells().clone();
        cells[0] = cells[0].substring(comment.commentMark()).replaceFirst("^[#% ]+", "");
        boolean alone = cells[0].isEmpty() && comment.spans() != null;
        return new Row(
                comment.line(), alone ? Arrays.copyOfRange(cells, 1, cells.length) : cells, true, comment.spans(), 0);
    }

    /** Returns a name followed by its unit in brackets. */
    static String withUnit(String name, String unit) {
        boolean bracketed = unit.startsWith("(") || unit.startsWith("[");
        String joined = name + (bracketed ? " " + unit : " [" + unit + "]");
        // What would not come off again, such as [1], must not change the name.
        boolean removable = Headers.withoutUnit(joined).equals(Headers.withoutUnit(name));
        return name.isEmpty() || unit.isEmpty() || unit.equals(name) || !removable ? name : joined;
    }
}
