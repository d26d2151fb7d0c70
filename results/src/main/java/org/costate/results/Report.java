package org.costate.results;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.costate.core.Model;
import org.costate.estimation.internal.experiment.ExperimentPlan;
import org.costate.results.internal.json.FitJson;
import org.costate.results.internal.page.Document;
import org.costate.results.internal.page.FitPage;
import org.costate.results.internal.page.Page;
import org.costate.results.internal.page.PosteriorPage;
import org.costate.results.internal.page.RankingPage;
import org.costate.results.internal.text.OutputFile;
import org.costate.solvers.Fit;
import org.costate.solvers.Posterior;
import org.costate.solvers.internal.posterior.PosteriorResult;
import org.costate.thermal.Comparison;
import org.jspecify.annotations.Nullable;

/** A page with the verdict, charts and tables of a result: one HTML file that opens offline. Immutable. */
public final class Report {
    private final Supplier<Page> page;
    private final @Nullable Model model;
    private final String title;

    private Report(Supplier<Page> page, @Nullable Model model, String title) {
        this.page = page;
        this.model = model;
        this.title = title;
    }

    /** Returns the report of a fit, with its profiles if it has any. That of a building has its figures and its network. */
    public static Report of(Fit fit) {
        return new Report(
                () -> FitPage.of(fit, List.of()),
                FitJson.firstPlan(fit.problem()).map(ExperimentPlan::model).orElse(null),
                "");
    }

    /** Returns the report of a posterior. */
    public static Report of(Posterior posterior) {
        return new Report(
                () -> PosteriorPage.of(posterior),
                FitJson.firstPlan(PosteriorResult.behind(posterior).all().problem())
                        .map(ExperimentPlan::model)
                        .orElse(null),
                "");
    }

    /** Returns the report that ranks networks, and shows the recommended one in full. */
    public static Report of(Comparison comparison) {
        return new Report(
                () -> RankingPage.of(comparison),
                RankingPage.shown(comparison).problem().model(),
                "");
    }

    /** Returns the report of a forecast, with its bands. */
    public static Report of(Forecast forecast) {
        return new Report(forecast::page, forecast.model(), "");
    }

    /** Returns the report of a validation. */
    public static Report of(Validation validation) {
        return new Report(validation::page, validation.model(), "");
    }

    /** Returns this report under a title, which is shown as plain text. */
    public Report withTitle(String text) {
        return new Report(page, model, text);
    }

    /** Returns the text of the page. */
    public String html() {
        Page made = page.get();
        if (model != null) {
            made.section("Model");
            made.code(model.text().stripTrailing());
        }
        return Document.of(made, "", title);
    }

    /**
     * Writes the page, whole or not at all.
     *
     * @throws org.costate.core.InputException if the file cannot be written
     */
    public void write(Path file) {
        OutputFile output = OutputFile.of("the report", file, List.of());
        String html = html();
        output.write(out -> out.write(html));
    }
}
