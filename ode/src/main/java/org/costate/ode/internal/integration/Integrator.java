package org.costate.ode.internal.integration;

import java.util.List;
import org.costate.core.Scheme;
import org.costate.core.internal.text.Numbers;
import org.costate.core.internal.text.Setting;
import org.costate.ode.internal.control.Failures;
import org.costate.ode.internal.control.Method;
import org.costate.ode.internal.control.StepControl;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.dynamics.Grid;
import org.costate.ode.internal.scheme.Stepper;
import org.costate.ode.internal.switches.Switching;
import org.costate.ode.internal.transition.Front;
import org.costate.ode.internal.transition.Initialization;
import org.costate.ode.internal.transition.Standstill;
import org.costate.ode.internal.transition.StopVisitor;
import org.costate.ode.internal.transition.Transition;
import org.costate.ode.internal.transition.TransitionLog;
import org.jspecify.annotations.Nullable;

/** Moves a run forward one step at a time. No step passes a stop of the grid, or a switch. */
final class Integrator {
    /** Beyond the steps that the grid itself asks for. It ends a trial point that would otherwise take hours. */
    private static final long MOST_STEPS = 3_000_000;

    private static final int STEPS_PER_PIECE = 100;
    private static final int STEPS_PER_LOOK = 512;

    private final Context context;
    private final Grid grid;
    private final StepControl control;
    private final Front front;
    private final Transition initialization;
    private final @Nullable Switching switching;
    private final double longest;
    private final double[] next;
    private int interval;

    /** Which of the interval's equal pieces the time is in, from 1. */
    private long piece;

    private long stepsLeft;
    private int stepsUnseen;

    Integrator(
            Method method,
            Context context,
            Formula rates,
            Formula initialValues,
            StepControl control,
            TransitionLog log) {
        this.context = context;
        this.control = control;
        Dynamics dynamics = method.dynamics();
        grid = context.grid();
        front = new Front(context, log, new Standstill(method.scheme(), context, rates));
        initialization = new Initialization(context, initialValues);
        switching = dynamics.frozen().count() == 0 ? null : new Switching(dynamics, context, rates, front);
        longest = method.stepping().step();
        next = new double[dynamics.states()];
    }

    Front front() {
        return front;
    }

    /** Begins a run, and visits the first stop. */
    void start(StopVisitor visitor) {
        interval = 0;
        piece = 1;
        stepsLeft = MOST_STEPS;
        context.moveToStop(0);
        front.start(grid.stop(0));
        front.apply(initialization);
        if (switching != null) {
            switching.start();
        }
        control.start(front.state());
        visit(0, visitor);
    }

    boolean isFinished() {
        return interval == grid.size() - 1;
    }

    /** Takes a step, and does all that happens at its end. */
    void advance(StopVisitor visitor) {
        context.enter(interval);
        long pieces = grid.pieces(interval, longest);
        double start = grid.stop(interval);
        double end =
                piece == pieces ? grid.stop(interval + 1) : start + (grid.stop(interval + 1) - start) * piece / pieces;
        boolean endsPiece = step(end) == end;
        count(endsPiece);
        if (endsPiece && piece++ == pieces) {
            arrive(visitor);
        }
    }

    private double step(double end) {
        double to = control.advance(front.time(), switching == null ? end : switching.limit(end), front.state(), next);
        Stepper stepper = control.stepper();
        if (switching == null) {
            front.step(stepper, to, next);
        } else {
            front.step(stepper, switching.shorten(stepper, to, next), next);
            switching.throwContradicted(positions -> {});
        }
        return front.time();
    }

    private void arrive(StopVisitor visitor) {
        piece = 1;
        interval++;
        if (switching != null && !isFinished()) {
            switching.enter(interval);
            switching.throwContradicted(positions -> {});
        }
        visit(interval, visitor);
    }

    private void visit(int stop, StopVisitor visitor) {
        front.visit(stop);
        visitor.visit(stop, front.state());
    }

    private void count(boolean endsPiece) {
        if (++stepsUnseen == STEPS_PER_LOOK) {
            stepsUnseen = 0;
            context.showProgress();
        }
        stepsLeft += endsPiece ? STEPS_PER_PIECE : -1;
        if (stepsLeft < 0) {
            throw Failures.ofStep(
                    context.model(),
                    control.stepper(),
                    front.state(),
                    "more than " + MOST_STEPS + " steps were needed to reach t = " + Numbers.brief(front.time()),
                    "try " + (control.stepper().scheme() == Scheme.EXPLICIT ? Setting.SCHEME.to("stiff") + ", " : "")
                            + "a looser " + Setting.TOLERANCE + ", or other values");
        }
    }

    /** Returns an action that brings the integrator back here, from where it takes the very same steps again. */
    Runnable checkpoint() {
        int savedInterval = interval;
        long savedPiece = piece;
        long savedSteps = stepsLeft;
        List<Runnable> parts = List.of(
                front.checkpoint(), control.checkpoint(), switching == null ? () -> {} : switching.checkpoint());
        return () -> {
            interval = savedInterval;
            piece = savedPiece;
            stepsLeft = savedSteps;
            parts.forEach(Runnable::run);
        };
    }
}
