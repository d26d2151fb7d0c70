package org.costate.estimation.internal.forecast;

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
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.Warning;
import org.costate.core.internal.model.Backend;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.Feature;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.table.Series;
import org.costate.core.internal.text.Excerpts;
import org.costate.core.internal.text.Numbers;
import org.costate.core.internal.text.Setting;
import org.costate.estimation.internal.binding.Calendar;
import org.costate.estimation.internal.binding.Measurements;
import org.costate.estimation.internal.experiment.Simulator;
import org.jspecify.annotations.Nullable;

/** Decides whether a simulation goes on from where a saved fit's data ended, and sets it up if so. */
public final class Forecast {
    private static final Backend BACKEND = Backend.claiming(
                    "a forecast",
                    Feature.UNKNOWN_FUNCTIONS,
                    Feature.PROCESS_NOISE,
                    Feature.TIMED_EVENTS,
                    Feature.CONDITIONAL_EVENTS,
                    Feature.CONDITIONS,
                    Feature.ALGEBRAIC_EQUATIONS)
            .leaving(Feature.Concern.COST);

    /** Data that begins within this many of its own steps after the fit's end continues it. */
    private static final double ADJOINING_STEPS = 2;

    private final ModelDefinition written;
    private final List<FinalState> ends;
    private final Set<String> given;
    private final Start start;

    /** Where a simulation starts. */
    public enum Start {
        /** At the end if the data goes on from there, or lacks a measurement that the model would start from. */
        AUTO,
        /** At the end of the fit's data. */
        END,
        /** At the model's own initial values. */
        MODEL;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /**
     * Creates a forecast from the ends of a fit's experiments, of which there may be none.
     *
     * @param written the model before any value was set
     * @param given the names whose values the user has set; an initial value among them overrules the fit's end
     */
    public Forecast(Model written, List<FinalState> ends, Set<String> given, Start start) {
        this.written = CompiledModel.of(written).definition();
        this.ends = ends;
        this.given = given;
        this.start = start;
    }

    /** Returns the simulator of one experiment, from the fit's end or from the model's initial values. */
    public Simulator simulator(Model model, String experiment, Dataset dataset) {
        CompiledModel compiled = CompiledModel.of(model);
        return endOf(experiment)
                .filter(end -> suits(end, model))
                .flatMap(end -> fromEnd(compiled, experiment, dataset, end))
                .orElseGet(() -> Simulator.of(model, dataset));
    }

    private Optional<FinalState> endOf(String experiment) {
        Optional<FinalState> own = ends.stream()
                .filter(end -> ends.size() == 1 || end.experiment().equals(experiment))
                .findFirst();
        if (own.isEmpty() && start == Start.END) {
            throw new InputException("the fit has no experiment " + Excerpts.quote(experiment)
                    + " to go on from; name the data after one of "
                    + ends.stream()
                            .map(FinalState::experiment)
                            .map(Excerpts::quote)
                            .collect(Collectors.joining(", ")));
        }
        return start == Start.MODEL ? Optional.empty() : own;
    }

    private boolean suits(FinalState end, Model model) {
        boolean sameStates = end.states().keySet().equals(Set.copyOf(model.states()));
        if (!sameStates && start == Start.END) {
            throw new InputException("the saved fit ends with the states "
                    + String.join(", ", end.states().keySet())
                    + ", which are not this model's; simulate the model that was fitted");
        }
        return sameStates;
    }

    private Optional<Simulator> fromEnd(CompiledModel model, String experiment, Dataset dataset, FinalState end) {
        Map<String, Double> states = new HashMap<>(end.states());
        given.forEach(name -> states.keySet().removeIf(state -> sets(name, state, experiment)));
        CompiledModel restarted = model.withDefinition(Restart.of(model.definition(), states, 0));
        Measurements data = Simulator.of(restarted, dataset).data();
        double[] instants = data.instants();
        double time = timeOf(end, data.calendar());
        boolean adjoins = instants.length > 1
                && instants[0] >= time
                && instants[0] - time <= ADJOINING_STEPS * (instants[1] - instants[0]);
        if (start == Start.AUTO && !adjoins && !lacksFirstMeasurement(data)) {
            return Optional.empty();
        }
        requireContinuable(model.definition());
        boolean covers = instants.length == 0 || (instants[0] <= time && time < instants[instants.length - 1]);
        boolean goesOn = adjoins || covers;
        Warning note = note(end, states.size(), goesOn, model.states().get(0));
        ModelDefinition onOneClock = Restart.of(
                goesOn ? Restart.withEventsAfter(model.definition(), end.time()) : model.definition(),
                states,
                Double.isNaN(time) ? 0 : end.time() - time);
        return Optional.of(new Simulator(
                model.withDefinition(onOneClock),
                continued(data, goesOn ? time : data.start(), end, note),
                () -> false));
    }

    /** The saved state does not hold what is still under way at the end, such as a dose or a delay. */
    private static void requireContinuable(ModelDefinition model) {
        try {
            BACKEND.require(model);
            model.events().forEach(event -> Restart.requireMemoryless(model, event));
        } catch (InputException refusal) {
            throw new InputException(
                    refusal.getMessage() + "\nTo start as the model says instead, give "
                            + Setting.FORECAST_START.to(Start.MODEL) + ".",
                    refusal);
        }
    }

    /** Says where the simulation starts, given how many of the end's states it takes. */
    private static Warning note(FinalState end, int taken, boolean goesOn, String someState) {
        String ended = end.date() == null ? "t = " + Numbers.exact(end.time()) : end.date();
        String state = taken == end.states().size()
                ? "the state"
                : taken == 0 ? "the state that was set, not that" : "what was set and otherwise the state";
        return goesOn
                ? new Warning(
                        "forecast-start",
                        "the simulation starts at " + ended + ", from " + state + " at the end of the fit's data; "
                                + Setting.FORECAST_START.to(Start.MODEL) + " starts as the model says")
                : new Warning(
                        "forecast-gap",
                        "the fit's data ended at " + ended
                                + ", and this data does not go on from there; it starts all the same from " + state
                                + " at that end. Set another with " + Setting.SET.to(someState + "(start)", "VALUE")
                                + ". Dates need the " + Setting.ZONE + " of the fit");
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
    private double timeOf(FinalState end, @Nullable Calendar calendar) {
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
    private static Measurements continued(Measurements data, double time, FinalState end, Warning note) {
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
