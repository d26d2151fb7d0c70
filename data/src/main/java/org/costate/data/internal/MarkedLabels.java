package org.costate.data.internal;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.costate.data.internal.cells.CellText;
import org.costate.data.internal.cells.CellText.Content;

/**
 * Tells a row whose label begins like a comment, such as {@code #2} or {@code %5}, from a row that someone has
 * commented out. It is a label if the first column holds labels, and the rest of it looks like none of the others.
 */
final class MarkedLabels {
    private final Set<String> plainShapes = new HashSet<>();
    private int width = -1;
    private int headerLine;

    /** Judges by the first rows of a file. */
    MarkedLabels(List<Row> sample, ReadRequest request) {
        List<Row> marked = sample.stream().filter(Row::isCommentWithValues).toList();
        if (request.options().commentMarks().isPresent()) {
            return;
        }
        List<Row> plain = sample.stream()
                .filter(row -> !row.isComment() && row.filled() > 1 && CellText.anyValue(row.cells()))
                .toList();
        for (List<Row> rows : List.of(plain, marked)) {
            int usual = usualWidth(rows);
            headerLine = sample.stream()
                    .filter(row -> isNames(row, usual))
                    .mapToInt(Row::line)
                    .findFirst()
                    .orElse(0);
            if (headerLine > 0) {
                learn(plain, usual);
                return;
            }
        }
        learn(plain, usualWidth(plain.isEmpty() ? marked : plain));
    }

    private static int usualWidth(List<Row> rows) {
        return rows.stream()
                .collect(Collectors.groupingBy(row -> row.cells().length, Collectors.counting()))
                .entrySet()
                .stream()
                .max((one, other) -> Long.compare(one.getValue(), other.getValue()))
                .map(entry -> entry.getKey())
                .orElse(-1);
    }

    private static boolean isNames(Row row, int width) {
        Row names = row.isComment() ? HeaderRows.uncommented(row) : row;
        return names.cells().length == width && names.filled() > 1 && !CellText.anyValue(names.cells());
    }

    private void learn(List<Row> plain, int usual) {
        int labels = 0;
        int values = 0;
        for (Row row : plain) {
            if (row.cells().length == usual && row.line() > headerLine) {
                boolean label = CellText.type(row.cell(0)) == Content.TEXT;
                labels += label && !SummaryRows.namesStatistic(row.cell(0)) ? 1 : 0;
                values += label ? 0 : 1;
                plainShapes.add(CellText.shape(row.cell(0)));
            }
        }
        width = values == 0 || labels > values ? usual : -1;
    }

    /** Returns a row as data if its mark is part of its label, and otherwise as it is. */
    Row resolve(Row row) {
        if (!row.isCommentWithValues() || row.cells().length != width || row.line() < headerLine) {
            return row;
        }
        String rest = row.cell(0).substring(row.commentMark());
        boolean commentedOut = rest.isEmpty()
                ? row.spans() != null
                : plainShapes.contains(CellText.shape(rest.strip())) || (rest.startsWith(" ") && !isNumbered(rest));
        return commentedOut ? row : row.with(row.cells());
    }

    private static boolean isNumbered(String rest) {
        return rest.strip().chars().allMatch(Character::isDigit);
    }
}
