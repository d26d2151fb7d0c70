package org.costate.estimation.internal.binding;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.costate.core.Warning;
import org.costate.core.internal.table.Series;
import org.jspecify.annotations.Nullable;

/**
 * The series of one experiment, matched to a model and cut to the window.
 *
 * <p>A model with no state and no unknown function whose columns all stand in one table is read row by row: the times
 * of every series are then the row's position from 0, and rows that lack an input are left out.
 *
 * @param name the experiment's name
 * @param inputs one for each input of the model, with the samples just outside the window that interpolation needs
 * @param observed one for each observation; empty where a simulation has no such column
 * @param start the initial instant; the inputs cover the span from it to {@code end}
 * @param end the last finite observed instant, or with none the last that all inputs cover, or else the last of the time
 *     column, or else {@code start}; row by row, the last position
 * @param firsts the value of each {@code first(column)} of an observed series, and NaN for that of an input
 * @param rowTimes null unless read row by row: then t for each row, or its number from 1 if there is no time column
 * @param calendar null unless the data has dates
 * @param instants the distinct instants in the window from {@code start} to {@code end}: those of the observed series,
 *     or else of the inputs, or else of the time column; row by row, the positions. Infinity follows if something
 *     is measured at rest
 * @param windowEnd the last instant that the user asked for, which is infinite if there is no window
 * @param conditions the constants per experiment that a column gives; the others have {@code Constant.valueIn(name)}
 */
public record Measurements(
        String name,
        List<Series> inputs,
        List<Series> observed,
        double start,
        double end,
        double[] firsts,
        double @Nullable [] rowTimes,
        @Nullable Calendar calendar,
        List<Warning> warnings,
        double[] instants,
        double windowEnd,
        Regimen regimen,
        Map<String, Double> conditions) {
    Measurements withWarning(Warning warning) {
        return withWarnings(Stream.concat(warnings.stream(), Stream.of(warning)).toList());
    }

    public Measurements withFirstWarning(Warning warning) {
        return withWarnings(Stream.concat(Stream.of(warning), warnings.stream()).toList());
    }

    private Measurements withWarnings(List<Warning> all) {
        return new Measurements(
                name,
                inputs,
                observed,
                start,
                end,
                firsts,
                rowTimes,
                calendar,
                all,
                instants,
                windowEnd,
                regimen,
                conditions);
    }

    Measurements withSeries(List<Series> newInputs, List<Series> newObserved, double[] newInstants, double newEnd) {
        return new Measurements(
                name,
                newInputs,
                newObserved,
                start,
                newEnd,
                firsts,
                rowTimes,
                calendar,
                warnings,
                newInstants,
                windowEnd,
                regimen,
                conditions);
    }

    /** Returns these data with only the measurements after one instant and up to another, where they then end. */
    public Measurements measuredWithin(double after, double until) {
        List<Series> kept = observed.stream()
                .map(series -> Samples.within(series, Math.nextUp(after), until))
                .toList();
        double[] times = Samples.distinct(kept.stream().map(Series::times).toList(), start, until);
        double last = Arrays.stream(times).filter(Double::isFinite).max().orElse(start);
        return withSeries(inputs, kept, times, last);
    }

    public boolean hasMeasurements() {
        return observed.stream().anyMatch(series -> series.size() > 0);
    }

    /** Tells whether a row's time is {@code inf}, which stands for the model's rest. */
    public boolean rests() {
        return instants.length > 0 && instants[instants.length - 1] == Double.POSITIVE_INFINITY;
    }

    /** Returns the last instant of the window at which every input is known. */
    public double reach() {
        double reach = windowEnd;
        for (Series input : inputs) {
            reach = Math.min(reach, input.times()[input.size() - 1]);
        }
        return reach;
    }
}
