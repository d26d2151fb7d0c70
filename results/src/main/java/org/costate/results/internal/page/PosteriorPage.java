package org.costate.results.internal.page;

import java.util.List;
import java.util.stream.Stream;
import org.costate.results.internal.text.PosteriorWords;
import org.costate.solvers.Posterior;
import org.costate.solvers.internal.posterior.PosteriorResult;

/** The page of a posterior. */
public final class PosteriorPage {
    private PosteriorPage() {}

    public static Page of(Posterior posterior) {
        PosteriorWords words = new PosteriorWords(posterior);
        Page page = new Page("Posterior", verdict(posterior, words));
        if (!words.hasDraws()) {
            return page;
        }
        PosteriorResult result = PosteriorResult.behind(posterior);
        PredictionSection.add(page, result.all());
        page.section("Parameters");
        HtmlTable table = new HtmlTable(
                PosteriorWords.ALIGNMENTS,
                "Name",
                "Mean",
                "SD",
                "Median",
                "95% interval",
                "Bulk ESS",
                "Tail ESS",
                "R-hat",
                "Unit");
        result.all().marginals().forEach(marginal -> table.add(words.row(marginal)));
        page.table(table);
        page.paragraph(
                "ESS is the number of independent draws that these are worth, for the centre and for the tails; it should"
                        + " be 400 or more. R-hat is 1 for chains that agree, and should be under 1.01.");
        new DrawSections(result.all()).addTo(page);
        return page;
    }

    /** A result that is not to be trusted has no figures to take away. */
    private static Verdict verdict(Posterior posterior, PosteriorWords words) {
        String message = posterior.message();
        List<Verdict.Figure> figures = Stream.concat(posterior.reports().stream(), posterior.parameters().stream())
                .filter(marginal -> posterior.converged())
                .map(marginal -> new Verdict.Figure(
                        marginal.name(),
                        (PosteriorWords.number(marginal.median(), marginal) + " " + words.unit(marginal)).strip(),
                        "95% in " + PosteriorWords.interval(marginal)))
                .toList();
        return new Verdict(
                posterior.converged() ? Verdict.Tone.of(posterior.warnings()) : Verdict.Tone.BAD,
                words.headline(),
                List.of(
                        Prose.stop(Character.toUpperCase(message.charAt(0)) + message.substring(1)),
                        words.hasDraws() ? words.totals() : ""),
                posterior.warnings(),
                figures);
    }
}
