package org.costate.ode.internal.control;

import org.costate.ode.internal.scheme.ErrorScale;
import org.costate.tape.internal.graph.Tape;

/**
 * Watches for a state that sinks far below the floor of error control and then grows back, as bacteria do after a dose.
 * Growth magnifies the error that was allowed in the trough, so the run must be repeated with no floor for that state.
 * The same holds at once for a state whose logarithm is observed.
 */
final class Troughs {
    /** A trough is deep at this fraction of the floor, and a state has grown back at this multiple of its trough. */
    private static final double DEEP = 1e-2;

    private static final double REGROWTH = 100;

    /** Below this fraction of the floor, what looks like growth may be the noise that error control allows. */
    private static final double SIGNIFICANT = 1e-3;

    /** States up to this multiple of their floor may have died back together with the one that did. */
    private static final double COMPANY = 10;

    /** Finding the company takes up to a pass over the formulas for each state, so a run does it only so often. */
    private static final int MOST_INQUIRIES = 100;

    private static final int MOST_STATES = 1000;

    private final Tape rates;
    private final ErrorScale scale;
    private final boolean[] observedByRatio;
    private final double[] peaks;
    private final double[] troughs;
    private int inquiries;

    Troughs(Tape rates, ErrorScale scale, boolean[] observedByRatio) {
        this.rates = rates;
        this.scale = scale;
        this.observedByRatio = observedByRatio;
        peaks = new double[rates.resultCount() <= MOST_STATES ? rates.resultCount() : 0];
        troughs = new double[peaks.length];
    }

    void start(double[] state) {
        inquiries = 0;
        for (int i = 0; i < peaks.length; i++) {
            peaks[i] = Math.abs(state[i]);
            troughs[i] = peaks[i];
        }
    }

    /** Sees the state after a step, and tells whether it took floors away, so that the run must start again. */
    boolean callsForRestart(double[] state) {
        int suspect = -1;
        for (int i = 0; i < peaks.length; i++) {
            double size = Math.abs(state[i]);
            double floor = scale.decay() * peaks[i];
            troughs[i] = size < troughs[i] ? size : troughs[i];
            if (troughs[i] < DEEP * floor
                    && scale.hasFloor(i)
                    && (observedByRatio[i] || (size > REGROWTH * troughs[i] && size > SIGNIFICANT * floor))) {
                suspect = i;
            } else if (size > peaks[i]) {
                peaks[i] = size;
                troughs[i] = size;
            }
        }
        return suspect >= 0 && inquire(suspect, state);
    }

    private boolean inquire(int suspect, double[] state) {
        boolean[] company = new boolean[peaks.length];
        for (int i = 0; i < company.length && inquiries < MOST_INQUIRIES; i++) {
            company[i] = troughs[i] <= COMPANY * scale.decay() * peaks[i];
        }
        troughs[suspect] = Math.abs(state[suspect]);
        if (inquiries++ < MOST_INQUIRIES) {
            Extinction.keepClosed(rates, company);
        }
        if (!company[suspect]) {
            // Something else feeds it, so its past no longer matters.
            peaks[suspect] = troughs[suspect];
            return false;
        }
        for (int i = 0; i < company.length; i++) {
            if (company[i]) {
                scale.dropFloor(i);
            }
        }
        return true;
    }
}
