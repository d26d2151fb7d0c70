package org.costate.interval.internal.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.costate.core.internal.model.Event;
import org.costate.interval.Interval;
import org.costate.interval.internal.arithmetic.Decimals;
import org.costate.interval.internal.inclusion.IntervalProgram;
import org.costate.interval.internal.inclusion.Valuation;
import org.costate.tape.internal.graph.Tape;
import org.jspecify.annotations.Nullable;

/**
 * The instants at which an integration halts: the start, input samples, measurements, events, and those that were asked
 * for. An instant is listed again after each of its events, and its measurements belong to the last of these entries.
 */
public final class SegmentGrid {
    private final double[] times;
    private final List<List<Segment>> segments = new ArrayList<>();
    private final Map<Integer, Jump> jumps = new HashMap<>();

    /** The readings at instant i are those from {@code firstReadings[i]} up to {@code firstReadings[i + 1]}. */
    private final int[] firstReadings;

    /** An instant, with the number of the event that runs there, or -1. */
    private record Halt(Moment moment, int event) {}

    /** Lists the instants from the start of an experiment to an end, which is one of them. */
    public SegmentGrid(EnclosedExperiment experiment, double[] wanted, double end) {
        TimeSwitches switches = new TimeSwitches(experiment);
        DoubleStream.Builder entries = DoubleStream.builder();
        Interval from = initialInstant(experiment);
        double last = experiment.data().start() + 0.0;
        entries.add(last);
        for (Halt halt : halts(experiment, wanted, end)) {
            Moment moment = halt.moment;
            if (moment.time() > last) {
                segments.add(switches.cut(new Segment(from, moment.enclosure(), experiment.piecesAfter(last))));
                from = moment.enclosure();
                last = moment.time();
                entries.add(last);
            }
            if (halt.event >= 0) {
                jumps.put(segments.size(), new Jump(halt.event, last, experiment.signals(moment)));
                segments.add(List.of());
                entries.add(last);
            }
        }
        this.times = entries.build().toArray();
        this.firstReadings = new int[times.length + 1];
        List<BoundedMeasurement> readings = experiment.readings();
        for (int instant = 0, reading = 0; instant < times.length; instant++) {
            while (!jumps.containsKey(instant)
                    && reading < readings.size()
                    && readings.get(reading).time() <= times[instant]) {
                reading++;
            }
            firstReadings[instant + 1] = reading;
        }
    }

    /** The sort is stable, so the events of one instant stay in the order written. */
    private static List<Halt> halts(EnclosedExperiment experiment, double[] wanted, double end) {
        double start = experiment.data().start();
        List<Halt> halts = Stream.of(
                        DoubleStream.of(start, end),
                        DoubleStream.of(wanted),
                        experiment.readings().stream().mapToDouble(BoundedMeasurement::time),
                        experiment.inputs().stream().flatMapToDouble(input -> DoubleStream.of(input.times())))
                .flatMapToDouble(instants -> instants)
                .filter(time -> time >= start && time <= end)
                .distinct()
                .mapToObj(time -> new Halt(Moment.nearest(time), -1))
                .collect(Collectors.toCollection(ArrayList::new));
        List<Event> events = experiment.model().events();
        EventInstants instants = new EventInstants(experiment);
        for (int event = 0; event < events.size(); event++) {
            for (Moment moment : instants.of(events.get(event), Moment.nearest(start), Moment.nearest(end))) {
                halts.add(new Halt(moment, event));
            }
        }
        halts.sort(Comparator.comparingDouble(halt -> halt.moment.time()));
        for (int index = 1; index < halts.size(); index++) {
            int event = Math.max(halts.get(index - 1).event, halts.get(index).event);
            if (event >= 0) {
                instants.requireOrder(halts.get(index - 1).moment, halts.get(index).moment, events.get(event));
            }
        }
        return halts;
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

    /** Returns the entry of an instant that follows all its events. */
    public int indexOf(double time) {
        int instant = Arrays.binarySearch(times, time + 0.0);
        while (jumps.containsKey(instant)) {
            instant++;
        }
        return instant;
    }

    /** Returns the event that leads from an instant to the next, or null if time passes between them. */
    public @Nullable Jump jumpAfter(int instant) {
        return jumps.get(instant);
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
