package org.costate.data.internal.cells;

import java.util.Arrays;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.costate.core.internal.table.Censoring;

/** What the text of a single cell is, before anything is known about its column. */
public final class CellText {
    private static final Set<String> MISSING =
            Set.of(".", "na", "nan", "-nan", "n/a", "#n/a", "<na>", "nat", "null", "#nv");
    private static final Set<String> ERRORS =
            Set.of("#N/A", "#NV", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#WERT!", "#VALEUR!");
    private static final String UNCOMPUTED = " (not computed)";

    /** Digits and their marks, an exponent, and a unit such as mg/L, m3 or deg C. */
    private static final Pattern QUANTITY =
            Pattern.compile("([^\\p{L}%‰°℃℉\\p{Sc}]{1,40}+(?:[eE][-+]?\\d{1,3}+)?+)\\h?+"
                    + "([\\p{L}%‰°℃℉\\p{Sc}][\\p{L}%°/·*^²³¹⁻ .]{0,11}+(?:-?[123](?:/\\p{L}{1,3})?)?)");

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
        if (isNumber(cell) || isCensored(cell) || DateText.parse(cell) != null || isUncomputed(cell)) {
            return Content.VALUE;
        }
        int remark = remarkStart(cell);
        return remark < 0 ? Content.TEXT : type(trim(cell.substring(0, remark)));
    }

    /** Returns where a remark begins, as in {@code 16.1 # door open}, or -1. */
    public static int remarkStart(String cell) {
        for (int i = 0; i < cell.length(); i++) {
            char character = cell.charAt(i);
            boolean setOff = i == 0 || cell.charAt(i - 1) == ' ';
            // Alone, #2 is a label and #REF! an error; 1.#INF is C's infinity, and 45 % a percentage.
            boolean afterValue = i > 0 && cell.charAt(0) != '#' && ".#".indexOf(cell.charAt(i - 1)) < 0;
            if ((character == '#' && (afterValue ? !cell.startsWith("##", i) : i == 0 && cell.startsWith("# ")))
                    || (setOff && cell.startsWith("//", i))
                    || (setOff && cell.startsWith("% ", i) && cell.length() - i > "% w/w".length())) {
                return i;
            }
        }
        return -1;
    }

    static String withoutRemark(String cell) {
        int remark = remarkStart(cell);
        return remark < 0 ? cell : trim(cell.substring(0, remark));
    }

    /** Returns the unit of a cell such as {@code 21.5 °C} or {@code 45%}, or an empty text if it is no such cell. */
    public static String unitOf(String cell) {
        if (cell.isEmpty() || Character.isLetter(cell.charAt(0)) || isNumber(cell)) {
            return "";
        }
        if (Character.getType(cell.charAt(0)) == Character.CURRENCY_SYMBOL && isNumber(trim(cell.substring(1)))) {
            return cell.substring(0, 1);
        }
        Matcher quantity = QUANTITY.matcher(withoutRemark(cell));
        return quantity.matches() && isNumber(limitOf(trim(quantity.group(1)))) && DateText.parseLoosely(cell) == null
                ? quantity.group(2)
                : "";
    }

    /** Tells whether any of the cells is a value, with or without a unit. */
    public static boolean anyQuantity(String[] cells) {
        return anyValue(cells)
                || Arrays.stream(cells).anyMatch(cell -> !unitOf(cell).isEmpty());
    }

    /** Returns what stands for a workbook's formula that has no result. It is an error only if its column is used. */
    public static String uncomputed(String formula) {
        return "=" + formula + UNCOMPUTED;
    }

    static boolean isUncomputed(String cell) {
        return cell.startsWith("=") && cell.endsWith(UNCOMPUTED);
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

    public static boolean isNumber(String cell) {
        return !Double.isNaN(NumberText.parse(cell, '.')) || !Double.isNaN(NumberText.parse(cell, ','));
    }

    /** Returns how a cell such as {@code <0.5} or {@code ≥ 100} is censored, whatever follows the sign. */
    static Censoring censoringOf(String cell) {
        char sign = cell.isEmpty() ? ' ' : cell.charAt(0);
        boolean included = sign == '≤' || sign == '≥' || cell.startsWith("=", 1);
        return switch (sign) {
            case '<', '≤', '＜' -> included ? Censoring.AT_MOST : Censoring.BELOW;
            case '>', '≥', '＞' -> included ? Censoring.AT_LEAST : Censoring.ABOVE;
            default -> Censoring.NONE;
        };
    }

    /** Returns a cell without the sign of censoring, if it has one. */
    static String limitOf(String cell) {
        return censoringOf(cell) == Censoring.NONE ? cell : trim(cell.substring(cell.startsWith("=", 1) ? 2 : 1));
    }

    public static boolean isCensored(String cell) {
        return censoringOf(cell) != Censoring.NONE && isNumber(limitOf(cell));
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

    /** Returns a label with each run of digits as one 0, so that s1 and s12 come out alike. */
    public static String shape(String label) {
        StringBuilder shape = new StringBuilder();
        for (int i = 0; i < label.length(); i++) {
            boolean digit = Character.isDigit(label.charAt(i));
            if (!digit || i == 0 || !Character.isDigit(label.charAt(i - 1))) {
                shape.append(digit ? '0' : label.charAt(i));
            }
        }
        return shape.toString();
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
