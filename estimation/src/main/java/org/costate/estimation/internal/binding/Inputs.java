package org.costate.estimation.internal.binding;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.costate.core.InputException;
import org.costate.core.internal.table.Series;
import org.costate.core.internal.text.Excerpts;
import org.costate.core.internal.text.Setting;

/** Makes a series fit to drive a model: one value at each instant, over the whole span. */
final class Inputs {
    /** The sample beyond the end, and the two that the slope of a cubic there may depend on. */
    private static final int NEIGHBOURS = 3;

    private Inputs() {}

    /**
     * Returns the samples from the start to the end of the window, with their neighbours.
     *
     * @param reach how far the model may be run; contradictions beyond it do no harm
     * @param cut the instant after which only the neighbours are kept
     */
    static Series prepare(Series all, TimeAxis axis, double start, double reach, double cut) {
        double[] times = all.times();
        double first = times[Math.max(0, Samples.countUpTo(times, start) - 1)];
        double last = times[Math.min(times.length - 1, Samples.countBefore(times, reach))];
        double usual = axis.calendar() == null ? Double.NaN : Gaps.usualStep(times);
        int[] kept = new int[times.length];
        int count = 0;
        for (int i = 0; i < times.length; i++) {
            boolean needed = times[i] >= first && times[i] <= last;
            if (i == 0 || times[i] != times[i - 1]) {
                kept[count++] = i;
            } else if (needed) {
                checkRepeat(all, i, axis);
            }
            if (needed && i > 1 && ClockChanges.goesBack(all, i, usual, axis.calendar())) {
                throw twice(all, i - 1, axis);
            }
        }
        Series distinct = count == times.length ? all : all.select(Arrays.copyOf(kept, count));
        return Samples.slice(
                distinct,
                Math.max(0, Samples.countBefore(distinct.times(), start) - NEIGHBOURS),
                Math.min(count, Samples.countUpTo(distinct.times(), Math.max(start, cut)) + NEIGHBOURS));
    }

    /**
     * Returns an input without its samples at infinity. If it has no others, their value holds from start to end.
     *
     * @throws InputException if they differ from the last value before, which is the one that holds at rest
     */
    static Series heldAtRest(Series all, double start, double end) {
        int finite = Samples.countBefore(all.times(), Double.POSITIVE_INFINITY);
        int last = Math.max(0, finite - 1);
        for (int i = finite; i < all.size(); i++) {
            if (all.values()[i] != all.values()[last]) {
                throw new InputException(all.place(i) + ": the input " + all.name() + " is "
                        + Excerpts.number(all.values()[i]) + " at rest, but " + Excerpts.number(all.values()[last])
                        + " on line " + all.lines()[last] + ", and a run to rest holds each input at its last value."
                        + " If the file holds several runs, use " + Setting.GROUP
                        + "; otherwise give the new value from a finite time on.");
            }
        }
        if (finite > 0) {
            return Samples.slice(all, 0, finite);
        }
        double[] times = DoubleStream.of(start, end).distinct().toArray();
        return all.select(new int[times.length]).withTimes(times);
    }

    private static InputException twice(Series series, int index, TimeAxis axis) {
        return new InputException(series.place(index) + ": the input " + series.name()
                + " runs twice through the hour of " + axis.describe(series.times()[index])
                + ", as when the clocks go back. Give the dates their time zone"
                + " with " + Setting.ZONE + ", such as " + Setting.ZONE.to("Europe/Paris") + ".");
    }

    private static void checkRepeat(Series series, int index, TimeAxis axis) {

        if (ClockChanges.repeatsHour(series.times(), index, axis.calendar())) {
            throw twice(series, index, axis);
        }
        if (series.values()[index] != series.values()[index - 1]) {
            Calendar calendar = axis.calendar();
            throw new InputException(series.place(index) + ": the input " + series.name() + " is "
                    + Excerpts.number(series.values()[index]) + " at " + axis.describe(series.times()[index]) + ", but "
                    + Excerpts.number(series.values()[index - 1]) + " on line " + series.lines()[index - 1] + ". "
                    + (calendar != null && calendar.zone() == null
                            ? "If the clocks went back, give " + Setting.ZONE + ". "
                            : "")
                    + "If the file holds several runs, use " + Setting.GROUP
                    + ". For a jump, keep the later value and declare"
                    + " \"input " + series.name() + ": hold\".");
        }
    }

    /**
     * Checks that an input covers a span.
     *
     * @param movable whether the start follows the window, and is not written in the model
     */
    static void checkCover(Series input, TimeAxis axis, double start, double end, boolean movable) {
        double first = input.times()[0];
        double last = input.times()[input.size() - 1];
        if (first > start) {
            throw new InputException(input.place(0) + ": the input " + input.name() + " begins at "
                    + axis.describe(first) + ", but the model starts at " + axis.describe(start) + ". "
                    + (movable ? "Start" : "Write the initial values as x(start), and start")
                    + " later with " + Setting.FROM.to(axis.format(first)) + ", or add the earlier samples.");
        }
        if (last < end) {
            throw new InputException(input.place(input.size() - 1) + ": the input " + input.name() + " ends at "
                    + axis.describe(last) + ", but is needed until " + axis.describe(end) + ". Stop earlier with "
                    + Setting.TO.to(axis.format(last)) + ", or add the later samples.");
        }
    }
}
