package org.costate.cli.inspect;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.costate.cli.common.TextTable;
import org.costate.core.InputException;
import org.costate.core.Warning;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.table.Experiment;
import org.costate.core.internal.table.Experiments;
import org.costate.core.internal.table.Series;
import org.costate.core.internal.table.Table;
import org.costate.core.internal.table.Timeline;
import org.costate.estimation.internal.binding.Binding;
import org.costate.estimation.internal.binding.Calendar;
import org.costate.estimation.internal.binding.ClockChanges;
import org.costate.estimation.internal.binding.Gaps;
import org.costate.estimation.internal.binding.Samples;
import org.costate.estimation.internal.binding.TimeAxis;
import org.costate.estimation.internal.binding.TimeColumn;
import org.costate.results.internal.json.Json;
import org.jspecify.annotations.Nullable;

/** The span, the step and the gaps of a file's time column. */
final class TimeSummary {
    private static final int MOST_GAPS_SHOWN = 5;

    private final Table table;
    private List<Integer> columns = List.of();
    private @Nullable Instants instants;
    private String fault = "";

    private record Instants(Timeline timeline, TimeAxis axis, Series series, List<Integer> gaps) {
        double[] times() {
            return series.times();
        }

        double last() {
            return times()[series.size() - 1];
        }

        long repeats() {
            return IntStream.range(1, series.size())
                    .filter(i -> times()[i] == times()[i - 1])
                    .count();
        }
    }

    TimeSummary(Table table, TimeColumn time, @Nullable ModelDefinition model, Consumer<Warning> warnings) {
        this.table = table;
        if (model != null && !Binding.needsTime(model) && time.named() < 0) {
            fault = "no column is called t, and the model needs none";
            return;
        }
        try {
            columns = time.parts();
            Timeline timeline = time.timeline(0, warnings);
            Experiment alone = Experiments.of(List.of(table)).list().get(0);
            TimeAxis axis = new TimeAxis(
                    List.of(new TimeAxis.Entry(table, timeline)), alone, model == null ? 1 : model.secondsPerUnit());
            // A measurement at rest has no place in the span.
            Series series =
                    Samples.within(Samples.ofInstants(table, timeline, axis), -Double.MAX_VALUE, Double.MAX_VALUE);
            double all = Double.POSITIVE_INFINITY;
            ClockChanges.warning(series, axis, -all, all).ifPresent(warnings);
            instants = series.size() == 0
                    ? null
                    : new Instants(timeline, axis, series, Gaps.find(series.times(), -all, all));
            fault = series.size() == 0 ? "the time column is empty" : "";
        } catch (InputException unreadable) {
            fault = String.valueOf(unreadable.getMessage());
        }
    }

    /** Returns the columns that tell the time. */
    List<Integer> columns() {
        return columns;
    }

    void addTo(TextTable facts) {
        Instants known = instants;
        if (known == null) {
            facts.add("time", "not read: " + fault);
            return;
        }
        TimeAxis axis = known.axis();
        double[] times = known.times();
        String headers =
                String.join(" and ", columns.stream().map(table::describe).toList());
        facts.add("time", headers + ": " + known.timeline().scale().description() + ", " + order(known.series()));
        facts.add(
                "span",
                axis.describe(times[0]) + " to " + axis.describe(known.last())
                        + (axis.calendar() == null ? "" : " (" + axis.duration(known.last() - times[0]) + ")"));
        double step = Gaps.usualStep(times);
        facts.add(
                "step",
                (Double.isNaN(step) ? "none" : axis.duration(step) + " (the median)")
                        + (known.repeats() == 0 ? "" : "; " + known.repeats() + " row(s) repeat an instant"));
        facts.add("gaps", known.gaps().isEmpty() ? "none" : known.gaps().size() + ", the longest first:");
        for (int after :
                known.gaps().subList(0, Math.min(MOST_GAPS_SHOWN, known.gaps().size()))) {
            facts.add(
                    "",
                    axis.duration(times[after] - times[after - 1]) + " " + Gaps.describe(times, after, axis) + " (line "
                            + known.series().lines()[after] + ")");
        }
    }

    private static String order(Series series) {
        int[] lines = series.lines();
        long falls = IntStream.range(1, lines.length)
                .filter(i -> lines[i] < lines[i - 1])
                .count();
        return falls == 0 ? "in order" : falls == lines.length - 1 ? "newest first" : "not in order";
    }

    Json json() {
        Json json = Json.object()
                .with("columns", columns.stream().map(column -> column + 1).toList());
        Instants known = instants;
        if (known == null) {
            return json.with("fault", fault);
        }
        double[] times = known.times();
        Calendar calendar = known.axis().calendar();
        return json.with("order", order(known.series()))
                .with("from", times[0])
                .with("to", known.last())
                .with("fromDate", calendar == null ? null : calendar.format(times[0]))
                .with("toDate", calendar == null ? null : calendar.format(known.last()))
                .with("step", Gaps.usualStep(times))
                .with("repeats", known.repeats())
                .with(
                        "gaps",
                        known.gaps().stream()
                                .map(after -> new double[] {times[after - 1], times[after]})
                                .toList());
    }
}
