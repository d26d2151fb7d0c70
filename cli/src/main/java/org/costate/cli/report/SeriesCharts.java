package org.costate.cli.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.cli.report.Layer.Shape;
import org.costate.core.internal.objective.ResidualSource.FittedSeries;
import org.costate.solvers.Outlier;
import org.costate.solvers.SeriesFit;

/** The charts of one fitted series: against the model, its residuals, and their autocorrelation. */
final class SeriesCharts {
    private final SeriesFit series;
    private final FittedSeries read;
    private final Abscissa abscissa;
    private final double[] x;

    SeriesCharts(SeriesFit series, FittedSeries read, Abscissa given) {
        this.series = series;
        this.read = read;
        // Rows in no order show nothing; against the model's value, a good fit lies along the diagonal.
        abscissa = given.continuous() ? given : Abscissa.along("model", series.predicted());
        x = abscissa.x();
    }

    List<Chart> all() {
        List<Chart> charts = new ArrayList<>(List.of(comparison(), residuals()));
        double[] correlations = series.autocorrelation();
        if (correlations.length > 1) {
            charts.add(autocorrelation(Arrays.copyOfRange(correlations, 1, correlations.length)));
        }
        return charts;
    }

    private Chart comparison() {
        double[] measured = series.measured();
        double[] predicted = abscissa.arrange(series.predicted());
        String header = read.data().header();
        Axis axis = read.logarithmic() ? Axis.suiting(header, measured, predicted) : Axis.linear(header);
        Layer band = Layer.band(abscissa.arrange(series.bandLower()), abscissa.arrange(series.bandUpper()));
        Chart chart = new Chart(series.name(), abscissa.axis(), axis)
                .with(x, band, Layer.measured(abscissa.arrange(measured)), Layer.line("model", predicted));
        return marked(chart, measured);
    }

    private Chart residuals() {
        double[] residuals = series.standardizedResiduals();
        Chart chart = new Chart("Residuals", abscissa.axis(), Axis.linear("residual (sd)"))
                .with(x, Layer.of(Shape.POINTS, "residual", "measured", abscissa.arrange(residuals)))
                .withRule("y", 0, "");
        return marked(chart, residuals);
    }

    /** Marks the outliers, and the points that were held out. */
    private Chart marked(Chart chart, double[] values) {
        int fitted = series.fittedPoints();
        if (read.ordered() && fitted < values.length) {
            chart.withRule("x", abscissa.positions()[fitted], "held out from here");
        } else {
            mark(chart, "held out", "held", IntStream.range(fitted, values.length), values);
        }
        mark(chart, "outlier", "outlier", series.outliers().stream().mapToInt(Outlier::index), values);
        return chart.linked(series.name());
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
