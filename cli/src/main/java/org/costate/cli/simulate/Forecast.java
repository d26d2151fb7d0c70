package org.costate.cli.simulate;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.cli.common.ModelOptions;
import org.costate.cli.common.SavedFit;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.Warning;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.table.Series;
import org.costate.core.internal.text.Excerpts;
import org.costate.core.internal.text.Numbers;
import org.costate.estimation.internal.binding.Calendar;
import org.costate.estimation.internal.binding.Measurements;
import org.costate.estimation.internal.experiment.Simulator;
import org.costate.thermal.internal.Unit;
import org.jspecify.annotations.Nullable;

/** Decides whether a simulation goes on from where a saved fit's data ended, and sets it up if so. */
final class Forecast {
    /** Data that begins within this many of its own steps after the fit's end continues it. */
    private static final double ADJOINING_STEPS = 2;

    private final ModelDefinition written;
    private final ModelOptions options;
    private final Start start;
    private final @Nullable SavedFit saved;

    enum Start {
        /** At the end if the data goes on from there, or lacks a measurement that the model would start from. */
        AUTO,
        END,
        MODEL;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Takes the model as it was written, before any value was set. */
    Forecast(Model written, ModelOptions options, Start start) {
        this.written = CompiledModel.of(written).definition();
        this.options = options;
        this.start = start;
        saved = options.savedFit().map(SavedFit::read).orElse(null);
        if (start == Start.END && (saved == null || saved.ends().isEmpty())) {
            throw new InputException(
                    "--initial end needs a saved fit with the state at its end; give --values what `fit --json` wrote"
                            + " for a finished fit of a model with states and no unknown function");
        }
    }

    Simulator simulator(Model model, String experiment, Dataset dataset) {
        CompiledModel compiled = CompiledModel.of(model);
        SavedFit.End end = start == Start.MODEL ? null : endOf(experiment);
        Simulator simulator = end == null ? null : fromEnd(compiled, experiment, dataset, end);
        simulator = simulator == null ? Simulator.of(model, dataset) : simulator;
        simulator.data().inputs().forEach(this::checkUnit);
        return simulator;
    }

    private SavedFit.@Nullable End endOf(String experiment) {
        List<SavedFit.End> ends = saved == null ? List.of() : saved.ends();
        Optional<SavedFit.End> own = ends.stream()
                .filter(end -> ends.size() == 1 || end.experiment().equals(experiment))
                .findFirst();
        if (own.isEmpty() && start == Start.END) {
            throw new InputException("the fit has no experiment " + Excerpts.quote(experiment)
                    + " to go on from; name the data after one of "
                    + ends.stream()
                            .map(SavedFit.End::experiment)
                            .map(Excerpts::quote)
                            .collect(Collectors.joining(", ")));
        }
        return own.orElse(null);
    }

    private @Nullable Simulator fromEnd(CompiledModel model, String experiment, Dataset dataset, SavedFit.End end) {
        if (!end.states().keySet().equals(Set.copyOf(model.states()))) {
            if (start == Start.END) {
                throw new InputException("the saved fit ends with the states "
                        + String.join(", ", end.states().keySet())
                        + ", which are not this model's; simulate the model that was fitted");
            }
            return null;
        }
        Map<String, Double> states = new HashMap<>(end.states());
        options.givenValues()
                .keySet()
                .forEach(name -> states.keySet().removeIf(state -> sets(name, state, experiment)));
        CompiledModel restarted = model.withDefinition(Restart.of(model.definition(), states, 0));
        Measurements data = Simulator.of(restarted, dataset).data();
        double[] instants = data.instants();
        double time = timeOf(end, data.calendar());
        boolean adjoins = instants.length > 1
                && instants[0] >= time
                && instants[0] - time <= ADJOINING_STEPS * (instants[1] - instants[0]);
        if (start == Start.AUTO && !adjoins && !lacksFirstMeasurement(data)) {
            return null;
        }
        boolean covers = instants.length == 0 || (instants[0] <= time && time < instants[instants.length - 1]);
        String ended = end.date() == null ? "t = " + Numbers.exact(end.time()) : end.date();
        String state = states.size() == end.states().size()
                ? "the state"
                : states.isEmpty() ? "the state that was set, not that" : "what was set and otherwise the state";
        Warning note = adjoins || covers
                ? new Warning(
                        "forecast-start",
                        "the simulation starts at " + ended + ", from " + state
                                + " at the end of the fit's data; --initial model starts as the model says")
                : new Warning(
                        "forecast-gap",
                        "the fit's data ended at " + ended
                                + ", and this data does not go on from there; it starts all the same from " + state
                                + " at that end. Set another with --set '"
                                + model.states().get(0) + "(start)=VALUE'. Dates need the --zone of the fit");
        ModelDefinition onOneClock = Restart.of(model.definition(), states, Double.isNaN(time) ? 0 : end.time() - time);
        return new Simulator(
                model.withDefinition(onOneClock),
                continued(data, adjoins || covers ? time : data.start(), end, note),
                () -> false);
    }

    /** Tells whether a name such as {@code x(0)} or {@code u(start)@A} is the initial value of a state. */
    private static boolean sets(String name, String state, String experiment) {
        int bracket = name.indexOf('(');
        if (bracket < 0 || (name.contains("@") && !name.endsWith("@" + experiment))) {
            return false;
        }
        return state.equals(name.substring(0, bracket)) || state.startsWith(name.substring(0, bracket) + "[");
    }

    private boolean lacksFirstMeasurement(Measurements data) {
        return data.observed().stream()
                .anyMatch(series -> series.size() == 0 && written.firsts().contains(series.name()));
    }

    /** Returns the fit's end as a value of this data's t, or NaN if their clocks cannot be compared. */
    private double timeOf(SavedFit.End end, @Nullable Calendar calendar) {
        String date = end.date();
        if (date == null || calendar == null) {
            return date == null && calendar == null ? end.time() : Double.NaN;
        }
        try {
            Instant instant = calendar.zone() == null
                    ? LocalDateTime.parse(date).toInstant(ZoneOffset.UTC)
                    : OffsetDateTime.parse(date).toInstant();
            return Duration.between(calendar.origin(), instant).toMillis() / (1000 * calendar.secondsPerUnit());
        } catch (DateTimeParseException oneHasNoZone) {
            return Double.NaN;
        }
    }

    /** Moves the initial instant, and goes on as far as the inputs do, wherever the measurements end. */
    private static Measurements continued(Measurements data, double time, SavedFit.End end, Warning note) {
        List<Series> inputs = data.inputs().stream()
                .map(input -> joined(input, time, end.inputs().get(input.name())))
                .toList();
        DoubleStream later = inputs.stream()
                .flatMapToDouble(input -> Arrays.stream(input.times()))
                .filter(instant -> instant > data.end() && instant <= data.reach());
        double[] instants = DoubleStream.concat(Arrays.stream(data.instants()), later)
                .filter(instant -> instant >= time)
                .sorted()
                .distinct()
                .toArray();
        return new Measurements(
                data.name(),
                inputs,
                data.observed(),
                time,
                instants.length == 0 ? time : instants[instants.length - 1],
                data.firsts(),
                null,
                data.calendar(),
                Stream.concat(Stream.of(note), data.warnings().stream()).toList(),
                instants);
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

    /** A network's model converts from the units of the data that it was fitted to, and from no others. */
    private void checkUnit(Series input) {
        Optional<Unit> fitted = saved != null && saved.section("units").get(input.name()) instanceof String text
                ? Unit.parse(text)
                : Optional.empty();
        Optional<Unit> stated = fitted.flatMap(unit -> Unit.in(input.header()).filter(unit::conflictsWith));
        if (stated.isPresent()) {
            throw new InputException(input.file() + ": " + Excerpts.quote(input.header()) + " is in " + stated.get()
                    + ", but the fit took " + input.name() + " in " + fitted.orElseThrow() + "; convert the column");
        }
    }
}
