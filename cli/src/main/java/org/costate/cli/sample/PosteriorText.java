package org.costate.cli.sample;

import org.costate.cli.common.Terminal;
import org.costate.cli.common.TextTable;
import org.costate.results.internal.text.PosteriorWords;
import org.costate.solvers.Posterior;

/** A posterior for people: the verdict, and then the table. */
final class PosteriorText {
    private PosteriorText() {}

    static String of(Posterior posterior) {
        PosteriorWords words = new PosteriorWords(posterior);
        String verdict = Terminal.printable(words.headline() + ": " + posterior.message() + ".\n");
        if (!words.hasDraws()) {
            return verdict;
        }
        TextTable table = new TextTable(
                PosteriorWords.ALIGNMENTS,
                "parameter",
                "mean",
                "sd",
                "median",
                "95% interval",
                "bulk ESS",
                "tail ESS",
                "R-hat");
        posterior.parameters().forEach(marginal -> table.add(words.row(marginal)));
        if (!posterior.reports().isEmpty()) {
            table.add();
            table.add("report");
            posterior.reports().forEach(marginal -> table.add(words.row(marginal)));
        }
        return verdict + words.totals() + "\n\n" + table;
    }
}
