package org.costate.data.internal;

import java.util.Arrays;
import java.util.List;
import org.costate.data.internal.cells.CellText;
import org.jspecify.annotations.Nullable;

/**
 * The cells of one row, without blanks around them.
 *
 * @param line where the row begins
 * @param quoted whether the first cell stood in quotes
 * @param spans null unless blanks separate the cells: then where each begins and ends on the line
 * @param commentMark how many characters of the first cell mark the row as a comment, or 0
 */
record Row(int line, String[] cells, boolean quoted, int @Nullable [] spans, int commentMark) {
    private static final List<String> USUAL_MARKS = List.of("#", "%", "//");

    /** Returns a row that is a comment if it begins like one. */
    static Row of(int line, String[] cells, boolean quoted, int @Nullable [] spans, ReadRequest request) {
        String first = cells.length == 0 || quoted ? "" : cells[0];
        for (String mark : request.options().commentMarks().orElse(USUAL_MARKS)) {
            if (first.startsWith(mark) && !CellText.isSpreadsheetError(first)) {
                return new Row(line, cells, quoted, spans, mark.length());
            }
        }
        return new Row(line, cells, quoted, spans, 0);
    }

    /** Returns the row with other cells, as one that is no comment. */
    Row with(String[] newCells) {
        return new Row(line, newCells, quoted, spans, 0);
    }

    boolean isComment() {
        return commentMark > 0;
    }

    /** Tells whether this is a comment that has values after its first cell, as a row of data would. */
    boolean isCommentWithValues() {
        return isComment() && CellText.anyValue(Arrays.copyOfRange(cells, 1, cells.length));
    }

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
}
