package org.costate.data.internal;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.costate.core.Warning;
import org.costate.core.internal.text.Excerpts;
import org.costate.data.internal.cells.CellText;
import org.costate.data.internal.cells.CellText.Content;
import org.jspecify.annotations.Nullable;

/** Tells the rows of a table from the remarks among them, and says so where a measurement might be lost. */
final class RowFilter {
    private static final Set<String> SUMMARIES = Set.of(
            "total",
            "totals",
            "sum",
            "subtotal",
            "grand total",
            "mean",
            "average",
            "avg",
            "summe",
            "gesamt",
            "mittelwert",
            "somme",
            "moyenne");
    private static final Set<String> STATISTICS = Set.of("min", "max", "minimum", "maximum", "median", "sd", "std");

    private final Layout layout;
    private final int width;
    private final Job job;
    private final Map<String, Warning> warnings = new LinkedHashMap<>();
    private final boolean labelled;
    private boolean begun;
    private @Nullable Row note;

    RowFilter(Layout layout, int width, Job job) {
        this.layout = layout;
        this.width = width;
        this.job = job;
        labelled = layout.body().stream()
                .filter(row -> row.commentMark() == 0)
                .limit(1)
                .anyMatch(row -> CellText.type(row.first()) == Content.TEXT);
        List<Row> stray = layout.strayRows();
        Row header = layout.header();
        if (stray.size() > 1 && header != null) {
            throw job.error(
                    stray.get(0).line(),
                    "rows of numbers stand above the header on line " + header.line()
                            + ". Save each table in a file of its own, or skip these rows with --header-line "
                            + header.line() + ".");
        }
        stray.forEach(row -> warn("skipped-line", row, "this row of numbers stands above the header, and was skipped"));
    }

    /** Tells whether the next row of the body holds data. */
    boolean keeps(Row row) {
        if (row.isBlank() || isComment(row) || (!Character.isDigit(row.first().charAt(0)) && isSkipped(row))) {
            return false;
        }
        if (note != null && isHeading(note)) {
            throw job.error(
                    note.line(),
                    "a row of words, " + Excerpts.quote(String.join(" ", note.cells()))
                            + ", stands among the numbers. If another table begins here, save it in a file of its own;"
                            + " if not, put # before it.");
        }
        if (note != null) {
            warn("skipped-line", note, Excerpts.quote(note.first()) + " is no row of the table, and was skipped");
            note = null;
        }
        begun = true;
        return true;
    }

    /** Among labels, #2 is one more. */
    private boolean isComment(Row row) {
        return row.commentMark() > 0
                && !(labelled && row.cells().length == width && row.first().matches("#\\d+"));
    }

    private boolean isSkipped(Row row) {
        if (repeats(row, layout.header()) || repeats(row, layout.units())) {
            return true;
        }
        String label = row.first().toLowerCase(Locale.ROOT).replace(":", "");
        if (begun && (SUMMARIES.contains(label) || (!labelled && STATISTICS.contains(label)))) {
            warn(
                    "summary-row",
                    row,
                    "the row " + Excerpts.quote(row.first()) + " was taken for a summary, and skipped");
            return true;
        }
        boolean sentence = row.filled() == 1 || row.cells().length != width || row.spans() != null;
        if (width > 1 && sentence && CellText.type(row.first()) == Content.TEXT && !CellText.anyValue(row.cells())) {
            // It is harmless unless data follows.
            note = note == null || isHeading(row) ? row : note;
            return true;
        }
        return false;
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

    /** Notes the first row of each kind. */
    void warn(String code, Row row, String message) {
        warnings.putIfAbsent(
                code,
                new Warning(code, job.file() + ":" + row.line() + ": " + message + ", as was any other like it."));
    }

    List<Warning> warnings() {
        return List.copyOf(warnings.values());
    }
}
