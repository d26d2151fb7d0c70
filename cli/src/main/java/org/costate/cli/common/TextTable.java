package org.costate.cli.common;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;

/** A table in aligned plain text. */
public final class TextTable {
    private final String alignments;
    private final List<List<String>> rows = new ArrayList<>();

    /**
     * Starts a table with its header.
     *
     * @param alignments {@code l} or {@code r} for each column
     */
    public TextTable(String alignments, String... header) {
        this.alignments = alignments;
        add(header);
    }

    /** Adds a row, which may lack its last cells. */
    public void add(String... cells) {
        rows.add(Arrays.stream(cells)
                .map(cell -> Terminal.printable(cell).replace('\n', ' ').replace('\t', ' '))
                .toList());
    }

    /** Returns the lines, each with its line break. */
    @Override
    public String toString() {
        int[] widths = new int[alignments.length()];
        for (List<String> row : rows) {
            for (int column = 0; column < row.size(); column++) {
                widths[column] = Math.max(widths[column], width(row.get(column)));
            }
        }
        StringBuilder text = new StringBuilder();
        for (List<String> row : rows) {
            StringJoiner line = new StringJoiner("  ");
            for (int column = 0; column < row.size(); column++) {
                String padding = " ".repeat(widths[column] - width(row.get(column)));
                line.add(alignments.charAt(column) == 'r' ? padding + row.get(column) : row.get(column) + padding);
            }
            text.append(line.toString().stripTrailing()).append('\n');
        }
        return text.toString();
    }

    private static int width(String cell) {
        return cell.codePointCount(0, cell.length());
    }
}
