package org.costate.estimation.internal.binding;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.core.InputException;
import org.costate.core.Warning;
import org.costate.core.internal.model.Feature;
import org.costate.core.internal.model.Input;
import org.costate.core.internal.model.Interpolation;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.table.Sentinels;
import org.costate.core.internal.table.Series;
import org.costate.core.internal.table.Table;
import org.costate.core.internal.table.Timeline;
import org.costate.core.internal.text.Excerpts;
import org.costate.core.internal.text.Setting;
import org.costate.tape.internal.graph.Tape;

/** Binds a model that runs through time: each series keeps its own instants. */
final class SeriesBinding {
    private final Request request;
    private final ModelDefinition model;
    private final List<TimeAxis.Entry> entries = new ArrayList<>();
    private final Map<String, Series> whole = new HashMap<>();
    private final TimeAxis axis;
    private final DoseBinding doses;

    SeriesBinding(Request request) {
        this.request = request;
        this.model = request.model();
        doses = new DoseBinding(request);
        Matching matching = request.matching();
        Map<String, Timeline> timelines = new LinkedHashMap<>();
        for (String name : matching.names()) {
            matching.source(name).ifPresent(source -> timelines.put(name, enter(source.table(), source.index())));
        }
        if (timelines.isEmpty()) {
            request.tables().forEach(table -> enter(table, 0));
        }
        entries.addAll(doses.entries());
        axis = new TimeAxis(entries, request.experiment(), model.secondsPerUnit());
        timelines.forEach((name, timeline) ->
                whole.put(name, Samples.of(name, doses.samplesOf(name), timeline, axis, request::warn)));
    }

    private Timeline enter(Table table, int column) {
        Timeline timeline = doses.timeline(table, column);
        entries.add(new TimeAxis.Entry(table, timeline));
        return timeline;
    }

    Measurements bind() {
        List<Series> observed = model.observations().stream()
                .map(observation -> inWindow(observation.column()))
                .toList();
        request.checkObserved(observed, this::observedSpan);
        List<Series> present =
                observed.stream().filter(series -> series.size() > 0).toList();
        RowInputs byRow = new RowInputs(request, observed, this::all);
        List<Series> drivers = IntStream.range(0, model.inputs().size())
                .mapToObj(i -> driver(model.inputs().get(i), byRow.has(i)))
                .toList();
        Regimen regimen = doses.regimen(axis);
        Map<String, Double> conditions = Conditions.read(request);
        double start = start(present, drivers, conditions);
        start = model.initialInstant() == null ? DoseBinding.start(regimen, axis, start) : start;
        doses.checkNotBefore(regimen, axis, start);
        doses.checkSteadyStates(regimen);
        double[] instants = instants(present, drivers, start);
        int finite = Samples.countBefore(instants, Double.POSITIVE_INFINITY);
        double end = finite == 0 ? start : instants[finite - 1];
        if (present.isEmpty() && !drivers.isEmpty()) {
            end = Double.isFinite(covered(drivers)) ? Math.max(start, covered(drivers)) : end;
        }
        List<Series> inputs = inputs(drivers, byRow, start, end, finite < instants.length);
        warnOfClockChange(Stream.concat(drivers.stream(), present.stream()).toList(), start, end);
        warnOfLateFirsts(start);
        return new Measurements(
                request.experiment().name(),
                inputs,
                byRow.observed(),
                start,
                end,
                request.firsts(this::inWindow),
                null,
                axis.calendar(),
                request.warnings(),
                instants,
                axis.to(),
                regimen,
                conditions);
    }

    private Series all(String name) {
        return whole.getOrDefault(name, Samples.empty(name));
    }

    private Series inWindow(String name) {
        return Samples.within(all(name), axis.from(), axis.to());
    }

    private String observedSpan() {
        double[] times = all(model.observations().get(0).column()).times();
        return times.length == 0
                ? ""
                : "It runs from " + axis.describe(times[0]) + " to " + axis.describe(times[times.length - 1]) + ". ";
    }

    private Series driver(Input input, boolean byRow) {
        Series series = all(input.name());
        series.requirePlain("an input");
        if (series.size() == 0 && !byRow) {
            throw request.nothingIn(input.name(), ", but the model needs the input " + input.name(), "");
        }
        return series;
    }

    private double start(List<Series> observed, List<Series> drivers, Map<String, Double> conditions) {
        Tape written = model.initialInstant();
        if (written != null) {
            double start =
                    written.evaluate(model.parametersUnder(request.experiment().name(), conditions))[0];
            observed.forEach(series -> checkNotBefore(series, start));
            return start;
        }
        return observed.stream()
                .mapToDouble(series -> series.times()[0])
                .filter(Double::isFinite)
                .min()
                .orElseGet(() -> drivers.stream()
                        .mapToDouble(series -> Math.max(axis.from(), series.times()[0]))
                        .filter(Double::isFinite)
                        .max()
                        .orElse(0));
    }

    private void checkNotBefore(Series series, double start) {
        if (series.times()[0] < start) {
            throw new InputException(series.place(0) + ": " + series.name() + " is observed at "
                    + axis.describe(series.times()[0]) + ", before the model's initial instant t = "
                    + Excerpts.number(start) + ". Leave the earlier rows out with "
                    + Setting.FROM.to(Excerpts.number(start))
                    + ", or write the initial values as x(start).");
        }
    }

    private double covered(List<Series> drivers) {
        double last = axis.to();
        for (Series series : drivers) {
            last = Math.min(last, series.times()[series.size() - 1]);
        }
        return last;
    }

    private double[] instants(List<Series> observed, List<Series> drivers, double start) {
        List<double[]> times = new ArrayList<>();
        (observed.isEmpty() ? drivers : observed).forEach(series -> times.add(series.times()));
        if (times.isEmpty()) {
            for (TimeAxis.Entry entry : entries) {
                times.add(Samples.ofInstants(entry.table(), entry.timeline(), axis)
                        .times());
            }
        }
        return Samples.distinct(times, Math.max(start, axis.from()), observed.isEmpty() ? covered(drivers) : axis.to());
    }

    private List<Series> inputs(List<Series> drivers, RowInputs byRow, double start, double end, boolean rests) {
        List<Series> inputs = new ArrayList<>();
        for (int i = 0; i < drivers.size(); i++) {
            Series all = byRow.has(i)
                    ? RowInputs.covering(drivers.get(i), start, end)
                    : Inputs.heldAtRest(drivers.get(i), start, end);
            inputs.add(input(all, model.inputs().get(i).interpolation(), start, end, rests, byRow.has(i)));
        }
        return List.copyOf(inputs);
    }

    private Series input(
            Series all, Interpolation interpolation, double initial, double end, boolean rests, boolean byRow) {
        Inputs.checkCover(all, axis, initial, end, model.initialInstant() == null);
        // A delay may read any earlier sample.
        double start = model.has(Feature.DELAYED_INPUTS) ? Math.min(initial, all.times()[0]) : initial;
        // A simulation may be asked to go on past the last observation, and a run to rest does.
        double reach = request.fitting() && !rests ? end : Math.max(end, axis.to());
        // It may even go past the window, where a cubic would change its shape if later samples were gone.
        boolean whole = !request.fitting() && interpolation == Interpolation.PCHIP;
        Series input = Inputs.prepare(all, axis, start, reach, whole ? Double.POSITIVE_INFINITY : axis.to());
        if (!byRow || !request.fitting()) {
            Gaps.warning(all, interpolation, axis, start, reach).ifPresent(request::warn);
        }
        int first = Math.max(0, Samples.countUpTo(input.times(), start) - 1);
        int last = Math.min(input.size() - 1, Samples.countBefore(input.times(), reach));
        Sentinels.warning(Samples.slice(input, first, last + 1)).ifPresent(request::warn);
        return input;
    }

    private void warnOfClockChange(List<Series> used, double start, double end) {
        Set<String> files = new HashSet<>();
        for (Series series : used) {
            if (!files.contains(series.file())) {
                ClockChanges.warning(series, axis, start, end).ifPresent(warning -> {
                    files.add(series.file());
                    request.warn(warning);
                });
            }
        }
    }

    private void warnOfLateFirsts(double start) {
        for (String name : model.firsts()) {
            Series series = inWindow(name);
            if (!request.isInput(name) && series.size() > 0 && series.times()[0] > start) {
                request.warn(new Warning(
                        "late-first",
                        series.place(0) + ": first(" + name + ") was measured at " + axis.describe(series.times()[0])
                                + ", but the model starts at " + axis.describe(start)
                                + ". Start there with x(start) and " + Setting.FROM
                                + ", or estimate the initial value."));
            }
        }
    }
}
