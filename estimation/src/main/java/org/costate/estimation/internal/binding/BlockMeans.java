package org.costate.estimation.internal.binding;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.costate.core.internal.model.Interpolation;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.table.Series;
import org.costate.core.internal.text.Setting;

/**
 * Replaces series by their means over blocks of time. Each mean stands where it is true, so no series lags behind another:
 * that of samples at the mean of their instants, and that of a held input from the start of its block.
 *
 * @param origin where one block begins
 */
record BlockMeans(double origin, double length) {
    /** In blocks. An instant that rounding has put just before a block's start belongs to that block. */
    private static final double ROUNDING = 1e-9;

    /** Takes series that are bound already, since sentinels, gaps and repeated hours show only in the samples. */
    Measurements of(Measurements samples, ModelDefinition model) {
        List<Series> inputs = IntStream.range(0, samples.inputs().size())
                .mapToObj(i ->
                        ofInput(samples.inputs().get(i), model.inputs().get(i).interpolation()))
                .toList();
        List<Series> observed = samples.observed().stream().map(this::ofSamples).toList();
        double[] instants =
                Samples.distinct(observed.stream().map(Series::times).toList(), origin, Double.POSITIVE_INFINITY);
        if (instants.length == 0) {
            return samples.withSeries(
                    inputs, observed, means(samples.instants(), starts(samples.instants())), samples.end());
        }
        return samples.withSeries(
                inputs,
                observed,
                instants,
                Arrays.stream(instants).filter(Double::isFinite).max().orElse(origin));
    }

    /** Returns one mean for each block that has a sample. */
    private Series ofSamples(Series series) {
        series.requirePlain(Setting.RESAMPLE.toString());
        int[] starts = starts(series.times());
        return with(series, means(series.times(), starts), means(series.values(), starts), starts);
    }

    /** Returns means that cover the same span as the input. */
    private Series ofInput(Series input, Interpolation interpolation) {
        Series means = interpolation == Interpolation.HOLD ? ofHeld(input) : ofSamples(input);
        double first = input.times()[0];
        double last = input.times()[input.size() - 1];
        int before = first < means.times()[0] ? 1 : 0;
        int after = last > means.times()[means.size() - 1] ? 1 : 0;
        Series covering = means.select(IntStream.range(-before, means.size() + after)
                .map(i -> Math.max(0, Math.min(means.size() - 1, i)))
                .toArray());
        double[] times = covering.times().clone();
        times[0] = first;
        times[times.length - 1] = last;
        return covering.withTimes(times);
    }

    /** Weighs each value by how long it holds, which keeps the energy of a heater that logs only its changes. */
    private Series ofHeld(Series input) {
        double[] times = input.times();
        int[] starts = starts(times);
        DoubleStream.Builder instants = DoubleStream.builder();
        DoubleStream.Builder values = DoubleStream.builder();
        IntStream.Builder samples = IntStream.builder();
        for (int k = 0; k + 1 < starts.length; k++) {
            double block = block(times[starts[k]]);
            int last = starts[k + 1] - 1;
            double from = starts[k] == 0 ? times[0] : Math.min(times[starts[k]], origin + block * length);
            double to = last == times.length - 1 ? times[last] : origin + (block + 1) * length;
            instants.add(from);
            values.add(to > from ? integral(input, starts[k], last, from, to) / (to - from) : input.values()[last]);
            samples.add(starts[k]);
            if (last < times.length - 1 && block(times[last + 1]) > block + 1) {
                instants.add(to);
                values.add(input.values()[last]);
                samples.add(last);
            }
        }
        return with(
                input,
                instants.build().toArray(),
                values.build().toArray(),
                samples.build().toArray());
    }

    private static double integral(Series held, int first, int last, double from, double to) {
        double sum = 0;
        for (int i = Math.max(0, first - 1); i <= last; i++) {
            sum += held.values()[i] * ((i == last ? to : held.times()[i + 1]) - Math.max(from, held.times()[i]));
        }
        return sum;
    }

    private double block(double time) {
        return Math.floor((time - origin) / length + ROUNDING);
    }

    /** Returns the first sample of each block that has one, and then their count. */
    private int[] starts(double[] times) {
        return IntStream.rangeClosed(0, times.length)
                .filter(i -> i == 0 || i == times.length || block(times[i]) != block(times[i - 1]))
                .toArray();
    }

    private static double[] means(double[] values, int[] starts) {
        double[] means = new double[starts.length - 1];
        Arrays.setAll(means, k -> {
            DoubleSummaryStatistics block =
                    Arrays.stream(values, starts[k], starts[k + 1]).summaryStatistics();
            // Rounding must not move the mean of equal instants out of the span that the inputs cover.
            return Math.max(block.getMin(), Math.min(block.getMax(), block.getAverage()));
        });
        return means;
    }

    /** A mean takes the line of its first sample. */
    private static Series with(Series raw, double[] times, double[] values, int[] samples) {
        int[] lines =
                Arrays.stream(samples, 0, times.length).map(i -> raw.lines()[i]).toArray();
        return new Series(raw.name(), raw.header(), raw.file(), times, values, lines);
    }
}
