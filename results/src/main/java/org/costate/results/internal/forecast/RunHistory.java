package org.costate.results.internal.forecast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.core.internal.model.Delay;
import org.costate.core.internal.model.Dose;
import org.costate.core.internal.model.Event;
import org.costate.core.internal.model.Feature;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.Trigger;
import org.costate.core.internal.table.Series;
import org.costate.estimation.internal.binding.Measurements;
import org.costate.estimation.internal.binding.Regimen;
import org.costate.estimation.internal.binding.Samples;
import org.costate.estimation.internal.kalman.EndState;
import org.costate.tape.internal.graph.Port;

/**
 * What drove an experiment up to its end, on the fit's clock. A model with doses, delays or waiting events remembers more than
 * its state, so its forecast runs through all this again.
 *
 * @param observed empty unless the model has noise, whose filter needs them
 * @param dosesAtEnd how many dose records of the last instant came before the last measurement
 */
public record RunHistory(
        double start,
        List<Series> inputs,
        List<Series> observed,
        List<Regimen.Row> rows,
        double[] firsts,
        Map<String, Double> conditions,
        int dosesAtEnd) {
    /** At some 30 bytes each, this keeps a saved fit to a few megabytes. */
    static final int MOST_SAMPLES = 100_000;

    /** Returns it if the model needs it, and it is not too long to keep. */
    static Optional<RunHistory> of(EndState end, double offset) {
        ModelDefinition model = end.model().definition();
        Measurements data = end.data();
        if (lineWithMemory(model).isEmpty()) {
            return Optional.empty();
        }
        List<Series> inputs = data.inputs().stream()
                .map(input -> Samples.within(input, Double.NEGATIVE_INFINITY, data.end()))
                .toList();
        List<Series> observed = model.has(Feature.PROCESS_NOISE) ? data.observed() : List.of();
        int samples = Stream.concat(inputs.stream(), observed.stream())
                        .mapToInt(Series::size)
                        .sum()
                + data.regimen().rows().size();
        return Optional.of(new RunHistory(
                        data.start(),
                        inputs,
                        observed,
                        data.regimen().rows(),
                        data.firsts(),
                        data.conditions(),
                        end.doses()))
                .filter(history -> samples <= MOST_SAMPLES)
                .map(history -> history.moved(time -> time + offset));
    }

    /** Returns the first line of a model that needs more of the past than the state holds. */
    static OptionalInt lineWithMemory(ModelDefinition model) {
        return Stream.of(
                        model.doses().stream().map(Dose::line),
                        model.delays().stream().map(Delay::line),
                        model.events().stream().filter(RunHistory::remembers).map(Event::line))
                .flatMapToInt(lines -> lines.mapToInt(line -> line))
                .min();
    }

    private static boolean remembers(Event event) {
        return event.trigger() instanceof Trigger.When when
                ? when.waiting() != null || when.initially()
                : event.trigger() instanceof Trigger.At at
                        && Stream.of(at.instant(), at.period(), at.until())
                                .anyMatch(tape -> tape != null && tape.reads(Port.SIGNAL));
    }

    /** Returns it on another clock. */
    RunHistory moved(DoubleUnaryOperator clock) {
        UnaryOperator<List<Series>> move = all -> all.stream()
                .map(series -> series.withTimes(
                        Arrays.stream(series.times()).map(clock).toArray()))
                .toList();
        return new RunHistory(
                clock.applyAsDouble(start),
                move.apply(inputs),
                move.apply(observed),
                rows.stream()
                        .map(row -> row.at(clock.applyAsDouble(row.time())))
                        .toList(),
                firsts,
                conditions,
                dosesAtEnd);
    }

    /** Returns later data with this before it, given the instant at which this ends. Where both say something, the later counts. */
    Measurements before(Measurements later, double end) {
        List<Series> allInputs =
                later.inputs().stream().map(input -> joined(input, end)).toList();
        List<Series> allObserved = later.observed().stream()
                .map(series -> observed.stream()
                        .filter(own -> own.name().equals(series.name()))
                        .findFirst()
                        .map(own ->
                                concatenated(own, Samples.within(series, Math.nextUp(end), Double.POSITIVE_INFINITY)))
                        .orElse(series))
                .toList();
        return new Measurements(
                later.name(),
                allInputs,
                allObserved,
                start,
                later.end(),
                firsts,
                null,
                later.calendar(),
                later.warnings(),
                later.instants(),
                later.windowEnd(),
                joined(later.regimen(), allObserved),
                later.conditions());
    }

    private Series joined(Series input, double end) {
        double split =
                Arrays.stream(input.times()).filter(time -> time <= end).max().orElse(Math.nextUp(end));
        return inputs.stream()
                .filter(own -> own.name().equals(input.name()))
                .findFirst()
                .map(own -> concatenated(
                        Samples.within(own, Double.NEGATIVE_INFINITY, Math.nextDown(split)),
                        Samples.within(input, split, Double.POSITIVE_INFINITY)))
                .orElse(input);
    }

    /** Rows of one instant count in the order of their lines, so the earlier ones are put above the later file's first. */
    private Regimen joined(Regimen later, List<Series> allObserved) {
        double split = later.rows().isEmpty()
                ? Double.POSITIVE_INFINITY
                : later.rows().get(0).time();
        Stream<Regimen.Row> earlier = rows.stream()
                .filter(row -> row.time() < split)
                .map(row -> row.placed(
                        allObserved.stream()
                                .filter(series -> row.beside().contains(series.name()))
                                .map(Series::file)
                                .findFirst()
                                .orElse(row.file()),
                        row.line() - lastLine()));
        List<Regimen.Row> all = Stream.concat(earlier, later.rows().stream()).toList();
        List<double[]> instants = new ArrayList<>(List.of(
                later.instants(), all.stream().mapToDouble(Regimen.Row::time).toArray()));
        allObserved.forEach(series -> instants.add(series.times()));
        return new Regimen(all, later.others(), Samples.distinct(instants, Double.NEGATIVE_INFINITY, Double.MAX_VALUE));
    }

    private int lastLine() {
        return IntStream.concat(
                        rows.stream().mapToInt(Regimen.Row::line),
                        observed.stream().flatMapToInt(series -> Arrays.stream(series.lines())))
                .max()
                .orElse(0);
    }

    private Series concatenated(Series first, Series second) {
        int last = lastLine();
        return new Series(
                second.name(),
                second.header(),
                second.file(),
                DoubleStream.concat(Arrays.stream(first.times()), Arrays.stream(second.times()))
                        .toArray(),
                DoubleStream.concat(Arrays.stream(first.values()), Arrays.stream(second.values()))
                        .toArray(),
                IntStream.concat(Arrays.stream(first.lines()).map(line -> line - last), Arrays.stream(second.lines()))
                        .toArray());
    }
}
