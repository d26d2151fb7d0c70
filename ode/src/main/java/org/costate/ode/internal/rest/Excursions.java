package org.costate.ode.internal.rest;

import java.util.Arrays;
import java.util.List;
import org.costate.core.internal.text.Numbers;
import org.costate.ode.internal.control.Checkpoints;

/** How far each state has ranged, and how far it has travelled, since some moment of a run. */
final class Excursions {
    private final double[] lows;
    private final double[] highs;
    private final double[] paths;
    private final double[] latest;

    Excursions(int states) {
        lows = new double[states];
        highs = new double[states];
        paths = new double[states];
        latest = new double[states];
    }

    void begin(double[] state) {
        for (double[] array : List.of(lows, highs, latest)) {
            System.arraycopy(state, 0, array, 0, state.length);
        }
        Arrays.fill(paths, 0);
    }

    void add(double[] state) {
        for (int i = 0; i < state.length; i++) {
            lows[i] = Math.min(lows[i], state[i]);
            highs[i] = Math.max(highs[i], state[i]);
            paths[i] += Math.abs(state[i] - latest[i]);
            latest[i] = state[i];
        }
    }

    double range(int state) {
        return highs[state] - lows[state];
    }

    double path(int state) {
        return paths[state];
    }

    String describe(int state) {
        return "between " + Numbers.brief(lows[state]) + " and " + Numbers.brief(highs[state]);
    }

    /** Returns a state's range as a share of its peak. */
    double share(int state, double[] peaks) {
        return range(state) == 0 ? 0 : range(state) / peaks[state];
    }

    /** Returns the state whose range is the largest share of its peak. */
    int widest(double[] peaks) {
        int widest = 0;
        for (int i = 1; i < lows.length; i++) {
            widest = share(i, peaks) > share(widest, peaks) ? i : widest;
        }
        return widest;
    }

    Runnable checkpoint() {
        return Checkpoints.of(lows, highs, paths, latest);
    }
}
