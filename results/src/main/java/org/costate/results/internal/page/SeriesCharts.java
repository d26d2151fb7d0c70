package org.costate.results.internal.page;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.estimation.internal.objective.ResidualSource.FittedSeries;
import org.costate.results.internal.page.Layer.Shape;
import org.costate.solvers.Outlier;
import org.costate.solvers.SeriesFit;

/** The charts of one fitted series: against the model, its residuals, and their autocorrelation. */
final class SeriesCharts {
    private static final int SKETCH_POINTS = 150;

    private final SeriesFit series;
    private final FittedSeries read;
    private final Abscissa abscissa;
    private final double[] x;
    private final boolean filtered;
    private final String header;
    private final String link;

    SeriesCharts(SeriesFit series, FittedSeries read, Abscissa given, boolean filtered, String header) {
        this.header = header;
        this.filtered = filtered;
        this.series = series;
        this.read = read;
        // Rows in no order show nothing; against the model's value, a good fit lies along the diagonal.
        abscissa = given.continuous() ? given : Abscissa.along("value of the model", series.predicted());
        x = abscissa.x();
        link = given.continuous() ? "time" + suffix() : series.name();
    }

    /** Returns {@code @experiment} if the fit has several, and else nothing. */
    String suffix() {
        return series.name().substring(read.data().name().length());
    }

    /** Returns the charts, with the model drawn from the dense run if that is fit for it, under this label. */
    List<Chart> all(Optional<DenseRun> run, String label) {
        List<Chart> charts = new ArrayList<>(List.of(comparison(run, label), residuals()));
        double[] correlations = series.autocorrelation();
        if (correlations.length > 1) {
            charts.add(autocorrelation(Arrays.copyOfRange(correlations, 1, correlations.length)));
        }
        return charts;
    }

    /** Returns the measurements and the model alone, in few numbers, for a page with hundreds of such charts. */
    Chart sketch(Optional<DenseRun> run, String label) {
        double[] measured = series.measured();
        double[] predicted = abscissa.arrange(series.predicted());
        Axis axis = read.logarithmic() ? Axis.suiting("", measured, predicted) : Axis.linear("");
        Chart chart = new Chart(series.name(), abscissa.axis(), axis);
        Optional<double[]> curve = run.flatMap(dense -> dense.curve(read.data().name(), x, predicted));
        if (curve.isPresent() && curve.get().length > 1) {
            double[] places = run.orElseThrow().x();
            int[] kept = Thinning.rows(places, List.of(curve.get()), SKETCH_POINTS);
            chart.with(
                    IntStream.of(kept).mapToDouble(row -> places[row]).toArray(),
                    Layer.line(
                            label,
                            IntStream.of(kept)
                                    .mapToDouble(row -> curve.get()[row])
                                    .toArray()));
        } else {
            // A line through one instant would show nothing.
            chart.with(x, Layer.of(x[0] < x[x.length - 1] ? Shape.LINE : Shape.POINTS, label, "model", predicted));
        }
        return abscissa.markRest(
                chart.with(x, Layer.cells(read.data(), measured, "measured", abscissa)), series.times());
    }

    private Chart comparison(Optional<DenseRun> run, String label) {
        double[] measured = series.measured();
        double[] predicted = abscissa.arrange(series.predicted());
        double[] lower = abscissa.arrange(series.bandLower());
        double[] upper = abscissa.arrange(series.bandUpper());

        Axis axis = read.logarithmic() ? Axis.suiting(header, measured, predicted) : Axis.linear(header);
        Chart chart = new Chart(series.name(), abscissa.axis(), axis);
        Layer[] points = Layer.cells(read.data(), measured, "measured", abscissa);
        Optional<double[]> curve = run.flatMap(dense -> dense.curve(read.data().name(), x, predicted));
        if (curve.isPresent()) {
            DenseRun dense = run.orElseThrow();
            Layer band =
                    Layer.band(edge(dense, curve.get(), predicted, lower), edge(dense, curve.get(), predicted, upper));
            chart.with(dense.x(), band, Layer.line(label, curve.get())).with(x, points);
        } else if (filtered) {
            chart.with(x, Layer.band(lower, upper), Layer.of(Shape.LINE, label, "line-2", predicted))
                    .with(x, points)
                    .with(x, Layer.line("free run", abscissa.arrange(series.freeRun())));
        } else {
            chart.with(
                    x,
                    Stream.of(
                                    Stream.of(Layer.band(lower, upper)),
                                    Stream.of(points),
                                    Stream.of(Layer.line(label, predicted)))
                            .flatMap(layers -> layers)
                            .toArray(Layer[]::new));
        }
        run.map(dense -> EventMarks.of(dense.simulation()))
                .orElse(EventMarks.NONE)
                .addTo(chart, read.logarithmic(), measured, curve.orElse(predicted));
        return marked(chart, measured, "held out from here");
    }

    /** Carries an edge of the band along the curve, at a distance that is interpolated between the measurements. */
    private double[] edge(DenseRun run, double[] curve, double[] predicted, double[] known) {
        double[] distances = new double[known.length];
        Arrays.setAll(distances, i -> read.logarithmic() ? known[i] / predicted[i] : known[i] - predicted[i]);
        double[] edge = run.interpolate(x, distances);
        Arrays.setAll(edge, i -> read.logarithmic() ? curve[i] * edge[i] : curve[i] + edge[i]);
        return edge;
    }

    private Chart residuals() {
        double[] residuals = series.standardizedResiduals();
        Chart chart = new Chart("Residuals", abscissa.axis(), Axis.linear("residual (sd)"))
                .with(x, Layer.cells(read.data(), residuals, "residual", abscissa))
                .withRule("y", 0, "");
        return marked(chart, residuals, "");
    }

    /** Marks the outliers, and the points that were held out. */
    private Chart marked(Chart chart, double[] values, String border) {

        int fitted = series.fittedPoints();
        if (read.ordered() && fitted < values.length) {
            chart.withRule("x", abscissa.positions()[fitted], border);
        } else {
            mark(chart, "held out", "held", IntStream.range(fitted, values.length), values);
        }
        mark(chart, "outlier", "outlier", series.outliers().stream().mapToInt(Outlier::index), values);
        return abscissa.markRest(chart, series.times()).linked(link);
    }

    private void mark(Chart chart, String label, String colour, IntStream points, double[] values) {
        int[] chosen = points.toArray();
        Abscissa places = Abscissa.along(
                "",
                IntStream.of(chosen)
                        .mapToDouble(point -> abscissa.positions()[point])
                        .toArray());
        double[] heights =
                IntStream.of(chosen).mapToDouble(point -> values[point]).toArray();
        chart.with(places.x(), Layer.of(Shape.POINTS, label, colour, places.arrange(heights)));
    }

    private Chart autocorrelation(double[] correlations) {
        double[] lags =
                IntStream.rangeClosed(1, correlations.length).asDoubleStream().toArray();
        double limit = 1.96 / Math.sqrt(series.fittedPoints());
        return new Chart("Autocorrelation", Axis.counting("lag (points)"), Axis.linear("correlation"))
                .with(lags, Layer.of(Shape.BARS, "autocorrelation", "model", correlations))
                .withRule("y", limit, "")
                .withRule("y", -limit, "");
    }
}
