package org.costate.estimation.internal.binding;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.costate.core.Warning;
import org.costate.core.internal.table.Readings;
import org.costate.core.internal.table.Series;
import org.costate.core.internal.table.Source;
import org.costate.core.internal.table.Table;
import org.costate.core.internal.table.Timeline;

/** Builds series from columns, and cuts them. */
public final class Samples {
    private Samples() {}

    /** Returns the cells of a column that have a value and an instant, in order of time. */
    public static Series of(String name, Source source, Timeline timeline, TimeAxis axis, Consumer<Warning> warnings) {
        Readings cells = source.column().readings(warnings);
        int[] filled = Arrays.stream(source.table().rows())
                .filter(row -> !Double.isNaN(cells.values()[row]))
                .toArray();
        int[] rows = Arrays.stream(filled)
                .filter(row -> !Double.isNaN(timeline.values()[row]))
                .toArray();
        Arrays.stream(filled)
                .filter(row -> Double.isNaN(timeline.values()[row]))
                .findFirst()
                .ifPresent(row -> warnings.accept(noTime(source.table(), row)));
        double[] times = Arrays.stream(rows)
                .mapToDouble(row -> axis.time(timeline.values()[row]))
                .toArray();
        return sorted(cells.series(name, source, rows, times));
    }

    /** Returns the instants of a table's rows, in order, as a series whose values are the instants. */
    public static Series ofInstants(Table table, Timeline timeline, TimeAxis axis) {
        int[] rows = Arrays.stream(table.rows())
                .filter(row -> !Double.isNaN(timeline.values()[row]))
                .toArray();
        double[] times = Arrays.stream(rows)
                .mapToDouble(row -> axis.time(timeline.values()[row]))
                .toArray();
        int[] lines = Arrays.stream(rows).map(row -> table.lines()[row]).toArray();
        return sorted(new Series("t", "t", table.file(), times, times, lines));
    }

    static Warning noTime(Table table, int row) {
        return new Warning(
                "missing-time",
                table.place(row) + ": this row has a value but no time. It is left out, as is any other like it.");
    }

    private static Series sorted(Series series) {
        double[] times = series.times();
        int rises = 0;
        int falls = 0;
        for (int i = 1; i < times.length; i++) {
            rises += times[i] > times[i - 1] ? 1 : 0;
            falls += times[i] < times[i - 1] ? 1 : 0;
        }
        if (falls == 0) {
            return series;
        }
        double[] ascending = times.clone();
        Arrays.sort(ascending);
        // Replicates keep their order, which in a file that has the newest row first is from the bottom up.
        int[] placed = new int[times.length];
        int[] order = new int[times.length];
        for (int step = 0; step < times.length; step++) {
            int i = rises == 0 ? times.length - 1 - step : step;
            int first = countBefore(ascending, times[i]);
            order[first + placed[first]++] = i;
        }
        return series.select(order);
    }

    /** Returns how many of the ascending times lie before an instant. */
    static int countBefore(double[] times, double instant) {
        int low = 0;
        int high = times.length;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (times[middle] < instant) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** Returns how many of the ascending times lie at or before an instant. */
    static int countUpTo(double[] times, double instant) {
        return instant == Double.POSITIVE_INFINITY ? times.length : countBefore(times, Math.nextUp(instant));
    }

    public static Series within(Series series, double from, double to) {
        return slice(series, countBefore(series.times(), from), countUpTo(series.times(), to));
    }

    static Series slice(Series series, int first, int end) {
        if (first == 0 && end == series.size()) {
            return series;
        }
        return series.select(IntStream.range(first, end).toArray());
    }

    static Series empty(String name) {
        return new Series(name, name, "", new double[0], new double[0], new int[0]);
    }

    /** Returns the distinct instants of ascending arrays that lie in a span, ends included. */
    public static double[] distinct(List<double[]> arrays, double from, double to) {
        double[] merged = new double[0];
        for (double[] times : arrays) {
            merged = merge(merged, times, countBefore(times, from), countUpTo(times, to));
        }
        return merged;
    }

    private static double[] merge(double[] known, double[] times, int first, int end) {
        double[] merged = new double[known.length + Math.max(0, end - first)];
        int count = 0;
        int i = 0;
        int j = first;
        while (i < known.length || j < end) {
            double next = j >= end || (i < known.length && known[i] <= times[j]) ? known[i++] : times[j++];
            if (count == 0 || merged[count - 1] != next) {
                merged[count++] = next;
            }
        }
        return count == merged.length ? merged : Arrays.copyOf(merged, count);
    }
}
