package org.costate.results.internal.page;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A table of text. A column that is empty in every row is left out. */
final class HtmlTable {
    private static final int MOST_ROWS = 1000;

    private final String alignments;
    private final List<String> header;
    private final List<List<String>> rows = new ArrayList<>();
    private int stressed = -1;

    /** Starts a table whose columns are each aligned {@code l}eft or {@code r}ight. One with a capital letter gives way on a phone. */
    HtmlTable(String alignments, String... header) {
        this.alignments = alignments;
        this.header = List.of(header);
    }

    void add(String... cells) {
        rows.add(List.of(cells));
    }

    void stressLastRow() {
        stressed = rows.size() - 1;
    }

    boolean isEmpty() {
        return rows.isEmpty();
    }

    Html html() {
        int[] columns = IntStream.range(0, header.size())
                .filter(column -> rows.stream().anyMatch(row -> !row.get(column).isEmpty()))
                .toArray();
        List<Html> body = IntStream.range(0, Math.min(MOST_ROWS, rows.size()))
                .mapToObj(row -> row(row == stressed ? "td.stressed" : "td", rows.get(row), columns))
                .toList();
        Html table =
                Html.element("table", Html.element("thead", row("th", header, columns)), Html.element("tbody", body));
        Html rest = rows.size() > MOST_ROWS
                ? Html.element(
                        "p.note",
                        "The first " + Prose.number(MOST_ROWS) + " of " + Prose.count(rows.size(), "row") + ".")
                : Html.NOTHING;
        return Html.element("div.table", table, rest);
    }

    private Html row(String tag, List<String> cells, int[] columns) {
        return Html.element(
                "tr",
                IntStream.of(columns)
                        .mapToObj(column -> Html.element(tag + classes(alignments.charAt(column)), cells.get(column)))
                        .toList());
    }

    private static String classes(char alignment) {
        return (Character.toLowerCase(alignment) == 'r' ? ".number" : "")
                + (Character.isUpperCase(alignment) ? ".extra" : "");
    }
}
