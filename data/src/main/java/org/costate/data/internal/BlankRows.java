package org.costate.data.internal;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.costate.data.internal.cells.CellText;
import org.costate.data.internal.cells.DateText;
import org.jspecify.annotations.Nullable;

/** Rows whose cells runs of blanks separate. */
final class BlankRows implements RowSource {
    /** Which single blanks stand inside a cell. Those before a unit in brackets always do. */
    enum Joining {
        NONE,
        /** Those between a date and its time. */
        DATES,
        ALL
    }

    private final BufferedReader text;
    private final Joining joining;
    private final ReadRequest request;
    private int line;

    BlankRows(Reader text, Joining joining, ReadRequest request) {
        this.text = new BufferedReader(text);
        this.joining = joining;
        this.request = request;
    }

    @Override
    public @Nullable Row next() throws IOException {
        String content = text.readLine();
        if (content == null) {
            return null;
        }
        line++;
        List<String> cells = new ArrayList<>();
        int[] spans = new int[16];
        for (int start = skipBlanks(content, 0); start < content.length(); ) {
            int end = cellEnd(content, start, cells.isEmpty());
            String cell = content.substring(start, end);
            if (!cells.isEmpty() && beginsRemark(cell)) {
                break;
            }
            if (cells.size() == request.limits().columns()) {
                throw request.limits().tooManyColumns(request.file(), line);
            }
            spans = 2 * cells.size() < spans.length ? spans : Arrays.copyOf(spans, 2 * spans.length);
            spans[2 * cells.size()] = start;
            spans[2 * cells.size() + 1] = end;
            cells.add(CellText.trim(unquoted(cell)));
            start = skipBlanks(content, end);
        }
        boolean quoted = !cells.isEmpty() && content.charAt(spans[0]) == '"';
        // Positions mean nothing where tabs of unknown width pad the line.
        int known = content.indexOf('\t') < 0 ? 2 * cells.size() : 0;
        return Row.of(line, cells.toArray(new String[0]), quoted, Arrays.copyOf(spans, known), request);
    }

    private boolean beginsRemark(String cell) {
        boolean allowed = request.options()
                .commentMarks()
                .map(marks -> marks.contains("#"))
                .orElse(true);
        return allowed && (cell.startsWith("#") || cell.equals("//")) && !CellText.isSpreadsheetError(cell);
    }

    private static String unquoted(String cell) {
        boolean quoted = cell.length() > 1 && cell.startsWith("\"") && cell.endsWith("\"");
        return quoted ? cell.substring(1, cell.length() - 1) : cell;
    }

    private int cellEnd(String content, int start, boolean first) {
        int end = wordEnd(content, start);
        boolean mark = first && "#%/".indexOf(content.charAt(start)) >= 0 && end - start <= 2;
        while (!mark && end + 1 < content.length() && content.charAt(end) == ' ' && !isBlank(content.charAt(end + 1))) {
            int further = wordEnd(content, end + 1);
            boolean unit = isBracket(content.charAt(end + 1)) && !isBracket(content.charAt(start));
            if (!unit && joining != Joining.ALL && !continuesDate(content, start, end, further)) {
                break;
            }
            end = further;
        }
        return end;
    }

    private boolean continuesDate(String content, int start, int end, int further) {
        boolean clock = further - end > 3 && (content.charAt(end + 2) == ':' || content.charAt(end + 3) == ':');
        boolean word = further - end <= 5
                && Character.isLetter(content.charAt(end + 1))
                && content.lastIndexOf(':', end) > start;
        return (clock ? joining == Joining.DATES : word)
                && further - start < DateText.LONGEST
                && DateText.parse(content.substring(start, further)) != null;
    }

    private static int wordEnd(String content, int start) {
        int end = start;
        if (content.charAt(start) == '"') {
            int closing = content.indexOf('"', start + 1);
            boolean dittoMarks = closing > 0 && standsAlone(content, start) && standsAlone(content, closing);
            end = dittoMarks ? start : Math.max(start, closing);
        }
        // A unit such as (deg C) is one word.
        int close = "([".indexOf(content.charAt(start));
        for (int i = start; close >= 0 && end == start && i < Math.min(content.length(), start + 24); i++) {
            end = content.charAt(i) == ")]".charAt(close) ? i : end;
        }
        while (end < content.length() && !isBlank(content.charAt(end))) {
            end++;
        }
        return end;
    }

    private static boolean standsAlone(String content, int index) {
        return (index == 0 || isBlank(content.charAt(index - 1)))
                && (index + 1 == content.length() || isBlank(content.charAt(index + 1)));
    }

    private static int skipBlanks(String content, int start) {
        int next = start;
        while (next < content.length() && isBlank(content.charAt(next))) {
            next++;
        }
        return next;
    }

    private static boolean isBracket(char character) {
        return character == '(' || character == '[';
    }

    private static boolean isBlank(char character) {
        return character == ' ' || character == '\t';
    }

    /**
     * Puts the cells of a row with holes under those of a full one.
     *
     * @return null unless the full row is padded into columns, and each cell stands under exactly one of them
     */
    static String @Nullable [] align(Row row, Row full) {
        int[] own = row.spans();
        int[] above = full.spans();
        if (own == null || above == null || own.length == 0 || !isPadded(above)) {
            return null;
        }
        String[] cells = new String[above.length / 2];
        Arrays.fill(cells, "");
        int column = 0;
        for (int cell = 0; 2 * cell < own.length; cell++, column++) {
            while (column < cells.length && above[2 * column + 1] <= own[2 * cell]) {
                column++;
            }
            int end = own[2 * cell + 1];
            if (column == cells.length
                    || above[2 * column] >= end
                    || (column + 1 < cells.length && above[2 * column + 2] < end)) {
                return null;
            }
            cells[column] = row.cell(cell);
        }
        return cells;
    }

    private static boolean isPadded(int[] spans) {
        for (int i = 2; i < spans.length; i += 2) {
            if (spans[i] - spans[i - 1] > 1) {
                return true;
            }
        }
        return false;
    }
}
