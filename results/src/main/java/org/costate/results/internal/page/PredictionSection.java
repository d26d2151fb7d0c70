package org.costate.results.internal.page;

import java.util.List;
import org.costate.estimation.internal.experiment.ExperimentPlan;
import org.costate.estimation.internal.experiment.ModelResidualSource;
import org.costate.estimation.internal.kalman.ForwardingSource;
import org.costate.estimation.internal.kalman.KalmanSource;
import org.costate.estimation.internal.objective.ResidualSource.FittedSeries;
import org.costate.estimation.internal.objective.SeriesRows;
import org.costate.results.internal.draws.Predictions;
import org.costate.results.internal.page.Layer.Shape;
import org.costate.solvers.internal.posterior.Draws;

/** The measurements, over the bands that a posterior predicts for them. */
final class PredictionSection {
    private static final int MOST_DRAWN = 60;

    /** More series than this are drawn at half the width. */
    private static final int FEW = 4;

    private PredictionSection() {}

    /** Adds nothing for a black box, which has no model to place its points. */
    static void add(Page page, Draws draws) {
        ForwardingSource.find(draws.problem().source(), ModelResidualSource.class)
                .ifPresent(source -> add(page, draws, source.plans()));
    }

    private static void add(Page page, Draws draws, List<ExperimentPlan> plans) {
        page.section("Data and predictions");
        List<SeriesRows> shown = page.choose(
                draws.problem().series().stream()
                        .filter(rows -> rows.end() > rows.first())
                        .toList(),
                MOST_DRAWN,
                "series");
        Predictions predictions = new Predictions(draws);
        page.charts(
                shown.size() > FEW ? "halves" : "full",
                shown.stream()
                        .map(rows ->
                                chart(rows.series(), plans.get(rows.series().experiment()), predictions.of(rows)))
                        .toList());
        page.paragraph(
                "The inner band holds 95% of the model's values, and the outer one 95% of new measurements, so about"
                        + " one point in 20 should lie outside it. Both are computed at the measurements, and joined by straight lines."
                        + (KalmanSource.isBehind(draws.problem())
                                ? " They are the Kalman filter's predictions one step ahead."
                                : ""));
    }

    private static Chart chart(FittedSeries series, ExperimentPlan plan, Predictions.Quantiles quantiles) {
        double[] measured = series.data().values();
        Abscissa given = Abscissa.of(plan.model(), plan.data(), series.data().times());
        Abscissa abscissa = given.continuous() ? given : Abscissa.along("value of the model", quantiles.median());
        String header = series.data().header();
        Chart chart = new Chart(
                        series.name(),
                        abscissa.axis(),
                        series.logarithmic() ? Axis.suiting(header, measured, quantiles.median()) : Axis.linear(header))
                .with(
                        abscissa.x(),
                        Layer.of(
                                Shape.BAND,
                                "95% of measurements",
                                "band",
                                abscissa.arrange(quantiles.noisyLower()),
                                abscissa.arrange(quantiles.noisyUpper())),
                        Layer.of(
                                Shape.BAND,
                                "95% of the model",
                                "likely",
                                abscissa.arrange(quantiles.lower()),
                                abscissa.arrange(quantiles.upper())),
                        Layer.line("median", abscissa.arrange(quantiles.median())))
                .with(abscissa.x(), Layer.cells(series.data(), measured, "measured", abscissa));
        return abscissa.markRest(chart, series.data().times());
    }
}
