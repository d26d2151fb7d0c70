package org.costate.estimation.internal.binding;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.costate.core.InputException;
import org.costate.core.internal.model.Input;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.table.Readings;
import org.costate.core.internal.table.Sentinels;
import org.costate.core.internal.table.Series;
import org.costate.core.internal.table.Source;
import org.costate.core.internal.table.Table;
import org.costate.core.internal.table.Timeline;
import org.jspecify.annotations.Nullable;

/** Binds a regression on one table: each row stands alone, and keeps its place. */
final class RowBinding {
    private final Request request;
    private final ModelDefinition model;
    private final Table table;
    private final boolean needsTime;
    private final @Nullable Timeline timeline;
    private final TimeAxis axis;

    RowBinding(Request request) {
        this.request = request;
        this.model = request.model();
        this.table = request.tables().get(0);
        needsTime = Binding.needsTime(model) || request.hasWindow();
        timeline = needsTime ? neededTimeline() : optionalTimeline();
        List<TimeAxis.Entry> entries = timeline == null ? List.of() : List.of(new TimeAxis.Entry(table, timeline));
        axis = new TimeAxis(entries, request.experiment(), model.secondsPerUnit());
    }

    private Timeline neededTimeline() {
        TimeColumn time = request.matching().timeColumn(table);
        Timeline shared = request.timeline(table, 0);
        for (String name : request.matching().names()) {
            Source source = request.matching().source(name).orElse(null);
            if (source != null
                    && !Arrays.equals(
                            time.timeline(source.index(), request::warn).values(), shared.values())) {
                throw new InputException(table.file() + ": " + table.describe(source.index())
                        + " has a time column of its own, but a model with no state reads one time for each row."
                        + " Save each series in a file of its own.");
            }
        }
        return shared;
    }

    /** The time only labels the rows here, so a column that cannot do that is as good as none. */
    private @Nullable Timeline optionalTimeline() {
        TimeColumn time = request.matching().timeColumn(table);
        try {
            Timeline found = time.named() < 0 ? null : time.timeline(0, warning -> {});
            boolean complete =
                    found != null && Arrays.stream(table.rows()).noneMatch(row -> Double.isNaN(found.values()[row]));
            return complete ? found : null;
        } catch (InputException unreadable) {
            return null;
        }
    }

    Measurements bind() {
        int[] rows = keptRows();
        double[] positions = new double[rows.length];
        double[] rowTimes = new double[rows.length];
        for (int i = 0; i < rows.length; i++) {
            positions[i] = i;
            rowTimes[i] = timeline == null ? rows[i] + 1 : axis.time(timeline.values()[rows[i]]);
        }
        List<Series> inputs =
                model.inputs().stream().map(input -> series(input.name(), rows)).toList();
        List<Series> observed = model.observations().stream()
                .map(observation -> series(observation.column(), rows))
                .toList();
        if (rows.length == 0 && !inputs.isEmpty()) {
            throw new InputException(table.file() + ": no row" + (request.hasWindow() ? " in the window" : "")
                    + " has a value for every input. Check the columns with costate inspect.");
        }
        request.checkObserved(observed, () -> "");
        inputs.forEach(input -> Sentinels.warning(input).ifPresent(request::warn));
        Map<String, Double> conditions = Conditions.read(request);
        return new Measurements(
                request.experiment().name(),
                inputs,
                observed,
                0,
                Math.max(0, rows.length - 1),
                request.firsts(name -> series(name, rows)),
                rowTimes,
                axis.calendar(),
                request.warnings(),
                positions,
                Double.POSITIVE_INFINITY,
                Regimen.NONE,
                conditions);
    }

    private int[] keptRows() {
        IntStream rows = Arrays.stream(table.rows());
        for (Input input : model.inputs()) {
            double[] values = request.source(input.name()).column().numbers(request::warn);
            rows = Arrays.stream(rows.filter(row -> !Double.isNaN(values[row])).toArray());
        }
        int[] complete = rows.toArray();
        if (!needsTime || timeline == null) {
            return complete;
        }
        double[] times = timeline.values();
        Arrays.stream(complete)
                .filter(row -> Double.isNaN(times[row]))
                .findFirst()
                .ifPresent(row -> request.warn(Samples.noTime(table, row)));
        return Arrays.stream(complete)
                .filter(row -> axis.time(times[row]) >= axis.from() && axis.time(times[row]) <= axis.to())
                .toArray();
    }

    private Series series(String name, int[] rows) {
        Source source = request.matching().source(name).orElse(null);
        if (source == null) {
            return Samples.empty(name);
        }
        Readings cells = source.column().readings(request::warn);
        int[] filled = IntStream.range(0, rows.length)
                .filter(i -> !Double.isNaN(cells.values()[rows[i]]))
                .toArray();
        return cells.series(
                name,
                source,
                Arrays.stream(filled).map(i -> rows[i]).toArray(),
                Arrays.stream(filled).asDoubleStream().toArray());
    }
}
