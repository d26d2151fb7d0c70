package org.costate.results.internal.page;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.costate.core.Simulation;
import org.costate.estimation.internal.experiment.Occurrence;

/** Marks the events and doses of a run along the foot of a chart. */
record EventMarks(List<Occurrence> occurrences) {
    static final EventMarks NONE = new EventMarks(List.of());

    static EventMarks of(Simulation simulation) {
        return new EventMarks(Occurrence.in(simulation));
    }

    /** Adds the marks a little below all of these values. */
    Chart addTo(Chart chart, boolean logarithmic, double[]... values) {
        DoubleSummaryStatistics range = Arrays.stream(values)
                .flatMapToDouble(Arrays::stream)
                .filter(value -> Double.isFinite(value) && (value > 0 || !logarithmic))
                .summaryStatistics();
        double foot = logarithmic ? 0.8 * range.getMin() : range.getMin() - 0.06 * (range.getMax() - range.getMin());
        add(chart, false, "event", "line-2", foot);
        add(chart, true, "dose", "line-4", foot);
        return chart;
    }

    private void add(Chart chart, boolean doses, String label, String colour, double foot) {
        double[] times = occurrences.stream()
                .filter(occurrence -> occurrence.isDose() == doses)
                .mapToDouble(Occurrence::time)
                .distinct()
                .toArray();
        double[] heights = new double[times.length];
        Arrays.fill(heights, foot);
        chart.with(times, Layer.of(Layer.Shape.POINTS, label, colour, heights));
    }
}
