package org.costate.ode.internal.dynamics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.table.Series;
import org.jspecify.annotations.Nullable;

/**
 * The instants at which steps must end, and the inputs as one polynomial between each two of them. Immutable.
 *
 * <p>Interval k runs from stop k to stop k + 1. What is known at a stop is what the interval that begins there sees.
 * Each dose record adds one more stop at its instant, so that a sample may be taken before or after it.
 *
 * <p>Where the instant infinity is wanted, the grid is <em>endless</em>: it covers all inputs and doses, and one more
 * interval leads to a stop that stands for the model's rest.
 */
public final class Grid {
    /** The instant of that last stop. It is finite, so that formulas in t have a value there. */
    public static final double FAR = 1e60;

    /** Stretching time by this makes a function stand still up to {@link #FAR}. */
    private static final double STANDSTILL = 1e150;

    /** A knot this close to a data instant, relative to the span, is that instant but for rounding. */
    private static final double SAME_INSTANT = 1e-13;

    private final Protocol protocol;
    private final boolean isEndless;
    private final double[] stops;
    private final double[] clock;
    private final int[] offsets;
    /** For each stop and input, the coefficients of the powers of the time since that stop. */
    private final double[] pieces;

    private final List<double[]> knots;
    private final int[][] knotIntervals;

    /**
     * Creates the grid from the initial instant to the last one wanted.
     *
     * @param knots the instants of each unknown function's knots
     * @param rowTimes null unless the instants are the numbers of rows: then t for each row
     */
    public Grid(
            ModelDefinition model,
            Protocol protocol,
            double[] wanted,
            List<double[]> knots,
            double @Nullable [] rowTimes) {
        this.knots = knots;
        this.protocol = protocol;
        isEndless = rowTimes == null && wanted.length > 0 && wanted[wanted.length - 1] == Double.POSITIVE_INFINITY;
        double[] finite = rowTimes == null ? withDoses(instants(protocol, wanted, knots), protocol.doses()) : wanted;
        stops = isEndless
                ? DoubleStream.concat(Arrays.stream(finite), DoubleStream.of(FAR))
                        .toArray()
                : finite;
        clock = rowTimes == null
                ? stops
                : Arrays.stream(stops).map(row -> rowTimes[(int) row]).toArray();
        int inputs = model.inputs().size();
        offsets = new int[inputs + 1];
        for (int i = 0; i < inputs; i++) {
            offsets[i + 1] = offsets[i] + model.inputs().get(i).interpolation().degree() + 1;
        }
        pieces = new double[Math.multiplyExact(stops.length, offsets[inputs])];
        for (int i = 0; i < inputs; i++) {
            new Interpolant(protocol.inputs().get(i), model.inputs().get(i).interpolation())
                    .expand(stops, pieces, offsets[i], offsets[inputs]);
        }
        knotIntervals = knots.stream().map(this::knotIntervals).toArray(int[][]::new);
    }

    private static double[] instants(Protocol protocol, double[] wanted, List<double[]> knots) {
        double start = protocol.start();

        double last = wanted.length == 0 ? start : wanted[wanted.length - 1];
        double end = last == Double.POSITIVE_INFINITY ? lastChange(protocol, wanted, knots) : last;
        double[] stops = Instants.union(new double[] {start}, wanted, start, end);
        for (Series input : protocol.inputs()) {
            stops = Instants.union(stops, input.times(), start, end);
        }
        stops = Instants.union(
                stops, protocol.doses().stream().mapToDouble(DoseRecord::time).toArray(), start, end);
        for (double[] times : knots) {
            double[] known = stops;
            double[] apart = Arrays.stream(times)
                    .filter(time -> Instants.distance(known, time) > SAME_INSTANT * (end - start))
                    .toArray();
            stops = Instants.union(stops, apart, start, end);
        }
        return stops;
    }

    /** Returns the last instant at which anything is wanted, given or driven. */
    private static double lastChange(Protocol protocol, double[] wanted, List<double[]> knots) {
        return Stream.of(
                        Stream.of(
                                wanted,
                                protocol.doses().stream()
                                        .mapToDouble(DoseRecord::time)
                                        .toArray()),
                        protocol.inputs().stream().map(Series::times),
                        knots.stream())
                .flatMapToDouble(arrays -> arrays.flatMapToDouble(Arrays::stream))
                .filter(time -> time < FAR)
                .reduce(protocol.start(), Math::max);
    }

    /** Returns a grid from 0 to an end, on which the inputs and the unknown functions stay as they are at a stop. */
    public Grid heldAt(ModelDefinition model, int stop, List<DoseRecord> doses, double end) {
        List<Series> inputs = new ArrayList<>();
        for (Series input : protocol.inputs()) {
            double[] value = {coefficient(stop, inputs.size(), 0)};
            inputs.add(new Series(input.name(), input.header(), input.file(), new double[1], value, new int[1]));
        }
        List<double[]> stretched = knots.stream()
                .map(times -> Arrays.stream(times)
                        .map(time -> (time - stops[stop]) * STANDSTILL)
                        .toArray())
                .toList();
        return new Grid(model, new Protocol(0, inputs, doses), new double[] {end}, stretched, null);
    }

    private static double[] withDoses(double[] instants, List<DoseRecord> doses) {
        double end = instants[instants.length - 1];
        return doses.isEmpty()
                ? instants
                : DoubleStream.concat(
                                Arrays.stream(instants),
                                doses.stream().mapToDouble(DoseRecord::time).filter(time -> time <= end))
                        .sorted()
                        .toArray();
    }

    private int[] knotIntervals(double[] times) {
        int[] intervals = new int[stops.length];
        for (int stop = 0, knot = 0; stop < stops.length; stop++) {
            double middle = (stops[stop] + stops[Math.min(stop + 1, stops.length - 1)]) / 2;
            while (knot + 2 < times.length && times[knot + 1] <= middle) {
                knot++;
            }
            intervals[stop] = knot;
        }
        return intervals;
    }

    public Protocol protocol() {
        return protocol;
    }

    /** Returns the first stop at the same instant as this one, which lies before all of that instant's doses. */
    public int firstTwin(int stop) {
        int first = stop;
        while (first > 0 && stops[first - 1] == stops[stop]) {
            first--;
        }
        return first;
    }

    /** Returns the last stop at the same instant as this one. The next step begins there. */
    public int lastTwin(int stop) {
        int last = stop;
        while (last + 1 < stops.length && stops[last + 1] == stops[stop]) {
            last++;
        }
        return last;
    }

    public boolean isEndless() {
        return isEndless;
    }

    /** Tells whether an interval is the last of an endless grid. */
    public boolean leadsToRest(int interval) {
        return isEndless && interval == stops.length - 2;
    }

    /** Tells whether an instant lies inside that interval. */
    public boolean isBeyondData(double time) {
        return isEndless && time > stops[stops.length - 2];
    }

    /** Returns the number of intervals, without one that leads to rest. */
    public int finiteIntervals() {
        return stops.length - (isEndless ? 2 : 1);
    }

    public int size() {
        return stops.length;
    }

    public double stop(int index) {
        return stops[index];
    }

    /** Returns into how many equal steps an interval is cut, so that none is longer than this. */
    public long pieces(int interval, double longest) {
        return longest == Double.POSITIVE_INFINITY
                ? 1
                : Math.max(1, (long) Math.ceil((stops[interval + 1] - stops[interval]) / longest - 1e-9));
    }

    /** Returns the length of the finite intervals together, or 1 if a run to rest has no other measure of time. */
    public double span() {
        double span = stops[finiteIntervals()] - stops[0];
        return span == 0 && isEndless ? 1 : span;
    }

    /** Returns t at a stop, which is the stop itself unless the data is read row by row. */
    public double clock(int stop) {
        return clock[stop];
    }

    /** Returns the stop at each of these ascending instants, after all its doses. */
    public int[] stopsAt(double[] instants) {
        int[] found = new int[instants.length];
        for (int i = 0, stop = 0; i < instants.length; i++) {
            while (stops[stop] < (isEndless ? Math.min(instants[i], FAR) : instants[i])) {
                stop++;
            }
            found[i] = lastTwin(stop);
        }
        return found;
    }

    /** Returns the coefficient of a power of the time since a stop, in an input's polynomial. */
    public double coefficient(int stop, int input, int power) {
        int position = offsets[input] + power;
        return position < offsets[input + 1] ? pieces[stop * offsets[offsets.length - 1] + position] : 0;
    }

    /** Returns the slope of an input at some time after a stop. */
    double slope(int stop, int input, double elapsed) {
        return coefficient(stop, input, 1)
                + elapsed * (2 * coefficient(stop, input, 2) + 3 * elapsed * coefficient(stop, input, 3));
    }

    /** Writes the inputs, at some time after a stop, into the signals. */
    void inputsAt(int stop, double elapsed, double[] signals) {
        int row = stop * offsets[offsets.length - 1];
        for (int input = 0; input + 1 < offsets.length; input++) {
            int position = row + offsets[input + 1] - 1;
            double value = pieces[position];
            while (position > row + offsets[input]) {
                value = value * elapsed + pieces[--position];
            }
            signals[ModelDefinition.FIRST_INPUT + input] = value;
        }
    }

    /** Returns for each interval the stop up to which some inputs keep the polynomials that they have in it. */
    public double[] smoothUntil(int[] inputs) {
        double[] ends = stops.clone();
        for (int interval = finiteIntervals() - 1; interval >= 0; interval--) {
            double end = stops[interval + 1];
            boolean breaks = false;
            for (int input : inputs) {
                breaks |= Arrays.binarySearch(protocol.inputs().get(input).times(), end) >= 0;
            }
            ends[interval] = breaks ? end : ends[interval + 1];
        }
        return ends;
    }

    public double[] knots(int function) {
        return knots.get(function);
    }

    /** Returns the first of the two knots between which an interval lies. */
    int knotBefore(int function, int interval) {
        return knotIntervals[function][interval];
    }
}
