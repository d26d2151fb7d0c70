package org.costate.results.internal.page;

import java.util.List;
import org.costate.results.internal.text.BuildingRow;
import org.costate.results.internal.text.Digits;
import org.costate.solvers.Fit;
import org.costate.thermal.Comparison;
import org.costate.thermal.Comparison.Candidate;

/** The page that compares several networks on one building, and shows the recommended one in full. */
public final class RankingPage {
    private RankingPage() {}

    /** Returns the network that the page shows in full. */
    public static Candidate shown(Comparison comparison) {
        return comparison.recommended().orElse(comparison.ranking().get(0));
    }

    public static Page of(Comparison comparison) {
        Candidate shown = shown(comparison);
        FitVerdict ofFit = new FitVerdict(shown.fit());
        Verdict own = ofFit.verdict(List.of("\n" + comparison.reason()));
        Page page = new Page(
                "Comparison of networks",
                comparison.recommended().isPresent()
                        ? own
                        : new Verdict(
                                Verdict.Tone.BAD,
                                "The data determines none of the networks.",
                                own.sentences(),
                                own.warnings(),
                                List.of()));
        page.section("Ranking");
        page.table(table(comparison));
        page.paragraph(
                "BIC weighs how closely a network fits against how many unknowns it needs, and lower is better. The free run is"
                        + " the root mean square error of simulating the end of the data, after a fit to the rest. The sections below are about "
                        + shown.name() + ".");
        FitPage.addSections(page, shown.fit(), ofFit);
        return page;
    }

    private static HtmlTable table(Comparison comparison) {
        HtmlTable table = new HtmlTable(
                "lrRrrRRL",
                "Network",
                "Heat loss (W/K)",
                "95% interval",
                "BIC above best",
                "Free run",
                "One step",
                "Unknowns",
                "");
        double best = comparison.ranking().get(0).fit().bic();
        for (Candidate candidate : comparison.ranking()) {
            Fit fit = candidate.fit();
            String[] loss = BuildingRow.of(fit.estimate("heat_loss"), "W/K", fit);
            boolean usable = fit.converged() && !candidate.undeterminedReports().contains("heat_loss");
            table.add(
                    candidate.name(),
                    usable ? Digits.significant(fit.estimate("heat_loss").value(), 4) : "?",
                    usable ? loss[3] : "",
                    Digits.decimals(fit.bic() - best, 1),
                    Digits.significant(candidate.holdoutRmse(), 3),
                    SeriesSection.isFiltered(fit) ? Digits.significant(candidate.holdoutOneStepRmse(), 3) : "",
                    Prose.number(fit.problem().unknowns().size()),
                    note(candidate));
            if (comparison.recommended().filter(candidate::equals).isPresent()) {
                table.stressLastRow();
            }
        }
        return table;
    }

    private static String note(Candidate candidate) {
        if (!candidate.fit().converged()) {
            return "not converged";
        }
        if (!candidate.undeterminedReports().isEmpty()) {
            return "does not determine "
                    + Prose.list(candidate.undeterminedReports().stream()
                            .map(BuildingRow::label)
                            .toList());
        }
        return candidate.hasWhiteResiduals() ? "" : "correlated residuals";
    }
}
