package org.costate.data.internal;

import org.costate.data.internal.cells.CellText;
import org.jspecify.annotations.Nullable;

/**
 * The cells of one row, without blanks around them.
 *
 * @param line where the row begins
 * @param quoted whether the first cell stood in quotes
 * @param spans null unless blanks separate the cells: then where each begins and ends on the line
 */
record Row(int line, String[] cells, boolean quoted, int @Nullable [] spans) {
    /** Returns a cell, which is empty past the row's end. */
    String cell(int column) {
        return column < cells.length ? cells[column] : "";
    }

    /** Returns the number of cells up to the last that is not empty. */
    int length() {
        int length = cells.length;
        while (length > 0 && cells[length - 1].isEmpty()) {
            length--;
        }
        return length;
    }

    /** Returns the first cell that is not empty. */
    String first() {
        for (String cell : cells) {
            if (!cell.isEmpty()) {
                return cell;
            }
        }
        return "";
    }

    int filled() {
        int filled = 0;
        for (String cell : cells) {
            filled += cell.isEmpty() ? 0 : 1;
        }
        return filled;
    }

    /** Tells whether the row has no letter and no digit, as an empty row or a rule of dashes. */
    boolean isBlank() {
        for (String cell : cells) {
            for (int i = 0; i < cell.length(); i++) {
                if (Character.isLetterOrDigit(cell.codePointAt(i))) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Returns how many characters of the first cell mark the row as a comment, or 0. */
    int commentMark() {
        String first = cell(0);
        if (first.startsWith("//")) {
            return 2;
        }
        boolean marked = first.startsWith("#") || first.startsWith("%");
        return marked && !quoted && !CellText.isSpreadsheetError(first) ? 1 : 0;
    }
}
