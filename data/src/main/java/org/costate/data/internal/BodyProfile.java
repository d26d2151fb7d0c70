package org.costate.data.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.costate.data.internal.cells.CellText;
import org.costate.data.internal.cells.CellText.Content;

/** What the rows of a table's body look like, as seen at the end of a sample. */
final class BodyProfile {
    private static final int TAIL = 24;

    private final List<Row> rows;
    private final Content[][] types;
    private final int width;
    private final boolean[] holdsValues;
    private int valueColumns;
    private int firstValueColumn = -1;

    BodyProfile(List<Row> rows, List<String> missing) {
        this.rows = rows;
        types = new Content[rows.size()][];
        Arrays.setAll(types, row -> types(row, missing));
        List<Integer> tail = new ArrayList<>();
        for (int row = bodyEnd() - 1; row >= 0 && tail.size() < TAIL; row--) {
            if (hasValue(row)) {
                tail.add(row);
            }
        }
        width = usualWidth(tail);
        holdsValues = new boolean[width];
        for (int column = 0; column < width; column++) {
            holdsValues[column] = mostlyValues(tail, column);
            valueColumns += holdsValues[column] ? 1 : 0;
            firstValueColumn = firstValueColumn < 0 && holdsValues[column] ? column : firstValueColumn;
        }
    }

    private Content[] types(int index, List<String> missing) {
        Row row = rows.get(index);
        Content[] found = new Content[row.isComment() ? 0 : row.cells().length];
        for (int column = 0; column < found.length; column++) {
            Content type = CellText.type(row.cell(column));
            if (type == Content.TEXT && missing.contains(row.cell(column))) {
                type = Content.MISSING;
            }
            found[column] = type == Content.TEXT && repeatsUnit(index, column) ? Content.VALUE : type;
        }
        // Among the names in a file's first row, <5 is the name of a group.
        if (index == 0
                && Arrays.asList(found).contains(Content.TEXT)
                && Arrays.stream(row.cells()).noneMatch(CellText::isNumber)) {
            Arrays.setAll(found, column -> CellText.isCensored(row.cell(column)) ? Content.TEXT : found[column]);
        }
        return found;
    }

    /** Alone, 10 mM is as likely a header as a value. */
    private boolean repeatsUnit(int row, int column) {
        String unit = CellText.unitOf(rows.get(row).cell(column));
        for (int other = Math.max(0, row - 2); !unit.isEmpty() && other <= row + 2 && other < rows.size(); other++) {
            if (other != row && unit.equals(CellText.unitOf(rows.get(other).cell(column)))) {
                return true;
            }
        }
        return false;
    }

    /**
     * Returns where the rows end that show what the body is like. A short table may have a footer or a summary as long
     * as itself: rows that begin with a word, below a header and a run of rows that begin with a value.
     */
    private int bodyEnd() {
        int end = rows.size();
        while (end > 0 && !beginsWithValue(end - 1)) {
            end--;
        }
        int start = end;
        while (start > 0 && beginsWithValue(start - 1) && types[start - 1].length == types[end - 1].length) {
            start--;
        }
        boolean table = end - start >= 2 && start > 0 && types[start - 1].length == types[start].length;
        return table && rows.get(end - 1).filled() > 1 ? end : rows.size();
    }

    private boolean beginsWithValue(int row) {
        return type(row, 0) == Content.VALUE;
    }

    private boolean hasValue(int row) {
        return Arrays.asList(types[row]).contains(Content.VALUE);
    }

    /** Rows weigh by their share of values, so that a sentence with a number in it counts for little. */
    private int usualWidth(List<Integer> tail) {
        Map<Integer, Double> weights = new TreeMap<>();
        for (int row : tail) {
            double values = Collections.frequency(Arrays.asList(types[row]), Content.VALUE);
            double texts = Collections.frequency(Arrays.asList(types[row]), Content.TEXT);
            weights.merge(types[row].length, values * values / (values + texts), Double::sum);
        }
        int usual = weights.isEmpty()
                ? 0
                : Collections.max(weights.entrySet(), Map.Entry.comparingByValue())
                        .getKey();
        // Among blanks a hole shortens its row, so full rows may be few; a row of as many names vouches for them.
        for (int row : tail) {
            List<Content> cells = Arrays.asList(types[row]);
            boolean full = rows.get(row).spans() != null && cells.size() > usual && !cells.contains(Content.TEXT);
            usual = full && hasNames(cells.size()) ? cells.size() : usual;
        }
        return usual;
    }

    private boolean hasNames(int count) {
        return Arrays.stream(types)
                .anyMatch(row -> row.length == count && !Arrays.asList(row).contains(Content.VALUE));
    }

    private boolean mostlyValues(List<Integer> tail, int column) {
        int values = 0;
        int texts = 0;
        for (int row : tail) {
            // The later a row, the less likely it is to belong to a title.
            int weight = types[row].length == width ? 1 + row : 0;
            values += type(row, column) == Content.VALUE ? weight : 0;
            texts += type(row, column) == Content.TEXT ? weight : 0;
        }
        return values > texts;
    }

    private Content type(int row, int column) {
        return column < types[row].length ? types[row][column] : Content.MISSING;
    }

    /** Returns the usual number of cells in a row. */
    int width() {
        return width;
    }

    /** Returns how many columns hold numbers or dates. */
    int valueColumns() {
        return valueColumns;
    }

    boolean holdsValues(int column) {
        return column < width && holdsValues[column];
    }

    int firstValueColumn() {
        return firstValueColumn;
    }

    /** Counts a row's cells of one type in the columns of values. */
    int count(int row, Content type) {
        int count = 0;
        for (int column = 0; column < Math.min(width, types[row].length); column++) {
            count += holdsValues[column] && types[row][column] == type ? 1 : 0;
        }
        return count;
    }

    /** Tells whether a row has values where they belong, and hardly any text there. */
    boolean isBody(int row) {
        return count(row, Content.VALUE) > 2 * count(row, Content.TEXT) && type(row, firstValueColumn) != Content.TEXT;
    }

    /** Tells whether the row begins with a word where a value belongs; a mistyped number is no word. */
    boolean beginsWithWord(int row) {
        String cell = rows.get(row).cell(firstValueColumn);
        return type(row, firstValueColumn) == Content.TEXT && !Character.isDigit(cell.charAt(0));
    }

    /** Returns how many characters are understood as values in rows of the usual width. */
    double understood() {
        double characters = 0;
        for (int row = 0; row < types.length; row++) {
            double weight = types[row].length == width ? 1 : 0.5;
            for (int column = 0; column < Math.min(width, types[row].length); column++) {
                boolean counts = holdsValues[column] && types[row][column] == Content.VALUE;
                characters += counts ? weight * (rows.get(row).cell(column).length() + 1) : 0;
            }
        }
        return characters;
    }
}
