package org.costate.estimation.internal.kalman;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.core.InputException;
import org.costate.core.internal.model.Observation;
import org.costate.core.internal.table.Series;
import org.costate.estimation.internal.binding.Measurements;
import org.costate.estimation.internal.experiment.Course;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/** The measurements of one experiment in order of time, gathered by instant. Immutable. */
final class FilterSchedule {
    /** The points of instant k are those from {@code starts[k]} up to {@code starts[k + 1]}. */
    final int[] starts;

    final int[] observations;

    /** Each point's row among the residuals of all experiments. */
    final int[] rows;

    /** The distinct lengths of step, ascending. */
    final double[] lengths;

    /** Which of the lengths leads to each instant. */
    final int[] steps;

    /** Whether an instant asks of the covariance just what the one before it did. */
    final boolean[] repeats;

    final int mostPointsAtOnce;

    FilterSchedule(Course course, int firstRow) {
        Measurements data = course.data();
        for (Series series : data.observed()) {
            if (series.size() > 0 && Double.isInfinite(series.times()[series.size() - 1])) {
                throw new InputException(
                        series.place(series.size() - 1)
                                + ": a model with process noise never comes to rest; leave out this row, or the option `noise`");
            }
        }
        double[] instants = data.instants();
        starts = new int[instants.length + 1];
        int count = data.observed().stream().mapToInt(Series::size).sum();
        observations = new int[count];
        rows = new int[count];
        gather(data.observed(), instants, firstRow);
        mostPointsAtOnce = IntStream.range(0, instants.length)
                .map(k -> starts[k + 1] - starts[k])
                .max()
                .orElse(0);

        double[] gaps = new double[instants.length];
        Arrays.setAll(gaps, k -> instants[k] - (k == 0 ? data.start() : instants[k - 1]));
        lengths = distinct(gaps, 4 * Math.ulp(Math.max(Math.abs(data.start()), Math.abs(data.end()))));
        steps = new int[gaps.length];
        Arrays.setAll(steps, k -> {
            int found = Arrays.binarySearch(lengths, gaps[k]);
            return found >= 0 ? found : -found - 2;
        });
        repeats = new boolean[gaps.length];
        boolean steadyNoise = course.definition().observations().stream().allMatch(FilterSchedule::hasSteadyNoise);
        for (int k = 1; steadyNoise && k < gaps.length; k++) {
            repeats[k] = steps[k] == steps[k - 1]
                    && Arrays.equals(observations, starts[k - 1], starts[k], observations, starts[k], starts[k + 1]);
        }
    }

    private void gather(List<Series> observed, double[] instants, int firstRow) {
        int[] taken = new int[observed.size()];
        for (int k = 0, point = 0; k < instants.length; k++) {
            for (int index = 0, offset = firstRow; index < taken.length; index++) {
                double[] times = observed.get(index).times();
                while (taken[index] < times.length && times[taken[index]] <= instants[k]) {
                    observations[point] = index;
                    rows[point++] = offset + taken[index]++;
                }
                offset += times.length;
            }
            starts[k + 1] = point;
        }
    }

    /** Lengths that differ by no more than the instants are rounded are one. */
    private static double[] distinct(double[] gaps, double resolution) {
        double[] sorted = gaps.clone();
        Arrays.sort(sorted);
        int count = 0;
        for (double length : sorted) {
            if (count == 0 || length > sorted[count - 1] + resolution) {
                sorted[count++] = length;
            }
        }
        return Arrays.copyOf(sorted, count);
    }

    private static boolean hasSteadyNoise(Observation observation) {
        Tape deviation = observation.deviation();
        return observation.comparison() == Observation.Comparison.DIFFERENCE
                && deviation != null
                && !deviation.reads(Port.SIGNAL);
    }
}
