package org.costate.ode.internal.rest;

import java.util.Arrays;
import org.costate.core.internal.model.Delay;
import org.costate.core.internal.model.Feature;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.SparseJacobian;

/**
 * Tells whether rates are zero but for rounding: whether changing each state in its last digits could make them so. The
 * test needs no unit of time, so a slow state cannot hide behind a fast one, and it needs no regular Jacobian.
 */
final class Balance {
    /** A state has vanished once it is below this share of its peak. Its digits then no longer count. */
    private static final double VANISHED = 1e-15;

    /** The rounding of the fastest rate keeps nudging the slow states. It excuses at most this share of one. */
    private static final double MOST_NOISE = 1e-5;

    private static final double TREMBLING = 1e-9;

    private final Formula rates;
    private final double[] doubts;
    private final double leastShare;

    /** For each variable of the Jacobian, the state whose present or earlier value it is, or -1. */
    private final int[] sources;

    Balance(Formula rates, ModelDefinition model) {
        this.rates = rates;
        doubts = new double[rates.size()];
        int firstDelay =
                doubts.length + model.slots().size() + model.functions().size();
        sources = new int[firstDelay + model.delays().size()];
        Arrays.setAll(sources, variable -> variable < doubts.length ? variable : -1);
        for (int i = 0; i < model.delays().size(); i++) {
            Delay delay = model.delays().get(i);
            sources[firstDelay + i] = delay.port() == Port.STATE ? delay.index() : -1;
        }
        // A step reads its own past only as well as the tolerance asks, so such a model never stops trembling.
        leastShare = model.has(Feature.DELAYED_STATES) ? TREMBLING : 0;
    }

    /**
     * Compares residuals with what the Jacobian at a state makes of small errors in some numbers.
     *
     * @param sizes of the numbers, one for each state
     * @param share the relative error of each number
     */
    boolean holds(double[] residuals, double[] state, double[] sizes, double[] peaks, double share) {
        for (int i = 0; i < doubts.length; i++) {
            double size = Math.abs(sizes[i]);
            // Four times over, for the rate of x' = -sqrt(x) is twice its slope times x.
            doubts[i] = Double.MIN_NORMAL
                    + (size <= VANISHED * peaks[i] ? 4 * VANISHED * peaks[i] : share * size)
                    + leastShare * peaks[i];
        }
        double noise = 4 * Math.ulp(1.0) * fastest(state, false);
        double[] entries = rates.linearize(state);
        SparseJacobian pattern = rates.source().jacobian();
        for (int row = 0; row < doubts.length; row++) {
            double allowed = Double.MIN_NORMAL;
            for (int entry = pattern.rowStarts()[row]; entry < pattern.rowStarts()[row + 1]; entry++) {
                int column = sources[pattern.columns()[entry]];
                allowed +=
                        column >= 0 && Double.isFinite(entries[entry]) ? Math.abs(entries[entry]) * doubts[column] : 0;
                if (pattern.columns()[entry] == row) {
                    allowed += Math.min(noise, MOST_NOISE * Math.abs(entries[entry])) * Math.abs(sizes[row]);
                }
            }
            if (Math.abs(residuals[row]) > allowed) {
                return false;
            }
        }
        return true;
    }

    /** Returns the largest rate at which a state responds to itself, or else to the past; 0 if none does. */
    double fastest(double[] state, boolean toPast) {
        double[] entries = rates.linearize(state);
        SparseJacobian pattern = rates.source().jacobian();
        double fastest = 0;
        for (int row = 0; row < doubts.length; row++) {
            for (int entry = pattern.rowStarts()[row]; entry < pattern.rowStarts()[row + 1]; entry++) {
                int column = pattern.columns()[entry];
                if ((toPast ? column >= doubts.length && sources[column] >= 0 : column == row)
                        && Double.isFinite(entries[entry])) {
                    fastest = Math.max(fastest, Math.abs(entries[entry]));
                }
            }
        }
        return fastest;
    }
}
