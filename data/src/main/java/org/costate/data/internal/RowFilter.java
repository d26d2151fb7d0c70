package org.costate.data.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.costate.core.Warning;
import org.costate.core.internal.table.Headers;
import org.costate.core.internal.text.Excerpts;
import org.costate.core.internal.text.Setting;
import org.costate.data.internal.cells.CellText;
import org.costate.data.internal.cells.CellText.Content;
import org.jspecify.annotations.Nullable;

/**
 * Tells the rows of a table from the remarks among and below them, and says so where a measurement might be lost.
 *
 * <p>A row that does not belong where it stands is held back. If the file ends first, it was part of a footer. If data
 * follows, it is passed on after all, so that its faulty cell is reported once its column is used.
 */
final class RowFilter {
    /** Words that stand for a number, and so begin no footer. */
    private static final Set<String> NUMBER_WORDS = Set.of("inf", "infinity", "true", "false", "off");

    private static final int LONGEST_FOOTER = 500;

    private final Layout layout;
    private final int width;
    private final ReadRequest request;
    private final Consumer<Row> table;
    private final Map<String, Warning> warnings = new LinkedHashMap<>();
    private final List<Row> held = new ArrayList<>();
    private @Nullable Row last;
    private @Nullable Row note;
    private int previousLine;

    /** Takes the number of columns, and what receives the rows of data. */
    RowFilter(Layout layout, int width, ReadRequest request, Consumer<Row> table) {
        this.layout = layout;
        this.width = width;
        this.request = request;
        this.table = table;
        List<Row> stray = layout.strayRows();
        Row header = layout.header();
        if (stray.size() > 1 && header != null) {
            throw request.error(
                    stray.get(0).line(),
                    "rows of numbers stand above the header on line " + header.line()
                            + ". Save each table in a file of its own, or skip these rows with "
                            + Setting.HEADER_LINE.to(header.line()) + ".");
        }
        for (Row row : stray) {
            warn("skipped-line", row, "this row of numbers stands above the header, and was skipped.");
        }
    }

    /** Takes the next row below the header. */
    void add(Row row) {
        if (row.isBlank()) {
            return;
        }
        boolean setOff = row.line() > previousLine + 1 || note != null || !held.isEmpty();
        previousLine = row.line();
        if (row.isComment()) {
            skipComment(row);
        } else if (Character.isDigit(row.first().charAt(0)) && row.filled() > 1) {
            pass(row);
        } else if (!repeats(row, layout.header()) && !repeats(row, layout.units())) {
            sort(row, setOff);
        }
    }

    private void sort(Row row, boolean setOff) {
        int first = Arrays.asList(row.cells()).indexOf(row.first());
        if (CellText.type(row.first()) != Content.TEXT) {
            pass(row);
        } else if (last != null && isTime(first) && SummaryRows.namesStatistic(row.first())) {
            warn(SummaryRows.warning(row.line(), List.of(row.first()), request));
        } else if (isNote(row)) {
            // It is harmless unless data follows.
            note = note == null || isHeading(row) ? row : note;
        } else if (held.size() < LONGEST_FOOTER && !repeatsHeldLabel(row) && isForeign(row, first, setOff)) {
            held.add(row);
        } else {
            pass(row);
        }
    }

    private boolean isNote(Row row) {
        boolean sentence = row.filled() == 1 || row.cells().length != width || row.spans() != null;
        return width > 1
                && sentence
                && !CellText.anyValue(row.cells())
                && (row.filled() == 1 ? !isMistyped(row.first()) : !CellText.anyQuantity(row.cells()));
    }

    /** A cell that begins with a digit and has no word in it, such as 1O or 2024-13-01. */
    private static boolean isMistyped(String cell) {
        return Character.isDigit(cell.charAt(0)) && !hasWord(cell);
    }

    private static boolean hasWord(String cell) {
        int run = 0;
        for (int i = 0; i < cell.length() && run < 3; i++) {
            run = Character.isLetter(cell.charAt(i)) ? run + 1 : 0;
        }
        return run == 3;
    }

    /** Tells whether a row that begins with text is unlike the data above it. */
    private boolean isForeign(Row row, int first, boolean setOff) {
        String label = row.first();
        if (last == null || Character.isDigit(label.charAt(0)) || isQuantity(label)) {
            return false;
        }
        if (isTime(first)) {
            return setOff || hasWord(label);
        }
        if (layout.holdsValues(first)) {
            // Among numbered runs, "control" is one more if it has the values that they have.
            return setOff && values(row) < values(last) - 1;
        }
        boolean newLabel = !CellText.shape(label).equals(CellText.shape(last.cell(first)));
        return setOff && newLabel && 2 * values(row) <= values(last) && values(last) > 0;
    }

    /** The rows of a footer each have a label of their own; those of a group do not. */
    private boolean repeatsHeldLabel(Row row) {
        return !held.isEmpty() && held.get(held.size() - 1).first().equals(row.first());
    }

    /** Tells whether a column of values is likely to be the time, in which no label belongs. */
    private boolean isTime(int column) {
        Row header = layout.header();
        if (header == null || !layout.holdsValues(column)) {
            return layout.holdsValues(column);
        }
        return HeaderRows.namesTime(header)
                ? Headers.timeRank(header.cell(column)) < Headers.NO_TIME
                : !Headers.namesCounter(header.cell(column)) || width < 3;
    }

    private static boolean isQuantity(String cell) {
        String word = cell.replaceFirst("^[-+]", "").toLowerCase(Locale.ROOT);
        return NUMBER_WORDS.contains(word) || !CellText.unitOf(cell).isEmpty();
    }

    private static long values(Row row) {
        return Arrays.stream(row.cells())
                .filter(cell -> CellText.type(cell) == Content.VALUE)
                .count();
    }

    private void skipComment(Row row) {
        if (row.cells().length == width
                && row.isCommentWithValues()
                && request.options().commentMarks().isEmpty()
                && (row.spans() == null || values(row) >= width - 1)) {
            warn(
                    "commented-row",
                    row,
                    "the row " + Excerpts.quote(row.first()) + " was skipped as a comment, as was any other like it."
                            + " Confirm it with " + Setting.COMMENT + ", or read such rows with "
                            + Setting.COMMENT_NONE + ".");
        }
    }

    private void pass(Row row) {
        if (note != null && isHeading(note)) {
            throw request.error(
                    note.line(),
                    "a row of words, " + Excerpts.quote(String.join(" ", note.cells()))
                            + ", stands among the numbers. If another table begins here, save it in a file of its own;"
                            + " if not, put # before it.");
        }
        if (note != null) {
            warn(
                    "skipped-line",
                    note,
                    Excerpts.quote(note.first())
                            + " is no row of the table, and was skipped, as was any other like it.");
            note = null;
        }
        held.forEach(table);
        held.clear();
        table.accept(row);
        last = row;
    }

    /** Says that the file has ended. */
    void end() {
        if (!held.isEmpty()) {
            String labels = held.stream()
                    .limit(3)
                    .map(row -> Excerpts.quote(row.first()))
                    .collect(Collectors.joining(", "));
            warn(
                    "footer",
                    held.get(0),
                    "the last " + held.size() + " row(s), which begin with " + labels + (held.size() > 3 ? ", ..." : "")
                            + ", were taken for a footer, and skipped.");
        }
    }

    /** Below other names, the columns may mean something else. */
    private boolean isHeading(Row words) {
        Row header = layout.header();
        return words.filled() == width
                || (words.filled() > 1 && header != null && header.first().equals(words.first()));
    }

    private static boolean repeats(Row row, @Nullable Row above) {
        return above != null && Arrays.equals(row.cells(), 0, row.length(), above.cells(), 0, above.length());
    }

    void warn(String code, Row row, String message) {
        warn(request.warning(code, row.line(), message));
    }

    /** Keeps the first warning of each kind. */
    void warn(Warning warning) {
        warnings.putIfAbsent(warning.code(), warning);
    }

    List<Warning> warnings() {
        return List.copyOf(warnings.values());
    }
}
