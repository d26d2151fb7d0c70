package org.costate.cli.thermal;

import java.util.List;
import java.util.stream.Stream;
import org.costate.cli.common.Terminal;
import org.costate.cli.common.TextTable;
import org.costate.results.internal.text.Digits;
import org.costate.solvers.Estimate;
import org.costate.solvers.Fit;
import org.costate.thermal.Comparison;

/** A comparison as text: the ranking, the recommendation, and what the recommended network says. */
final class RankingText {
    private static final int MOST_NAMED = 4;

    private RankingText() {}

    static String of(Comparison comparison, double holdout, boolean stochastic) {
        TextTable table = new TextTable(
                "lrrrrrrrl",
                "network",
                "unknowns",
                "BIC",
                "above best",
                "free run",
                "one step",
                "whiteness",
                "heat loss",
                "not determined");
        double best = comparison.ranking().get(0).fit().bic();
        for (Comparison.Candidate candidate : comparison.ranking()) {
            Fit fit = candidate.fit();
            Estimate loss = fit.estimate("heat_loss");
            table.add(
                    candidate.name(),
                    String.valueOf(fit.problem().unknowns().size()),
                    Digits.decimals(fit.bic(), 1),
                    Digits.decimals(fit.bic() - best, 1),
                    Digits.significant(candidate.holdoutRmse(), 3),
                    stochastic ? Digits.significant(candidate.holdoutOneStepRmse(), 3) : Digits.NONE,
                    candidate.whiteness() < 0.001 ? "<0.001" : Digits.decimals(candidate.whiteness(), 3),
                    Digits.significant(loss.value(), 4),
                    fit.converged()
                            ? named(Stream.concat(
                                            candidate.undeterminedReports().stream(), candidate.undetermined().stream())
                                    .toList())
                            : "(" + fit.status() + ")");
        }
        String legend = "Free run: RMS error of simulating the last " + Digits.significant(100 * holdout, 3)
                + "% of the data after fitting the rest.\n"
                + "One step: that of predicting each of those rows from the ones before, with --stochastic.\n"
                + "Whiteness: the chance that white noise looks as correlated as the residuals. Heat loss is in W/K.\n";
        String summary = comparison
                .recommended()
                .map(candidate -> ThermalText.summary(candidate.problem(), candidate.fit(), stochastic))
                .orElseGet(() -> ThermalText.columns(comparison.ranking().get(0).fit()) + "\n");
        return Terminal.printable(table + legend + "\n" + comparison.reason().replace(". ", ".\n") + "\n\n" + summary);
    }

    private static String named(List<String> names) {
        return names.size() <= MOST_NAMED
                ? String.join(", ", names)
                : String.join(", ", names.subList(0, MOST_NAMED - 1)) + " and " + (names.size() - MOST_NAMED + 1)
                        + " more";
    }
}
