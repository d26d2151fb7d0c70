package org.costate.cli.sample;

import java.util.Map;
import org.costate.cli.common.Terminal;
import org.costate.cli.common.TextTable;
import org.costate.results.internal.text.PosteriorWords;
import org.costate.solvers.Posterior;

/** A posterior for people: the verdict, and then the table. */
final class PosteriorText {
    private PosteriorText() {}

    static String of(Posterior posterior, Map<String, String> units) {
        String verdict = Terminal.printable(PosteriorWords.headline(posterior) + ": " + posterior.message() + ".\n");
        if (!PosteriorWords.hasDraws(posterior)) {
            return verdict;
        }
        TextTable table = new TextTable(PosteriorWords.ALIGNMENTS, PosteriorWords.header());
        posterior.parameters().forEach(marginal -> table.add(PosteriorWords.row(marginal, units)));
        if (!posterior.reports().isEmpty()) {
            table.add();
            table.add("report");
            posterior.reports().forEach(marginal -> table.add(PosteriorWords.row(marginal, units)));
        }
        return verdict + PosteriorWords.totals(posterior) + "\n\n" + table;
    }
}
