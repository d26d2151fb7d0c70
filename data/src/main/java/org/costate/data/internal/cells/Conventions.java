package org.costate.data.internal.cells;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.costate.core.InputException;
import org.costate.data.ReadOptions;

/** What the columns of one file have in common. */
public final class Conventions {
    /** The separator of a table that comes from a workbook. */
    public static final char WORKBOOK = '\0';

    /** The decimal mark where nothing shows it. */
    static final char UNKNOWN = '?';

    private final String file;
    private final int[] lines;
    private final char separator;
    private final ReadOptions options;
    private final List<Cells> columns;
    private char tableMark;

    public Conventions(String file, int[] lines, char separator, ReadOptions options, List<Cells> columns) {
        this.file = file;
        this.lines = lines;
        this.separator = separator;
        this.options = options;
        this.columns = List.copyOf(columns);
    }

    ReadOptions options() {
        return options;
    }

    char separator() {
        return separator;
    }

    int line(int row) {
        return lines[row];
    }

    String place(int row) {
        return file + ":" + lines[row];
    }

    InputException error(int row, String message) {
        return new InputException(place(row) + ": " + message);
    }

    boolean isMissing(String cell) {
        return CellText.isMissing(cell) || options.missing().contains(cell);
    }

    /** Returns the only decimal mark with which a cell is a number, or {@link #UNKNOWN}. */
    static char markOf(String cell) {
        if (cell.indexOf('.') < 0 && cell.indexOf(',') < 0) {
            return UNKNOWN;
        }
        boolean point = !Double.isNaN(NumberText.parse(CellText.limitOf(cell), '.'));
        boolean comma = !Double.isNaN(NumberText.parse(CellText.limitOf(cell), ','));
        if (point == comma) {
            return UNKNOWN;
        }
        return point ? '.' : ',';
    }

    /** Returns the decimal mark on which all columns that show one agree, or {@link #UNKNOWN}. */
    synchronized char tableMark() {
        if (tableMark == 0) {
            Set<Character> shown = new HashSet<>();
            for (Cells cells : columns) {
                shown.add(firstMark(cells));
            }
            shown.remove(UNKNOWN);
            tableMark = shown.size() == 1 ? shown.iterator().next() : UNKNOWN;
        }
        return tableMark;
    }

    private char firstMark(Cells cells) {
        for (String cell : cells) {
            char mark = isMissing(cell) ? UNKNOWN : markOf(cell);
            if (mark != UNKNOWN) {
                return mark;
            }
        }
        return UNKNOWN;
    }
}
