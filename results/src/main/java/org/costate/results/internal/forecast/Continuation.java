package org.costate.results.internal.forecast;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.Feature;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.table.Series;
import org.costate.core.internal.text.Setting;
import org.costate.estimation.internal.binding.Measurements;
import org.costate.estimation.internal.binding.Regimen;
import org.costate.estimation.internal.binding.Samples;
import org.costate.estimation.internal.experiment.Simulator;
import org.costate.results.Forecast;
import org.jspecify.annotations.Nullable;

/** Decides whether some data goes on from where a fit's ended, and sets up the run from there. */
public final class Continuation {
    /** The code of the note that a run starts from the end. */
    public static final String CARRIED = "forecast-start";

    static final String NO_SLOPES = "the saved fit does not say how its last state depends on the parameters";

    /** Data that begins within this many of its own steps after the fit's end continues it. A single row has the fit's step. */
    private static final double ADJOINING_STEPS = 2;

    private final FittedModel fitted;
    private final ModelDefinition model;
    private final FinalState end;
    private final boolean insisted;

    /** The states that the user has not set. */
    private final Set<String> carried;

    private final Measurements data;

    /** The end as a value of the data's t; NaN if their clocks cannot be compared. */
    private final double time;

    /** Binds the data. Where the user insists, the run starts from the end whatever the data is. */
    Continuation(FittedModel fitted, FinalState end, Dataset dataset, boolean insisted) {
        this.fitted = fitted;
        this.end = end;
        this.insisted = insisted;
        model = fitted.model().definition();
        carried = end.states().keySet().stream()
                .filter(state -> !FittedModel.isAmong(state + "(start)", fitted.given()))
                .collect(Collectors.toSet());
        data = Simulator.of(fitted.model().withDefinition(Restart.from(model, end, carried)), dataset)
                .data();
        time = end.timeIn(data);
    }

    /** Returns the run from the end, if the data goes on from there or lacks a measurement that the model would start from. */
    Optional<Departure> toSimulate() {
        boolean adjoins = adjoins(insisted || (fitted.startsWithItsData() && !data.hasMeasurements()));
        if (!insisted && !adjoins && !lacksFirstMeasurement()) {
            return Optional.empty();
        }
        if (!adjoins && !covers()) {
            return Optional.of(acrossGap());
        }
        Departure departure = goingOn(continued(time));
        RunHistory history = end.history();
        // Run again, the past leads to the saved state by itself, unless a filter moved that or a value has changed.
        boolean resets = history != null
                && (model.has(Feature.PROCESS_NOISE)
                        || !fitted.given().isEmpty()
                        || !history.conditions().equals(data.conditions()));
        return Optional.of(history != null && resets ? departure.resetAt(time, history.dosesAtEnd(), end) : departure);
    }

    /** Tells whether the data goes on from the end, or may also span it, and has measurements after it. */
    boolean leadsToMeasurements(boolean maySpan) {
        return (adjoins(model.has(Feature.PROCESS_NOISE) || !fitted.startsWithItsData()) || (maySpan && covers()))
                && data.measuredWithin(time, Double.POSITIVE_INFINITY).hasMeasurements();
    }

    /** Returns the run from the end through those measurements. */
    Departure toCompare() {
        return goingOn(continued(time).measuredWithin(time, Double.POSITIVE_INFINITY));
    }

    /** Returns a run that starts as the model says, with formulas that go on counting the fit's t. */
    Departure onItsClock(Departure fresh) {
        CompiledModel shifted = Restart.readsClock(model)
                ? fitted.model().withDefinition(Restart.onClock(model, offset()))
                : fitted.model();
        return fitted.departure(fresh.simulator().running(shifted), Double.NaN, offset());
    }

    private double offset() {
        return Double.isNaN(time) ? 0 : end.time() - time;
    }

    /** A model with no input needs no data to cross a gap, so it may be told to. One with doses always does. */
    private boolean adjoins(boolean crossesGaps) {
        double[] instants = data.instants();
        if (instants.length == 0 || !(firstInstant() >= time)) {
            return false;
        }
        double step = instants.length > 1 ? instants[1] - instants[0] : end.step();
        return (data.inputs().isEmpty() && (crossesGaps || !model.doses().isEmpty()))
                || instants[0] - time <= ADJOINING_STEPS * step;
    }

    private double firstInstant() {
        return data.regimen().rows().stream().mapToDouble(Regimen.Row::time).reduce(data.instants()[0], Math::min);
    }

    private boolean covers() {
        double[] instants = data.instants();
        return instants.length == 0
                || (firstInstant() <= time
                        && (data.inputs().isEmpty() ? time <= instants[instants.length - 1] : time < data.reach()));
    }

    private boolean lacksFirstMeasurement() {
        return data.observed().stream()
                .anyMatch(series ->
                        series.size() == 0 && fitted.written().firsts().contains(series.name()));
    }

    private Departure goingOn(Measurements later) {
        RunHistory history = end.history();
        Departure departure;
        if (RunHistory.lineWithMemory(model).isEmpty()) {
            departure = fitted.departure(new Simulator(restarted(true), later, () -> false), time, offset());
            departure = end.slopes().isEmpty() ? departure.withoutBand(NO_SLOPES) : departure;
        } else if (history == null) {
            throw refusal("the saved fit does not hold the data that it ran through, as it does for up to "
                    + RunHistory.MOST_SAMPLES + " samples");
        } else if (carried.size() < end.states().size()) {
            throw refusal("a state that is set has no past");
        } else {
            CompiledModel again = fitted.restarts()
                    .of(fitted.model(), List.of(end, offset()), () -> Restart.onClock(model, offset()));
            Measurements whole = history.moved(past -> offset() == 0 ? past : time - (end.time() - past))
                    .before(later, time);
            departure = fitted.departure(new Simulator(again, whole, () -> false), time, offset());
        }
        return departure.noting(
                CARRIED,
                "the simulation starts at " + end.instant() + ", from " + stateInWords() + " at the end of "
                        + dataInWords() + "; " + Setting.FORECAST_START.to(Forecast.Start.MODEL)
                        + " starts as the model says");
    }

    private Departure acrossGap() {
        if (RunHistory.lineWithMemory(model).isPresent()) {
            throw refusal("this data does not go on from " + end.instant());
        }
        Departure departure = fitted.departure(
                        new Simulator(restarted(false), continued(data.start()), () -> false), Double.NaN, offset())
                .noting(
                        WarmUp.STALE,
                        dataInWords() + " ended at " + end.instant()
                                + ", and this data does not go on from there; it starts all the same from "
                                + stateInWords() + " at that end. Give later measurements with " + Setting.RECENT
                                + ", or set the state with "
                                + Setting.SET.to(fitted.model().states().get(0) + "(start)", "VALUE"));
        return carried.isEmpty()
                ? departure
                : departure.withoutBand("the state at the beginning of this data is not known");
    }

    private CompiledModel restarted(boolean goesOn) {
        double shift = Restart.readsClock(model) ? offset() : 0;
        return fitted.restarts()
                .of(
                        fitted.model(),
                        List.of(end, carried, goesOn, shift),
                        () -> Restart.onClock(
                                Restart.from(goesOn ? Restart.withEventsAfter(model, end.time()) : model, end, carried),
                                shift));
    }

    private InputException refusal(String reason) {
        return model.text()
                .error(
                        RunHistory.lineWithMemory(model).orElseThrow(),
                        "a forecast needs the past of this dose, delay or waiting event, but " + reason
                                + "; give the fit's data together with the new, and "
                                + Setting.FORECAST_START.to(Forecast.Start.MODEL));
    }

    private String dataInWords() {
        return end.errors() == null ? "the fit's data" : "the recent data";
    }

    private String stateInWords() {
        return carried.size() == end.states().size()
                ? "the state"
                : carried.isEmpty() ? "the state that was set, not that" : "what was set and otherwise the state";
    }

    /** Moves the initial instant, and goes on as far as the inputs do, wherever the measurements end. */
    private Measurements continued(double start) {
        List<Series> inputs = data.inputs().stream()
                .map(input -> joined(input, start, end.inputs().get(input.name())))
                .toList();
        DoubleStream later = inputs.stream()
                .flatMapToDouble(input -> Arrays.stream(input.times()))
                .filter(instant -> instant > data.end() && instant <= data.reach());
        double[] instants = DoubleStream.concat(Arrays.stream(data.instants()), later)
                .filter(instant -> instant >= start)
                .toArray();
        Arrays.sort(instants);
        instants = Samples.distinct(List.of(instants), start, Double.POSITIVE_INFINITY);
        return new Measurements(
                data.name(),
                inputs,
                data.observed(),
                start,
                instants.length == 0 ? start : instants[instants.length - 1],
                data.firsts(),
                null,
                data.calendar(),
                data.warnings(),
                instants,
                data.windowEnd(),
                data.regimen(),
                data.conditions());
    }

    /** An input whose first sample comes after the fit's end runs up to it from the fit's last. */
    private static Series joined(Series input, double time, @Nullable Double last) {
        if (input.times()[0] <= time) {
            return input;
        }
        return new Series(
                input.name(),
                input.header(),
                input.file(),
                DoubleStream.concat(DoubleStream.of(time), Arrays.stream(input.times()))
                        .toArray(),
                DoubleStream.concat(
                                DoubleStream.of(last == null ? input.values()[0] : last), Arrays.stream(input.values()))
                        .toArray(),
                IntStream.concat(IntStream.of(input.lines()[0]), Arrays.stream(input.lines()))
                        .toArray());
    }
}
