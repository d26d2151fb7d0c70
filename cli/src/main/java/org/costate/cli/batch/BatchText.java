package org.costate.cli.batch;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.costate.cli.common.TextTable;
import org.costate.results.internal.text.Digits;

/** A batch's results as text for people. */
final class BatchText {
    /** A table is aligned in memory, so a long one is printed in pages. */
    private static final int PAGE = 200;

    private BatchText() {}

    static void print(Journal journal, Columns columns, PrintWriter out) {
        List<List<String>> estimates = columns.estimates().stream()
                .filter(path -> journal.entries().anyMatch(entry -> !Double.isNaN(entry.number(path))))
                .toList();
        String[] header = Stream.of(
                        Stream.of("name", "status"), estimates.stream().map(path -> path.get(1)), Stream.of("warnings"))
                .flatMap(names -> names)
                .toArray(String[]::new);
        for (Iterator<Entry> entries = journal.entries().iterator(); entries.hasNext(); ) {
            TextTable table = new TextTable("ll" + "r".repeat(estimates.size()) + "l", header);
            for (int row = 0; row < PAGE && entries.hasNext(); row++) {
                table.add(cells(entries.next(), estimates));
            }
            out.print(table + "\n");
        }
    }

    private static String[] cells(Entry entry, List<List<String>> estimates) {
        List<String> cells = new ArrayList<>(List.of(entry.name(), entry.status()));
        for (List<String> path : estimates) {
            double value = entry.number(path);
            double error = entry.number(List.of(path.get(0), path.get(1), "standardError"));
            cells.add(Digits.matching(value, value, error)
                    + (Double.isNaN(error) ? "" : " ± " + Digits.matching(error, value, error)));
        }
        cells.add(String.join(" ", entry.warningCodes()));
        return cells.toArray(String[]::new);
    }
}
