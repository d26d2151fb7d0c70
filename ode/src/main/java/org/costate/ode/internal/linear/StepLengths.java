package org.costate.ode.internal.linear;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.costate.ode.internal.dynamics.Grid;
import org.costate.ode.internal.dynamics.Instants;

/**
 * The lengths of step that are worth a matrix exponential of their own: the frequent ones, and the median, near which
 * those of a logger that jitters lie.
 */
public record StepLengths(double[] lengths) {

    /** Every step looks through the tables, and every sweep differentiates them, so only the most frequent get one. */
    private static final int MOST_TABLES = 8;

    /** A sample of this size finds any length that one step in a hundred has. */
    private static final int MOST_SAMPLED = 2048;

    /**
     * Finds the lengths of a grid.
     *
     * @param worthwhile how many steps cost as much as one table
     */
    public static StepLengths of(Grid grid, double longest, int worthwhile) {

        int intervals = grid.finiteIntervals();
        int sampled = Math.min(intervals, MOST_SAMPLED);
        NavigableMap<Double, Double> counts = new TreeMap<>();
        for (int i = 0; i < sampled; i++) {
            int interval = (int) ((long) i * intervals / sampled);
            long pieces = grid.pieces(interval, longest);
            double length = (grid.stop(interval + 1) - grid.stop(interval)) / pieces;
            double resolution = Instants.resolution(grid.stop(interval), grid.stop(interval + 1));
            Double near = counts.ceilingKey(length - resolution / 2);
            counts.merge(
                    near != null && near <= length + resolution / 2 ? near : length,
                    (double) pieces * intervals / sampled,
                    Double::sum);
        }
        DoubleStream frequent = counts.entrySet().stream()
                .filter(entry -> entry.getValue() >= worthwhile)
                .sorted(Map.Entry.<Double, Double>comparingByValue().reversed())
                .limit(MOST_TABLES)
                .mapToDouble(Map.Entry::getKey);
        DoubleStream median = counts.keySet().stream()
                .skip(counts.size() / 2)
                .limit(counts.size() > 4L * worthwhile ? 1 : 0)
                .mapToDouble(length -> length);
        return new StepLengths(DoubleStream.concat(frequent, median).distinct().toArray());
    }
}
