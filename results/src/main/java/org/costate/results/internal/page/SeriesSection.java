package org.costate.results.internal.page;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.costate.core.internal.table.Series;
import org.costate.estimation.internal.experiment.ExperimentPlan;
import org.costate.estimation.internal.experiment.ModelResidualSource;
import org.costate.estimation.internal.kalman.ForwardingSource;
import org.costate.estimation.internal.kalman.KalmanSource;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.estimation.internal.objective.ResidualSource;
import org.costate.results.internal.text.Digits;
import org.costate.solvers.Fit;
import org.costate.solvers.Outlier;
import org.costate.solvers.SeriesFit;

/** The observed series of a fit: a table of all, and charts of as many as a reader will look at. */
final class SeriesSection {
    private static final int MOST_DRAWN = 24;
    private static final int MOST_DRAWN_BESIDE_GALLERY = 4;
    private static final int MOST_OUTLIERS = 15;

    private final Fit fit;
    private final ResidualSource source;
    private final Map<String, Optional<DenseRun>> runs = new HashMap<>();

    SeriesSection(Fit fit) {
        this.fit = fit;
        source = Formulation.behind(fit.problem()).source();
    }

    /** Tells whether the fit's values are a Kalman filter's predictions one step ahead, and no simulation. */
    static boolean isFiltered(Fit fit) {
        return KalmanSource.isBehind(fit.problem());
    }

    void addTo(Page page) {
        List<SeriesFit> all = fit.series();
        page.section("Data and model");
        List<Integer> measured = IntStream.range(0, all.size())
                .filter(index -> source.series().get(index).data().size() > 0)
                .boxed()
                .toList();
        Map<String, List<Integer>> byColumn = measured.stream()
                .collect(Collectors.groupingBy(
                        index -> source.series().get(index).data().name(), LinkedHashMap::new, Collectors.toList()));
        boolean hasGallery = measured.size() > MOST_DRAWN && byColumn.size() < measured.size();
        int drawn = hasGallery ? MOST_DRAWN_BESIDE_GALLERY : MOST_DRAWN;
        if (measured.size() > drawn) {
            page.paragraph("Of the " + Prose.count(measured.size(), "series") + ", the " + drawn
                    + " that the model follows least well are drawn" + (hasGallery ? " in full here." : "."));
        }
        measured.stream()
                .sorted(Comparator.comparingDouble(index -> all.get(index).rSquared()))
                .limit(drawn)
                .sorted()
                .forEach(index -> page.charts("series", charts(index).all(run(index), label())));
        page.paragraph(
                "A band shows how well the data fixes the model, not how far single measurements scatter; it is"
                        + " computed at the measurements. Residuals are model minus measured, in standard deviations of the noise."
                        + " Independent noise leaves no pattern in them, and keeps most autocorrelations between the dashed lines.");
        HtmlTable table = table(all, measured);
        if (hasGallery) {
            page.add(Html.element("details", Html.element("summary", "How well each series is met"), table.html()));
        } else {
            page.table(table);
        }
        addOutliers(page, all);
        if (hasGallery) {
            SeriesGallery.add(page, byColumn, index -> charts(index).sketch(run(index), label()));
        }
    }

    private SeriesCharts charts(int index) {
        SeriesFit series = fit.series().get(index);
        ExperimentPlan plan = plan(index);
        return new SeriesCharts(
                series, source.series().get(index), Abscissa.of(plan.model(), plan.data(), series.times()));
    }

    private ExperimentPlan plan(int index) {
        List<ExperimentPlan> plans = ForwardingSource.find(source, ModelResidualSource.class)
                .orElseThrow()
                .plans();
        return plans.get(index / (source.series().size() / plans.size()));
    }

    private Optional<DenseRun> run(int index) {
        ExperimentPlan plan = plan(index);
        return isFiltered(fit)
                ? Optional.empty()
                : runs.computeIfAbsent(plan.data().name(), key -> DenseRun.of(fit, plan));
    }

    private String label() {
        return isFiltered(fit) ? "predicted one step ahead" : "model";
    }

    private HtmlTable table(List<SeriesFit> all, List<Integer> shown) {
        HtmlTable table = new HtmlTable(
                "lllrrrrrrr",
                "Series",
                "Column",
                "File",
                "Points",
                "RMSE",
                "R²",
                "Autocorrelation",
                "Held out",
                "Free-run RMSE",
                "One-step RMSE");
        for (int index : shown) {
            SeriesFit series = all.get(index);
            Series data = source.series().get(index).data();
            double[] autocorrelation = series.autocorrelation();
            int held = data.size() - series.fittedPoints();
            table.add(
                    series.name(),
                    data.header().equals(data.name()) ? "" : data.header(),
                    data.file(),
                    Prose.number(series.fittedPoints()),
                    Digits.significant(series.rmse(), 3),
                    Digits.decimals(series.rSquared(), 4),
                    autocorrelation.length > 1 ? Digits.decimals(autocorrelation[1], 2) : "",
                    held > 0 ? Prose.number(held) : "",
                    held > 0 ? Digits.significant(series.holdoutFreeRunRmse(), 3) : "",
                    held > 0 && isFiltered(fit) ? Digits.significant(series.holdoutRmse(), 3) : "");
        }
        return table;
    }

    private static void addOutliers(Page page, List<SeriesFit> all) {
        record Found(String series, Outlier outlier) {}
        List<Found> found = new ArrayList<>();
        all.forEach(series -> series.outliers().forEach(outlier -> found.add(new Found(series.name(), outlier))));
        HtmlTable table = new HtmlTable("llrr", "Outlier in", "File", "Line", "Standard deviations");
        found.stream()
                .sorted(Comparator.comparingDouble(
                        one -> -Math.abs(one.outlier().size())))
                .limit(MOST_OUTLIERS)
                .forEach(one -> table.add(
                        one.series(),
                        one.outlier().file(),
                        String.valueOf(one.outlier().line()),
                        Digits.significant(one.outlier().size(), 3)));
        page.table(table);
        if (found.size() > MOST_OUTLIERS) {
            page.paragraph("These are the worst of " + Prose.count(found.size(), "outlier") + ".");
        }
    }
}
