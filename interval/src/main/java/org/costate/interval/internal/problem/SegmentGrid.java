package org.costate.interval.internal.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.costate.estimation.internal.binding.Measurements;
import org.costate.interval.Interval;
import org.costate.interval.internal.arithmetic.Decimals;
import org.costate.interval.internal.inclusion.IntervalProgram;
import org.costate.interval.internal.inclusion.Valuation;
import org.costate.tape.internal.graph.Tape;

/** The instants at which an integration halts: the start, input samples, measurements, and those that were asked for. */
public final class SegmentGrid {
    private final double[] times;
    private final List<List<Segment>> segments = new ArrayList<>();

    /** The readings at instant i are those from {@code firstReadings[i]} up to {@code firstReadings[i + 1]}. */
    private final int[] firstReadings;

    /** Lists the instants from the start of an experiment to an end, which is one of them. */
    public SegmentGrid(EnclosedExperiment experiment, double[] wanted, double end) {
        Measurements data = experiment.data();
        List<BoundedMeasurement> readings = experiment.readings();
        this.times = Stream.of(
                        DoubleStream.of(data.start(), end),
                        DoubleStream.of(wanted),
                        readings.stream().mapToDouble(BoundedMeasurement::time),
                        experiment.inputs().stream().flatMapToDouble(input -> DoubleStream.of(input.times())))
                .flatMapToDouble(instants -> instants)
                .filter(time -> time >= data.start() && time <= end)
                .map(time -> time + 0.0)
                .sorted()
                .distinct()
                .toArray();
        this.firstReadings = new int[times.length + 1];
        TimeSwitches switches = new TimeSwitches(experiment);
        Interval from = initialInstant(experiment);
        for (int instant = 0, reading = 0; instant < times.length; instant++) {
            while (reading < readings.size() && readings.get(reading).time() <= times[instant]) {
                reading++;
            }
            firstReadings[instant + 1] = reading;
            if (instant > 0) {
                Interval to = Decimals.written(times[instant]);
                segments.add(switches.cut(new Segment(from, to, experiment.piecesAfter(times[instant - 1]))));
                from = to;
            }
        }
    }

    /** Instants that round to one double count as one, so the typed instant must be that close to its double. */
    private static Interval initialInstant(EnclosedExperiment experiment) {
        Tape typed = experiment.model().initialInstant();
        double start = experiment.data().start();
        Interval instant = typed == null ? Interval.EMPTY : IntervalProgram.evaluate(typed, Valuation.NONE)[0];
        if (!instant.isEmpty() && !Decimals.around(start).contains(instant)) {
            throw experiment
                    .model()
                    .text()
                    .error(
                            0,
                            "rounding leaves the initial instant anywhere in " + instant + "; write it as one number.");
        }
        return instant.hull(Decimals.written(start));
    }

    public int size() {
        return times.length;
    }

    public int indexOf(double time) {
        return Arrays.binarySearch(times, time + 0.0);
    }

    /** Returns the segments from an instant to the next: several if a switch falls between. */
    public List<Segment> after(int instant) {
        return segments.get(instant);
    }

    /** Returns the number of the first reading that is not before an instant, which may be one past the last. */
    public int firstReading(int instant) {
        return firstReadings[instant];
    }
}
