package org.costate.ode.internal.integration;

import java.util.List;
import java.util.function.BooleanSupplier;
import org.costate.core.ModelFailureException;
import org.costate.core.Scheme;
import org.costate.core.internal.text.Numbers;
import org.costate.core.internal.text.Setting;
import org.costate.ode.internal.control.Failures;
import org.costate.ode.internal.control.Method;
import org.costate.ode.internal.control.StepControl;
import org.costate.ode.internal.delay.Delays;
import org.costate.ode.internal.delay.HistoryRecorder;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.dynamics.Grid;
import org.costate.ode.internal.events.Discontinuities;
import org.costate.ode.internal.rest.RestWatch;
import org.costate.ode.internal.scheme.RungeKutta;
import org.costate.ode.internal.scheme.Stepper;
import org.costate.ode.internal.tableau.Tableau;
import org.costate.ode.internal.transition.Front;
import org.costate.ode.internal.transition.Standstill;
import org.costate.ode.internal.transition.StopVisitor;
import org.costate.ode.internal.transition.Tracker;
import org.costate.ode.internal.transition.Transition;
import org.costate.ode.internal.transition.TransitionLog;
import org.jspecify.annotations.Nullable;

/** Moves a run forward one step at a time. No step passes a stop of the grid, a switch or an event. */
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
    private final @Nullable Discontinuities discontinuities;
    private final @Nullable RestWatch rest;
    private final double longest;
    private final double[] next;
    private int interval;

    /** Which of the interval's equal pieces the time is in, from 1. */
    private long piece;

    private long pieces;

    private long stepsLeft;
    private int stepsUnseen;

    Integrator(
            Method method,
            Context context,
            Formula rates,
            Origins origins,
            StepControl control,
            TransitionLog log,
            @Nullable RestWatch rest) {
        this.rest = rest;
        this.context = context;
        this.control = control;
        Dynamics dynamics = method.dynamics();
        grid = context.grid();
        // An implicit step of no length keeps algebraic states, and their derivatives, on their equations.
        Stepper standstill = dynamics.mass().isSingular()
                ? new RungeKutta(Tableau.of(Scheme.IMPLICIT_EULER), dynamics, context, rates, null)
                : new Standstill(method.scheme(), context, rates);
        front = new Front(context, log, standstill);
        initialization = origins.initial();
        Tracker tracker = new Tracker(context, front);
        discontinuities = Discontinuities.occurIn(dynamics)
                ? new Discontinuities(
                        dynamics,
                        tracker,
                        rates,
                        control,
                        initialization,
                        dose -> origins.makeSteady(front, dose),
                        context.delays() instanceof Delays delays ? new HistoryRecorder(delays, method, tracker) : null)
                : null;
        longest = method.stepping().step();
        next = new double[dynamics.states()];
    }

    Front front() {
        return front;
    }

    /** Begins a run, and does all that happens at the initial instant. */
    void start(StopVisitor visitor) {
        interval = grid.lastTwin(0);
        piece = 1;
        stepsLeft = MOST_STEPS;
        stepsUnseen = 0;
        if (rest != null) {
            rest.start();
        }
        context.moveToStop(0);
        front.start(grid.stop(0));
        front.apply(initialization);
        context.enter(interval);
        if (discontinuities != null) {
            discontinuities.start();
        }
        control.start(front.state());
        if (discontinuities != null) {
            discontinuities.settle(visitor);
        }
        visit(0, visitor);
    }

    boolean isFinished() {
        return interval == grid.size() - 1;
    }

    /** Takes a step, and does all that happens at its end. */
    void advance(StopVisitor visitor) {
        context.enter(interval);
        if (rest != null && grid.leadsToRest(interval)) {
            approach(rest, visitor);
            return;
        }
        pieces = piece == 1 ? grid.pieces(interval, longest) : pieces;
        double start = grid.stop(interval);
        double end =
                piece == pieces ? grid.stop(interval + 1) : start + (grid.stop(interval + 1) - start) * piece / pieces;
        step(end);
        count(front.time() == end);
        if (front.time() == end && piece++ == pieces) {
            arrive(visitor);
        } else if (discontinuities != null) {
            discontinuities.settle(visitor);
        }
    }

    /** Takes a step toward rest. Once there, the state stays as it is until the last stop. */
    private void approach(RestWatch watch, StopVisitor visitor) {
        BooleanSupplier isAnythingPlanned = () -> discontinuities != null && discontinuities.isAnythingPlanned();
        if (watch.isReached(front.time(), front.state(), isAnythingPlanned)) {
            visit(++interval, visitor);
            return;
        }
        step(watch.limit(front.time()));
        count(false);
        if (discontinuities != null) {
            discontinuities.settle(visitor);
        }
    }

    private void step(double end) {
        if (discontinuities == null) {
            double to = control.advance(front.time(), end, front.state(), next);
            front.step(control.stepper(), to, next);
        } else {
            double to = control.advance(front.time(), discontinuities.limit(end), front.state(), next);
            discontinuities.step(control.stepper(), to, next);
        }
        context.work().countSteps(control.stepper().hasStepped() ? 1 : 0);
    }

    private void arrive(StopVisitor visitor) {
        int stop = interval + 1;
        piece = 1;
        interval = grid.lastTwin(stop);
        if (discontinuities != null) {
            discontinuities.enter(interval);
            discontinuities.settle(visitor);
        }
        visit(stop, visitor);
    }

    /** Visits the stops of the present instant, and gives the dose that lies between each two. */
    private void visit(int first, StopVisitor visitor) {
        for (int stop = first; stop <= interval; stop++) {
            context.enter(interval);
            if (stop > first && discontinuities != null) {
                discontinuities.giveNextDose(visitor);
            }
            front.visit(stop);
            visitor.visit(stop, front.state());
            Transition correction = visitor.correction(stop);
            if (correction != null) {
                correct(correction, visitor);
            }
        }
    }

    private void correct(Transition correction, StopVisitor visitor) {
        Runnable change = () -> {
            front.apply(correction);
            context.enter(interval);
            context.moveTo(front.time());
        };
        context.enter(interval);
        if (discontinuities == null) {
            change.run();
            control.jumped(front.time(), front.state());
        } else {
            discontinuities.jump(change);
            discontinuities.settle(visitor);
        }
    }

    private void count(boolean endsPiece) {
        if (++stepsUnseen == STEPS_PER_LOOK) {
            stepsUnseen = 0;
            context.settings().watcher().run();
            if (context.work().attempts() > context.settings().mostSteps()) {
                throw new ModelFailureException(context.model().text().name() + ": the run was given up at t = "
                        + Numbers.brief(front.time()) + ", since it took far more steps than others");
            }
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
                front.checkpoint(),
                control.checkpoint(),
                rest == null ? () -> {} : rest.checkpoint(),
                discontinuities == null ? () -> {} : discontinuities.checkpoint());
        return () -> {
            interval = savedInterval;
            piece = savedPiece;
            pieces = grid.pieces(interval, longest);
            stepsLeft = savedSteps;
            parts.forEach(Runnable::run);
        };
    }
}
