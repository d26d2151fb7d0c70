package org.costate.results.internal.page;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.costate.core.Model;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.table.Series;
import org.costate.estimation.internal.binding.Binding;
import org.costate.estimation.internal.binding.Calendar;
import org.costate.estimation.internal.binding.Measurements;
import org.jspecify.annotations.Nullable;

/**
 * What a series is drawn against: time, or for a regression its one input, or else its rows.
 *
 * @param positions where each point of the series lies
 * @param order the points from left to right
 * @param continuous whether the model is a curve along this axis, so that its values may be joined
 */
record Abscissa(Axis axis, double[] positions, int[] order, boolean continuous) {
    /** The share of the span by which a measurement at rest is drawn beyond the last instant. */
    private static final double BEYOND = 0.15;

    static Abscissa inTime(@Nullable Calendar calendar, double[] times) {
        return new Abscissa(
                Axis.time(calendar, times),
                times,
                IntStream.range(0, times.length).toArray(),
                true);
    }

    /** Places the points of a series of this experiment, which a regression gives as positions among its rows. */
    static Abscissa of(Model model, Measurements data, double[] times) {
        double[] rowTimes = data.rowTimes();
        if (rowTimes == null) {
            double rest = data.end() + (data.end() > data.start() ? BEYOND * (data.end() - data.start()) : 1);
            return inTime(
                    data.calendar(),
                    Arrays.stream(times)
                            .map(time -> Double.isFinite(time) ? time : rest)
                            .toArray());
        }
        boolean timed = Binding.needsTime(CompiledModel.of(model).definition());
        if (!timed && data.inputs().size() == 1) {
            Series input = data.inputs().get(0);
            return along(input.header(), at(input.values(), times));
        }
        Abscissa dated = along("t", at(rowTimes, times));
        if (data.calendar() != null) {
            return new Abscissa(Axis.time(data.calendar(), dated.x()), dated.positions(), dated.order(), true);
        }
        if (timed) {
            return dated;
        }
        double[] rows = Arrays.stream(times).map(position -> position + 1).toArray();
        return new Abscissa(
                Axis.counting("row"), rows, IntStream.range(0, rows.length).toArray(), false);
    }

    /** Places points by values that come in any order. */
    static Abscissa along(String label, double[] positions) {
        int[] order = IntStream.range(0, positions.length)
                .filter(point -> Double.isFinite(positions[point]))
                .boxed()
                .sorted(Comparator.comparingDouble(point -> positions[point]))
                .mapToInt(Integer::intValue)
                .toArray();
        double[] sorted =
                IntStream.of(order).mapToDouble(point -> positions[point]).toArray();
        return new Abscissa(Axis.along(label, sorted), positions, order, true);
    }

    private static double[] at(double[] rows, double[] positions) {
        return Arrays.stream(positions).map(position -> rows[(int) position]).toArray();
    }

    /** Says in a chart where the last of these points lies, if its time is that of the rest. */
    Chart markRest(Chart chart, double[] times) {
        int last = times.length - 1;
        return last >= 0 && Double.isInfinite(times[last]) ? chart.withRule("x", positions[last], "at rest") : chart;
    }

    double[] x() {
        return arrange(positions);
    }

    /** Returns the values of a series from left to right. */
    double[] arrange(double[] values) {
        return IntStream.of(order).mapToDouble(point -> values[point]).toArray();
    }
}
