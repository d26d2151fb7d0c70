package org.costate.ode.internal.control;

import java.util.Arrays;
import org.costate.core.ModelFailureException;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.text.Numbers;
import org.costate.ode.internal.algebra.Blocks;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.ode.internal.dynamics.Fault;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.scheme.Stepper;
import org.costate.tape.internal.graph.Tape;
import org.jspecify.annotations.Nullable;

/** Words for a run that cannot go on. */
public final class Failures {
    /** Well above the rounding of a state, and well below its tolerance. See SlidingTest's joined tanks. */
    private static final double NEAR_EDGE = 1e-11;

    private Failures() {}

    /** Blames a formula if one gave no number, and otherwise names the largest state, which is the one that escapes. */
    public static ModelFailureException ofStep(
            ModelDefinition model, Stepper stepper, double[] state, String what, String remedy) {
        return of(model, stepper.fault(), state, what, remedy);
    }

    /**
     * Returns why the rates or their Jacobian are not finite a few lengths ahead, if they are not. An implicit step that
     * meets an overflow only fails to converge, and cannot tell.
     */
    static @Nullable Fault ahead(Context context, Formula rates, double time, double length, double[] state) {
        double[] slopes = new double[state.length];
        double[] later = state.clone();
        context.moveTo(time);
        rates.evaluate(state, slopes);
        Blocks.addMultiple(later, 4 * length, slopes, later.length);
        context.moveTo(time + 4 * length);
        if (!Blocks.isFinite(later)) {
            return null;
        }
        rates.evaluate(later, slopes);
        if (!Blocks.isFinite(slopes)) {
            return rates.fault(later, Blocks.firstNotFinite(slopes, 0, slopes.length));
        }
        double[] entries = rates.linearize(later);
        int[] columns = rates.source().jacobian().columns();
        rates.takeInfiniteSlope();
        for (int entry = 0; entry < entries.length; entry++) {
            if (columns[entry] < state.length && !Double.isFinite(entries[entry])) {
                rates.blame(entry, later);
            }
        }
        return rates.takeInfiniteSlope();
    }

    /**
     * Ends a run that is about to reach the edge of a root such as sqrt(h - level), so that rates which can rest there take
     * over. These might land on it by rounding, and have infinite derivatives from then on.
     */
    static void requireClearOfEdges(Dynamics dynamics, Context context, Formula rates, double time, double[] state) {
        double[] slopes = new double[state.length];
        double[] later = new double[state.length];
        context.moveTo(time);
        rates.evaluate(state, slopes);
        Arrays.setAll(later, i -> state[i] + NEAR_EDGE * Math.abs(state[i]) * Math.signum(slopes[i]));
        rates.evaluate(later, slopes);
        int faulty = Blocks.firstNotFinite(slopes, 0, slopes.length);
        if (faulty >= 0 && dynamics.sliding().isPresent()) {
            throw rates.fault(later, faulty).failure(0);
        }
    }

    static ModelFailureException of(
            ModelDefinition model, @Nullable Fault fault, double[] state, String what, String remedy) {
        int largest = 0;
        for (int i = 0; i < state.length; i++) {
            largest = Math.abs(state[i]) > Math.abs(state[largest]) ? i : largest;
        }
        Tape rates = model.equations().rates();
        int line = rates.line(rates.result(largest));
        if (fault != null) {
            return fault.failure(line);
        }
        return new ModelFailureException(model.text().place(line) + ": " + what + ", where "
                + model.states().get(largest) + " = " + Numbers.brief(state[largest])
                + (line > 0 ? " by `" + model.text().quote(line) + "`" : "") + "; " + remedy);
    }
}
