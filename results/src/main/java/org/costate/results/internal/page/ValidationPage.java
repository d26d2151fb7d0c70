package org.costate.results.internal.page;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.costate.core.Warning;
import org.costate.core.internal.table.Series;
import org.costate.core.internal.text.Numbers;
import org.costate.results.Score;
import org.costate.results.internal.forecast.Band;
import org.costate.results.internal.forecast.Departure;
import org.costate.results.internal.forecast.ValidatedExperiment;
import org.costate.results.internal.forecast.ValidatedExperiment.Scored;
import org.costate.results.internal.page.Verdict.Tone;
import org.costate.results.internal.text.Digits;

/** The page of a validation: the scores, and the free run with its band beside the measurements. */
public final class ValidationPage {
    private static final int MOST_EXPERIMENTS = 12;
    private static final int MOST_SERIES = 24;

    private ValidationPage() {}

    public static Page of(List<ValidatedExperiment> experiments, double horizon) {
        Map<String, Score> scores = ValidatedExperiment.scores(experiments);
        Page page = new Page("Validation", verdict(experiments, scores, horizon));
        page.section("Free run");
        List<ValidatedExperiment> drawn = page.choose(experiments, MOST_EXPERIMENTS, "experiment");
        for (ValidatedExperiment experiment : drawn) {
            List<Scored> measured = experiment.series().stream()
                    .filter(one -> one.measured().size() > 0)
                    .toList();
            for (Scored series : page.choose(measured, MOST_SERIES / drawn.size(), "series")) {
                page.charts(
                        "wide", charts(experiment, series, series.measured().name() + experiment.suffix(experiments)));
            }
        }
        page.section("Scores");
        List<List<String>> rows = ScoreRows.of(experiments, horizon);
        HtmlTable table = new HtmlTable(
                "l" + "r".repeat(rows.get(0).size() - 1), rows.get(0).toArray(String[]::new));
        rows.stream().skip(1).forEach(row -> table.add(row.toArray(String[]::new)));
        page.table(table);
        page.paragraph(ScoreRows.legend(experiments).replace('\n', ' '));
        return page;
    }

    private static Verdict verdict(List<ValidatedExperiment> experiments, Map<String, Score> scores, double horizon) {
        List<Warning> warnings = ValidatedExperiment.warnings(experiments);
        List<Map.Entry<String, Score>> scored = scores.entrySet().stream()
                .filter(score -> score.getValue().points() > 0)
                .toList();
        List<Verdict.Figure> figures = new ArrayList<>();
        String headline = "The model was scored on " + Prose.count(scored.size(), "series") + ".";
        if (scored.size() == 1) {
            Score score = scored.get(0).getValue();
            headline = "Run on the inputs alone, the model misses "
                    + scored.get(0).getKey() + " by " + Digits.significant(score.freeRunRmse(), 3) + ".";
            figures.add(new Verdict.Figure(
                    "free run",
                    Digits.significant(score.freeRunRmse(), 3),
                    "RMSE over " + Prose.count(score.points(), "point")));
            figures.add(new Verdict.Figure("bias", Digits.significant(score.bias(), 3), "mean of model − measured"));
            if (experiments.get(0).isFiltered()) {
                figures.add(new Verdict.Figure("one step ahead", Digits.significant(score.oneStepRmse(), 3), "RMSE"));
                if (horizon > 0) {
                    figures.add(new Verdict.Figure(
                            Numbers.brief(horizon) + " ahead",
                            Digits.significant(score.aheadRmse(), 3),
                            "RMSE; the span is in the unit of t"));
                }
            }
            figures.add(new Verdict.Figure(
                    "in the 95% band", ScoreRows.percent(score.coverage95()), "of the measurements"));
        } else {
            scored.forEach(score -> figures.add(new Verdict.Figure(
                    score.getKey(), Digits.significant(score.getValue().freeRunRmse(), 3), "RMSE of the free run")));
        }
        List<String> sentences = List.of(
                "The parameters were held.",
                experiments.size() == 1 ? experiments.get(0).start() : "");
        return new Verdict(Tone.of(warnings), headline, sentences, warnings, figures);
    }

    private static List<Chart> charts(ValidatedExperiment experiment, Scored scored, String name) {
        Series series = scored.measured();
        Departure departure = experiment.departure();
        Abscissa abscissa = Abscissa.of(departure.simulator().model(), departure.data(), series.times());
        Chart run = new Chart(name, abscissa.axis(), Axis.linear(series.header()));
        Band band = scored.band();
        if (band != null) {
            run.with(abscissa.x(), SimulationPage.layerOf(band, abscissa));
        }
        run.with(abscissa.x(), Layer.cells(series, series.values(), "measured", abscissa))
                .with(
                        abscissa.x(),
                        Layer.of(
                                abscissa.continuous() ? Layer.Shape.LINE : Layer.Shape.POINTS,
                                "free run",
                                "model",
                                abscissa.arrange(scored.freeRun())));
        double[] errors = IntStream.range(0, series.size())
                .mapToDouble(i -> scored.freeRun()[i] - series.values()[i])
                .toArray();
        Chart misses = new Chart("Error of the free run", abscissa.axis(), Axis.linear("model − measured"))
                .with(abscissa.x(), Layer.cells(series, errors, "error", abscissa))
                .withRule("y", 0, "");
        int warm = series.size() - scored.score().points();
        if (warm > 0 && warm < series.size() && departure.data().rowTimes() == null) {
            run.withRule("x", abscissa.positions()[warm], "scored from here");
            misses.withRule("x", abscissa.positions()[warm], "");
        }
        return List.of(run.linked(name), misses.linked(name));
    }
}
