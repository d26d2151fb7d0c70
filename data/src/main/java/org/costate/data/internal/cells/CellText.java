package org.costate.data.internal.cells;

import java.util.Locale;
import java.util.Set;

/** What the text of a single cell is, before anything is known about its column. */
public final class CellText {
    private static final Set<String> MISSING = Set.of("na", "nan", "-nan", "n/a", "#n/a", "<na>", "nat", "null", "#nv");
    private static final Set<String> ERRORS =
            Set.of("#N/A", "#NV", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#WERT!", "#VALEUR!");

    /** What a cell holds. */
    public enum Content {
        MISSING,
        /** A number, a date or a time. */
        VALUE,
        TEXT
    }

    private CellText() {}

    public static Content type(String cell) {
        if (isMissing(cell)) {
            return Content.MISSING;
        }
        return isNumber(cell) || DateText.parse(cell) != null ? Content.VALUE : Content.TEXT;
    }

    /** Tells whether any of the cells is a number, a date or a time. */
    public static boolean anyValue(String[] cells) {
        for (String cell : cells) {
            if (type(cell) == Content.VALUE) {
                return true;
            }
        }
        return false;
    }

    static boolean isNumber(String cell) {
        return !Double.isNaN(NumberText.parse(cell, '.')) || !Double.isNaN(NumberText.parse(cell, ','));
    }

    static boolean isMissing(String cell) {
        return cell.isEmpty()
                || (cell.length() <= 4
                        && !Character.isDigit(cell.charAt(cell.length() - 1))
                        && MISSING.contains(cell.toLowerCase(Locale.ROOT)));
    }

    /** Tells whether a cell is what a spreadsheet shows for a failed formula, or for a number too wide for it. */
    public static boolean isSpreadsheetError(String cell) {
        return ERRORS.contains(cell)
                || (cell.startsWith("#####") && cell.replace("#", "").isEmpty());
    }

    /** Removes blanks of all kinds from both ends, and the padding that old programs put at a file's end. */
    public static String trim(String cell) {
        int start = 0;
        int end = cell.length();
        while (start < end && isPadding(cell.charAt(start))) {
            start++;
        }
        while (start < end && isPadding(cell.charAt(end - 1))) {
            end--;
        }
        return cell.substring(start, end);
    }

    private static boolean isPadding(char character) {
        return character <= ' '
                || (character >= '\u00A0'
                        && (Character.isSpaceChar(character) || Character.getType(character) == Character.FORMAT));
    }

    /** Returns a header with each run of blanks and line breaks as one space. */
    public static String oneLine(String cell) {
        StringBuilder line = new StringBuilder();
        for (int i = 0; i < cell.length(); i++) {
            if (!isPadding(cell.charAt(i))) {
                line.append(cell.charAt(i));
            } else if (i > 0 && !isPadding(cell.charAt(i - 1))) {
                line.append(' ');
            }
        }
        return line.toString();
    }
}
