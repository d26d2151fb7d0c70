package org.costate.ode.internal.events;

import java.util.Arrays;

/**
 * Notices an event whose instants converge, as those of a ball that bounces ever lower do (Zeno behaviour). The run
 * cannot pass their limit, and if it missed the smallest bounces the ball would fall through the floor.
 */
final class ZenoWatch {
    /** Gaps that have shrunk to this share of the first, or to so many roundings of t, are converging. See EventsTest. */
    private static final double SHRUNK = 1e-9;

    private static final double ROUNDINGS = 1000;

    /** The next gap may be far shorter again. A step of many more gaps than this could hide it from the search. */
    private static final double GAPS_IN_A_STEP = 100;

    /** For each event: when it last turned, the gap before that, and the gap from which they have been shrinking. */
    private final double[] times;

    private final double[] gaps;
    private final double[] firstGaps;
    private double horizon;

    ZenoWatch(int events) {
        times = new double[events];
        gaps = new double[events];
        firstGaps = new double[events];
    }

    void start(double time) {
        Arrays.fill(times, time);
        Arrays.fill(gaps, 0);
        horizon = time;
    }

    /** Notes that an event's condition has turned, and tells whether its instants converge. */
    boolean converges(int event, double time) {
        double gap = time - times[event];
        if (gap == 0) {
            return false;
        }
        boolean shrinks = gap < gaps[event];
        boolean hasShrunk = gaps[event] < firstGaps[event];
        firstGaps[event] = shrinks ? firstGaps[event] : gap;
        times[event] = time;
        gaps[event] = gap;
        horizon = shrinks ? time + GAPS_IN_A_STEP * gap : horizon;
        return shrinks && hasShrunk && gap < Math.max(SHRUNK * firstGaps[event], ROUNDINGS * Math.ulp(time));
    }

    /** Returns how far a step from this instant may go. */
    double limit(double time) {
        return horizon > time ? horizon : Double.POSITIVE_INFINITY;
    }

    Runnable checkpoint() {
        double[][] saved = {times.clone(), gaps.clone(), firstGaps.clone()};
        double savedHorizon = horizon;
        return () -> {
            System.arraycopy(saved[0], 0, times, 0, times.length);
            System.arraycopy(saved[1], 0, gaps, 0, times.length);
            System.arraycopy(saved[2], 0, firstGaps, 0, times.length);
            horizon = savedHorizon;
        };
    }
}
