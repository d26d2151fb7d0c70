package org.costate.ode.internal.integration;

import java.util.stream.IntStream;
import org.costate.core.ModelFailureException;
import org.costate.core.internal.model.ModelText;
import org.costate.core.internal.text.Numbers;
import org.costate.ode.internal.control.Failures;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.scheme.Stepper;
import org.jspecify.annotations.Nullable;

/** What the integrator does about switches around each step. */
final class Switching {
    /** A step that a switch cuts to this fraction has made no headway. */
    private static final double STALL = 1e-6;

    private static final int MOST_STALLS = 100;

    private final Dynamics dynamics;
    private final Context context;
    private final Switchboard board;
    private final SwitchSearch search;
    private final SwitchLocator locator;
    private final boolean watchesTime;
    private final boolean watchesState;

    /** Up to where no switch in time is thrown; NaN if that is not known. */
    private double horizon;

    private int stalls;
    private @Nullable Crossing pending;

    Switching(Dynamics dynamics, Context context, Formula rates) {
        this.dynamics = dynamics;
        this.context = context;
        board = new Switchboard(dynamics, context);
        search = new SwitchSearch(dynamics, context, rates, board);
        locator = new SwitchLocator(board, search);
        watchesState = IntStream.range(0, board.count()).anyMatch(board::dependsOnState);
        watchesTime = !IntStream.range(0, board.count()).allMatch(board::dependsOnState);
    }

    double[] positions() {
        return board.positions();
    }

    void start(double time, double[] state) {
        board.start(time, state);
        horizon = Double.NaN;
        stalls = 0;
        pending = null;
    }

    void enter(int interval, double[] state) {
        board.enter(interval, state);
        horizon = Double.NaN;
    }

    /** Returns how far the next step may go. Switches at one instant are thrown in turn, by steps of no length. */
    double limit(double time, double end, double[] state) {
        context.setPositions(board.positions());
        if (board.firstContradicted(board.evaluate(time, state)) >= 0) {
            return time;
        }
        if (Double.isNaN(horizon)) {
            double found = watchesTime ? search.inTime(time, context.grid().stop(context.interval() + 1)) : Double.NaN;
            horizon = Double.isNaN(found) ? Double.POSITIVE_INFINITY : found;
        }
        return Math.min(end, horizon);
    }

    /** Cuts the step just taken back to a switch of the state, and returns its end. */
    double shorten(Stepper stepper, double from, double to, double[] state, double[] next) {
        double end = watchesState && to > from ? locator.shorten(stepper, from, to, state, next) : to;
        if (Double.isNaN(end)) {
            throw Failures.ofStep(
                    context.model(),
                    stepper,
                    state,
                    "a switch after t = " + Numbers.brief(from) + " cannot be located",
                    "take a shorter --step");
        }
        stalls = end - from <= STALL * (to - from) ? stalls + 1 : 0;
        return end;
    }

    /** Returns the crossing at the start of the step just taken, if there was one. */
    @Nullable
    Crossing crossingBefore(Stepper stepper) {
        Crossing crossing = pending;
        pending = null;
        return crossing == null ? null : crossing.followedBy(stepper);
    }

    /** Throws the first switch that is contradicted at the end of the step just taken. */
    void finishStep(Stepper stepper, double time, double[] state) {
        int index = board.firstContradicted(board.evaluate(time, state));
        if (index >= 0 && stalls > MOST_STALLS + 2 * board.count()) {
            throw chattering(index, time);
        }
        if (index >= 0) {
            pending = board.toggle(index, stepper, time, state);
        }
        horizon = index >= 0 || time >= horizon ? Double.NaN : horizon;
    }

    private ModelFailureException chattering(int index, double time) {
        ModelText text = context.model().text();
        int line = dynamics.frozen().lines()[index];
        return new ModelFailureException(
                text.place(line) + ": the condition in `" + text.quote(line)
                        + "` switches back and forth without end at t = " + Numbers.brief(time)
                        + ", for each side pushes the state to the other; replace it with a steep but continuous function, such as tanh");
    }

    Runnable checkpoint() {
        double[] savedPositions = board.positions();
        double savedHorizon = horizon;
        int savedStalls = stalls;
        Crossing savedPending = pending;
        return () -> {
            board.restore(savedPositions);
            horizon = savedHorizon;
            stalls = savedStalls;
            pending = savedPending;
        };
    }
}
