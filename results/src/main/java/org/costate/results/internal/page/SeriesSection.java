package org.costate.results.internal.page;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.costate.core.internal.table.Headers;
import org.costate.core.internal.table.Series;
import org.costate.core.internal.text.Numbers;
import org.costate.estimation.internal.binding.Measurements;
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
import org.costate.solvers.internal.program.ProgramSource;
import org.costate.thermal.internal.FittedNetwork;

/** The observed series of a fit: a table of all, and charts of as many as a reader will look at. */
final class SeriesSection {
    private static final int MOST_DRAWN = 24;
    private static final int MOST_DRAWN_BESIDE_GALLERY = 4;
    private static final int MOST_OUTLIERS = 15;
    private static final int MOST_INPUTS = 8;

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

    /** Returns the root mean square by which the free run misses the fitted points. */
    static double freeRunRmse(SeriesFit series) {
        double[] run = series.freeRun();
        double[] measured = series.measured();
        return Math.sqrt(IntStream.range(0, series.fittedPoints())
                .mapToDouble(i -> Math.pow(run[i] - measured[i], 2))
                .average()
                .orElse(Double.NaN));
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
        List<Integer> worst = measured.stream()
                .sorted(Comparator.comparingDouble(index -> all.get(index).rSquared()))
                .limit(drawn)
                .sorted()
                .toList();
        worst.forEach(index -> page.charts("series", charts(index).all(run(index), label())));
        if (isFiltered(fit)) {
            page.paragraph(
                    "The free run follows from the inputs alone, as a forecast does. A prediction one step ahead also knows every earlier measurement; the band and the residuals are those of this prediction.");
        }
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
        addOutliers(page, measured);
        addInputs(page, worst);
        if (hasGallery) {
            SeriesGallery.add(page, byColumn, index -> charts(index).sketch(run(index), label()));
        }
    }

    private SeriesCharts charts(int index) {
        SeriesFit series = fit.series().get(index);
        return new SeriesCharts(
                series,
                source.series().get(index),
                source instanceof ProgramSource program
                        ? Abscissa.along(
                                program.abscissa(source.series().get(index).experiment()), series.times())
                        : plan(index)
                                .map(plan -> Abscissa.of(plan.model(), plan.data(), series.times()))
                                .orElseGet(() -> Abscissa.along("abscissa", series.times())),
                isFiltered(fit),
                heading(source.series().get(index).data()));
    }

    /** Returns the experiment of a series. That of a Java function has none. */
    private Optional<ExperimentPlan> plan(int index) {
        return ForwardingSource.find(source, ModelResidualSource.class)
                .map(ModelResidualSource::plans)
                .map(plans -> plans.get(index / (source.series().size() / plans.size())));
    }

    private Optional<DenseRun> run(int index) {
        return isFiltered(fit)
                ? Optional.empty()
                : plan(index).flatMap(plan -> runs.computeIfAbsent(plan.data().name(), key -> DenseRun.of(fit, plan)));
    }

    /** Returns a column's header for an axis, with the unit that a network took it in if the header has none. */
    private String heading(Series series) {
        String header = series.header();
        return FittedNetwork.behind(fit)
                .filter(network -> Headers.withoutUnit(header).equals(header))
                .map(network -> header + " (" + network.unit(series.name()) + ")")
                .orElse(header);
    }

    private String label() {
        return isFiltered(fit) ? "predicted one step ahead" : "model";
    }

    private HtmlTable table(List<SeriesFit> all, List<Integer> shown) {
        HtmlTable table = new HtmlTable(
                "lLLrrrRrrr",
                "Series",
                "Column",
                "File",
                "Points",
                isFiltered(fit) ? "RMSE, one step" : "RMSE",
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

    /** Lists the worst outliers in the order of time, so that a reader can look up what happened then. */
    private void addOutliers(Page page, List<Integer> measured) {
        record Found(int series, Outlier outlier) {}
        List<Found> found = measured.stream()
                .flatMap(index -> fit.series().get(index).outliers().stream().map(outlier -> new Found(index, outlier)))
                .toList();
        HtmlTable table = new HtmlTable(
                "llrrRLR", "Outlier in", "When", "Measured", "Model", "Standard deviations", "File", "Line");
        found.stream()
                .sorted(Comparator.comparingDouble(
                        one -> -Math.abs(one.outlier().size())))
                .limit(MOST_OUTLIERS)
                .sorted(Comparator.comparingInt(Found::series)
                        .thenComparingInt(one -> one.outlier().index()))
                .forEach(one -> addOutlier(table, one.series(), one.outlier()));
        page.table(table);
        if (found.size() > MOST_OUTLIERS) {
            page.paragraph("These are the worst of " + Prose.count(found.size(), "outlier") + ".");
        }
    }

    private void addOutlier(HtmlTable table, int index, Outlier outlier) {
        SeriesFit series = fit.series().get(index);
        double time = series.times()[outlier.index()];
        table.add(
                series.name(),
                plan(index).map(plan -> when(plan.data(), time)).orElseGet(() -> Numbers.brief(time)),
                Digits.significant(series.measured()[outlier.index()], 4),
                Digits.significant(series.predicted()[outlier.index()], 4),
                Digits.significant(outlier.size(), 3),
                outlier.file().replaceFirst(".*[/\\\\]", ""),
                String.valueOf(outlier.line()));
    }

    private static String when(Measurements data, double time) {
        double[] rowTimes = data.rowTimes();
        if (rowTimes != null && data.calendar() == null) {
            return "";
        }
        return Double.isInfinite(time)
                ? "at rest"
                : Axis.instant(data.calendar(), rowTimes == null ? time : rowTimes[(int) time]);
    }

    /** Draws the inputs of the first experiments among those of these series. A regression has its input on an axis already. */
    private void addInputs(Page page, List<Integer> drawn) {
        Map<String, ExperimentPlan> plans = new LinkedHashMap<>();
        drawn.forEach(index ->
                plan(index).ifPresent(plan -> plans.put(charts(index).suffix(), plan)));
        plans.values()
                .removeIf(plan ->
                        plan.data().rowTimes() != null || plan.data().inputs().isEmpty());
        if (!plans.isEmpty()) {
            page.section("Inputs");
            page.choose(List.copyOf(plans.entrySet()), MOST_DRAWN_BESIDE_GALLERY, "experiment")
                    .forEach(plan -> InputCharts.add(
                            page,
                            plan.getValue().model(),
                            plan.getValue().data(),
                            plan.getKey(),
                            MOST_INPUTS,
                            this::heading));
        }
    }
}
