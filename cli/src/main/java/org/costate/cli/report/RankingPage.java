package org.costate.cli.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.costate.cli.fit.Digits;
import org.costate.core.Warning;
import org.costate.solvers.Fit;
import org.costate.solvers.SeriesFit;

/** The page that compares several models on one dataset, and shows the recommended one in full. */
final class RankingPage {
    private RankingPage() {}

    static Page of(Map<String, Fit> fits, String recommended, String recommendation) {
        Fit chosen = Objects.requireNonNull(fits.get(recommended), "the recommended fit is not among those ranked");
        Verdict own = FitVerdict.of(chosen, List.of());
        List<String> sentences = new ArrayList<>(List.of(Prose.stop(recommendation), own.headline()));
        sentences.addAll(own.sentences());
        String headline = own.tone() == Verdict.Tone.BAD
                ? "Of " + Prose.count(fits.size(), "model") + ", " + recommended + " is shown, but cannot be relied on."
                : "Of " + Prose.count(fits.size(), "model") + ", " + recommended + " is recommended.";
        Page page = new Page(
                "Comparison of models", new Verdict(own.tone(), headline, sentences, own.warnings(), own.figures()));
        page.section("Ranking");
        page.table(table(fits, recommended));
        page.paragraph(
                "AIC and BIC weigh how closely a model fits against how many unknowns it needs, and lower is better."
                        + " The sections below are about " + recommended + ".");
        FitPage.addSections(page, chosen);
        return page;
    }

    private static Table table(Map<String, Fit> fits, String recommended) {
        Table table = new Table("lrrrrrl", "Model", "Unknowns", "RMSE", "RMSE held out", "AIC", "BIC", "");
        fits.forEach((name, fit) -> {
            List<String> notes = new ArrayList<>(name.equals(recommended) ? List.of("recommended") : List.of());
            notes.addAll(fit.converged() ? List.of() : List.of("not converged"));
            fit.warnings().stream().map(Warning::code).distinct().forEach(code -> notes.add(code.replace('-', ' ')));
            table.add(
                    name,
                    Prose.number(fit.problem().unknowns().size()),
                    error(fit, false),
                    error(fit, true),
                    Digits.decimals(fit.aic(), 1),
                    Digits.decimals(fit.bic(), 1),
                    String.join(", ", notes));
        });
        return table;
    }

    /** Series may differ in unit, so each keeps its own error. */
    private static String error(Fit fit, boolean heldOut) {
        return Prose.list(fit.series().stream()
                .mapToDouble(heldOut ? SeriesFit::holdoutRmse : SeriesFit::rmse)
                .filter(Double::isFinite)
                .mapToObj(error -> Digits.significant(error, 3))
                .toList());
    }
}
