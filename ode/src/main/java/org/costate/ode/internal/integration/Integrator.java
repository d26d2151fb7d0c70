package org.costate.ode.internal.integration;

import org.costate.core.Scheme;
import org.costate.core.internal.text.Numbers;
import org.costate.ode.internal.control.Failures;
import org.costate.ode.internal.control.StepControl;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Grid;
import org.costate.ode.internal.scheme.Stepper;
import org.jspecify.annotations.Nullable;

/** Moves the state forward one step at a time. No step passes a stop of the grid, or a switch. */
final class Integrator {
    /** Beyond the steps that the grid itself asks for. It ends a trial point that would otherwise take hours. */
    private static final long MOST_STEPS = 3_000_000;

    private static final int STEPS_PER_PIECE = 100;
    private static final int STEPS_PER_LOOK = 512;

    private final Context context;
    private final Grid grid;
    private final StepControl control;
    private final @Nullable Switching switching;
    private final double longest;
    private double[] state;
    private double[] next;

    private double time;
    private int interval;
    /** Which of the interval's equal pieces the time is in, from 1. */
    private long piece;

    private long stepsLeft;
    private int stepsUnseen;

    Integrator(Context context, StepControl control, @Nullable Switching switching, double longest) {
        this.context = context;
        this.control = control;
        this.switching = switching;
        this.longest = longest;
        grid = context.grid();
        state = new double[context.model().states().size()];
        next = new double[state.length];
    }

    void start(double[] initial) {
        System.arraycopy(initial, 0, state, 0, state.length);
        time = grid.stop(0);
        interval = 0;
        piece = 1;
        stepsLeft = MOST_STEPS;
        context.moveToStop(0);
        if (switching != null) {
            switching.start(time, state);
        }
        control.start(state);
    }

    boolean isFinished() {
        return interval == grid.size() - 1;
    }

    double[] state() {
        return state;
    }

    /** Takes a step and records it. */
    StepLog.Entry advance(StepLog log) {
        context.enter(interval);
        long pieces = grid.pieces(interval, longest);
        double start = grid.stop(interval);
        double end =
                piece == pieces ? grid.stop(interval + 1) : start + (grid.stop(interval + 1) - start) * piece / pieces;
        double to = control.advance(time, switching == null ? end : switching.limit(time, end, state), state, next);
        Stepper stepper = control.stepper();
        to = switching == null ? to : switching.shorten(stepper, time, to, state, next);
        StepLog.Entry entry = log.add(stepper, next, switching == null ? null : switching.crossingBefore(stepper));
        entry.from = time;
        entry.to = to;
        entry.interval = interval;
        entry.arrives = to == end && piece == pieces;
        double[] previous = state;
        state = next;
        next = previous;
        time = to;
        if (switching != null) {
            entry.positions = switching.positions();
            switching.finishStep(stepper, time, state);
        }
        count(stepper, to == end, entry.arrives);
        return entry;
    }

    private void count(Stepper stepper, boolean endsPiece, boolean arrives) {
        if (++stepsUnseen == STEPS_PER_LOOK) {
            stepsUnseen = 0;
            context.showProgress();
        }
        stepsLeft += endsPiece ? STEPS_PER_PIECE : -1;
        if (stepsLeft < 0) {
            throw Failures.ofStep(
                    context.model(),
                    stepper,
                    state,
                    "more than " + MOST_STEPS + " steps were needed to reach t = " + Numbers.brief(time),
                    stepper.scheme() == Scheme.EXPLICIT
                            ? "try --scheme stiff, a looser --tolerance, or other values"
                            : "try a looser --tolerance, or other values");
        }
        piece = arrives ? 1 : endsPiece ? piece + 1 : piece;
        interval += arrives ? 1 : 0;
        if (arrives && switching != null && !isFinished()) {
            switching.enter(interval, state);
        }
    }

    /** Returns an action that brings the integrator back here, from where it takes the very same steps again. */
    Runnable checkpoint() {
        double[] savedState = state.clone();
        double savedTime = time;
        int savedInterval = interval;
        long savedPiece = piece;
        long savedSteps = stepsLeft;
        Runnable savedControl = control.checkpoint();
        Runnable savedSwitching = switching == null ? () -> {} : switching.checkpoint();
        return () -> {
            System.arraycopy(savedState, 0, state, 0, state.length);
            time = savedTime;
            interval = savedInterval;
            piece = savedPiece;
            stepsLeft = savedSteps;
            savedControl.run();
            savedSwitching.run();
        };
    }
}
