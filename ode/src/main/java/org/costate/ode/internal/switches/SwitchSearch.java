package org.costate.ode.internal.switches;

import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.DelayedSignals;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.ode.internal.dynamics.Grid;
import org.costate.ode.internal.dynamics.PreparedKernel;
import org.costate.ode.internal.scheme.Stepper;
import org.costate.ode.internal.transition.Front;
import org.costate.tape.internal.graph.Port;

/**
 * Looks ahead for an instant at which a switch is contradicted, by bisecting wherever the range of its function allows
 * one. Comparing signs at the ends of a step would miss a short pulse.
 */
final class SwitchSearch {
    /** A function such as u - u has ranges that never exclude zero. Past these counts, only the ends are compared. */
    private static final int MOST_RANGES_IN_TIME = 4000;

    private static final int MOST_RANGES_IN_STEP = 120;

    /** A crossing within a step is narrowed down to one of this many parts, and the locator does the rest. */
    static final int PARTS = 64;

    private final Switchboard board;
    private final Context context;
    private final Front front;
    private final PreparedKernel ranges;
    private final double[] signalRanges;
    private final double[] stateRanges;
    private final double[] bounds;
    private final StepCurve curve;
    private final double[] point;
    private boolean alongStep;
    private int budget;
    private double resolution;
    private double coarse;

    SwitchSearch(Dynamics dynamics, Context context, Front front, Switchboard board) {
        this.board = board;
        this.context = context;
        this.front = front;
        ranges = new PreparedKernel(dynamics.switchRanges(), context);
        signalRanges = new double[2 * context.signals().length];
        stateRanges = new double[2 * dynamics.states()];
        bounds = new double[2 * board.count()];
        curve = new StepCurve(dynamics.states(), dynamics.switches().tape().elementsRead(Port.STATE));
        point = new double[dynamics.states()];
    }

    /** Returns the first instant after one and up to another at which a switch in time is contradicted, or NaN. */
    double inTime(double from, double to) {
        alongStep = false;
        budget = MOST_RANGES_IN_TIME;
        resolution = Math.ulp(
                Math.max(Math.abs(from), to == Grid.FAR ? context.grid().span() : Math.abs(to)));
        return search(from, to);
    }

    /** Returns some instant inside a step at which a switch of the state seems contradicted, or NaN. */
    double inStep(Stepper stepper, double from, double to, double[] state, double[] next) {
        alongStep = true;
        budget = MOST_RANGES_IN_STEP;
        resolution = Math.max(1e-9 * (to - from), Math.ulp(Math.max(Math.abs(from), Math.abs(to))));
        coarse = (to - from) / PARTS;
        curve.fit(stepper, front, from, to, state, next);
        return search(from, to);
    }

    /** Searches a part of what was last searched, with what is left of its budget. */
    double search(double from, double to) {
        boolean contradicted = isContradictedAt(to);
        if (to - from <= Math.max(resolution, Math.ulp(from))
                || !(contradicted || (budget-- > 0 && isPossible(from, to)))) {
            return contradicted ? to : Double.NaN;
        }
        double middle = from + (to - from) / 2;
        if (alongStep && isContradictedAt(middle)) {
            // The curve is only close to the steps, so the locator gets an instant well past the switch.
            double earlier = budget > 0 && to - from > coarse ? search(from, middle) : Double.NaN;
            return Double.isNaN(earlier) ? middle : earlier;
        }
        double found = search(from, middle);
        return Double.isNaN(found)
                ? (alongStep && contradicted && to - from <= coarse ? to : search(middle, to))
                : found;
    }

    private boolean isContradictedAt(double time) {
        if (alongStep) {
            curve.at(time, point);
        }
        double[] values = board.evaluate(time, point);
        for (int index = 0; index < values.length; index++) {
            if (board.dependsOnState(index) == alongStep && board.contradicts(index, values[index])) {
                return true;
            }
        }
        return false;
    }

    private boolean isPossible(double from, double to) {
        double[] signals = context.signals();
        context.moveTo(from);
        for (int i = 0; i < signals.length; i++) {
            signalRanges[2 * i] = signals[i];
        }
        context.moveTo(to);
        for (int i = 0; i < signals.length; i++) {
            signalRanges[2 * i + 1] = Math.max(signalRanges[2 * i], signals[i]);
            signalRanges[2 * i] = Math.min(signalRanges[2 * i], signals[i]);
        }
        DelayedSignals delays = context.delays();
        if (delays != null) {
            delays.bound(from, to, signalRanges);
        }
        if (alongStep) {
            curve.bound(from, to, stateRanges);
        }
        ranges.get().run(signalRanges, stateRanges, bounds);
        for (int index = 0; index < board.count(); index++) {
            if (board.dependsOnState(index) == alongStep
                    && (board.contradicts(index, bounds[2 * index])
                            || board.contradicts(index, bounds[2 * index + 1]))) {
                return true;
            }
        }
        return false;
    }
}
