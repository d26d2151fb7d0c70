package org.costate.ode.internal.delay;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.costate.ode.internal.dynamics.Thresholds;
import org.costate.ode.internal.dynamics.Tracked;

/** Ascending instants at which a signal is not smooth. Position k is the stretch between instant k - 1 and instant k. */
final class Breakpoints implements Thresholds {
    /**
     * One such instant.
     *
     * @param order which derivative jumps there; 0 for the signal itself
     */
    record Breakpoint(Tracked time, int order) {}

    private final List<Breakpoint> all = new ArrayList<>();

    static Breakpoints fixed(double[] times, int order) {
        Breakpoints fixed = new Breakpoints();
        Arrays.stream(times).forEach(time -> fixed.all.add(new Breakpoint(Tracked.constant(time), order)));
        return fixed;
    }

    /** Returns the list itself, for a history that grows. */
    List<Breakpoint> list() {
        return all;
    }

    @Override
    public double position(double value) {
        int low = 0;
        int high = all.size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (all.get(middle).time().value() <= value) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** One at a time, since instants that coincide now may move apart with the unknowns. */
    @Override
    public double next(double position, double value) {
        return value < lower(position).value() ? position - 1 : position + 1;
    }

    @Override
    public Tracked lower(double position) {
        return position == 0
                ? Tracked.constant(Double.NEGATIVE_INFINITY)
                : all.get((int) position - 1).time();
    }

    @Override
    public Tracked upper(double position) {
        return position >= all.size()
                ? Tracked.constant(Double.POSITIVE_INFINITY)
                : all.get((int) position).time();
    }
}
