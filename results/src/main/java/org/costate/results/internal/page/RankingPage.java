package org.costate.results.internal.page;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.costate.core.Warning;
import org.costate.results.internal.text.Digits;
import org.costate.solvers.Fit;
import org.costate.solvers.SeriesFit;

/** The page that compares several models on one dataset, and shows one of them in full. */
public final class RankingPage {
    private RankingPage() {}

    public static Page of(Map<String, Fit> fits, String shown, String recommendation, Annotations annotations) {
        Fit chosen = Objects.requireNonNull(fits.get(shown), "the fit to show is not among those ranked");
        Verdict own = annotations.applyTo(FitVerdict.of(chosen, List.of()));
        String[] parts = recommendation.split("(?<=\\.) ", 2);
        String headline = parts[0];
        List<String> sentences = new ArrayList<>(List.of(
                parts.length > 1 ? parts[1] : "",
                "\nAs to " + shown + ": " + own.headline().replaceFirst("^The", "the")));
        sentences.addAll(own.sentences());
        Page page = new Page(
                "Comparison of models", new Verdict(own.tone(), headline, sentences, own.warnings(), own.figures()));
        page.section("Ranking");
        page.table(table(fits, shown, annotations.columns()));
        page.paragraph(
                "AIC and BIC weigh how closely a model fits against how many unknowns it needs, and lower is better."
                        + " The sections below are about " + shown + ".");
        FitPage.addSections(page, chosen, annotations);
        return page;
    }

    private static HtmlTable table(Map<String, Fit> fits, String shown, Map<String, Map<String, String>> columns) {
        List<String> header = new ArrayList<>(List.of("Model", "Unknowns", "AIC", "BIC", "RMSE"));
        header.addAll(columns.keySet());
        header.add("");
        HtmlTable table = new HtmlTable("l" + "r".repeat(header.size() - 2) + "l", header.toArray(String[]::new));
        fits.forEach((name, fit) -> {
            List<String> notes = new ArrayList<>(name.equals(shown) ? List.of("shown below") : List.of());
            notes.addAll(fit.converged() ? List.of() : List.of("not converged"));
            fit.warnings().stream().map(Warning::code).distinct().forEach(code -> notes.add(code.replace('-', ' ')));
            List<String> row = new ArrayList<>(List.of(
                    name,
                    Prose.number(fit.problem().unknowns().size()),
                    Digits.decimals(fit.aic(), 1),
                    Digits.decimals(fit.bic(), 1),
                    errors(fit)));
            columns.values().forEach(column -> row.add(column.getOrDefault(name, "")));
            row.add(String.join(", ", notes));
            table.add(row.toArray(String[]::new));
        });
        return table;
    }

    /** Series may differ in unit, so each keeps its own error. */
    private static String errors(Fit fit) {
        return Prose.list(fit.series().stream()
                .mapToDouble(SeriesFit::rmse)
                .filter(Double::isFinite)
                .mapToObj(error -> Digits.significant(error, 3))
                .toList());
    }
}
