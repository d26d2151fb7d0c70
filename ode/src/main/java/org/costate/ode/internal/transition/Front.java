package org.costate.ode.internal.transition;

import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.dynamics.Tracked;
import org.costate.ode.internal.scheme.Stepper;
import org.jspecify.annotations.Nullable;

/**
 * The front of a run: its time and its state, which change only by transitions that go into the log. The time is tracked
 * after a switch or an event whose instant depends on the unknowns.
 */
public final class Front {
    private final Context context;
    private final TransitionLog log;
    private final Stepper standstill;
    private final double[] state;
    private double time;
    private int timeRegister;
    private int registers;

    /** The step that has just ended, while its end can still be tied to the reason for ending there. */
    private @Nullable Step openStep;

    public Front(Context context, TransitionLog log, Stepper standstill) {
        this.context = context;
        this.log = log;
        this.standstill = standstill;
        state = new double[context.model().states().size()];
    }

    public void start(double initialInstant) {
        time = initialInstant;
        timeRegister = Tracked.NONE;
        registers = 0;
        openStep = null;
    }

    public double time() {
        return time;
    }

    public Tracked now() {
        return new Tracked(time, timeRegister);
    }

    /** Returns the state. Only transitions may change it. */
    public double[] state() {
        return state;
    }

    /** Returns how many registers the run has used so far. */
    public int registers() {
        return registers;
    }

    /** Sets some new registers aside, and returns the first. */
    public int newRegisters(int count) {
        registers += count;
        return registers - count;
    }

    public void apply(Transition transition) {
        log.apply(transition, state);
        openStep = null;
    }

    /** Moves on by the step that a stepper has just taken. */
    public Step step(Stepper stepper, double to, double[] next) {
        if (timeRegister != Tracked.NONE && !stepper.movesItsStart()) {
            tieTo(Tracked.NONE);
        }
        Step step = log.step(stepper, time, timeRegister, to, next, state);
        openStep = step;
        time = to;
        timeRegister = Tracked.NONE;
        return step;
    }

    /** Tells whether a step has just ended here, and nothing has happened since. */
    public boolean hasJustStepped() {
        return openStep != null;
    }

    /** Says that the present instant is the one in a register, or with none, that it is fixed. */
    public void tieTo(int register) {
        if (register != timeRegister) {
            closeStep().endAt(register);
            timeRegister = register;
        }
    }

    /** Says that the present instant is the one at which a result of a formula reaches a threshold. */
    public void tieToCrossing(Formula functions, int index, Tracked threshold) {
        Step step = closeStep();
        timeRegister = newRegisters(1);
        step.endAt(new Crossing(new Snapshot(context, functions, time, state), index, threshold, timeRegister));
    }

    /**
     * Records a step of no length, whose two ends move with the present instant. Its derivatives are those of algebraic
     * states that have just been made consistent, by the implicit function theorem.
     */
    public void standStill() {
        int register = timeRegister;
        boolean hadJustStepped = hasJustStepped();
        openStep = null;
        Step step = closeStep();
        step.endAt(register);
        timeRegister = register;
        openStep = hadJustStepped ? step : null;
    }

    /** Writes how fast a state moves at some time. That is its rates, unless it has algebraic elements. */
    public void velocity(double instant, double[] at, double[] velocity) {
        standstill.restore(instant, instant, at, 0);
        standstill.shift(0, 1, velocity);
    }

    private Step closeStep() {
        Step step = openStep;
        if (step == null) {
            standstill.step(time, time, state, state);
            step = step(standstill, time, state);
        }
        openStep = null;
        return step;
    }

    /** Records that a stop is observed here. A stop's instant is fixed, whatever else happens at it. */
    public void visit(int stop) {
        tieTo(Tracked.NONE);
        log.visit(stop, state);
        openStep = null;
    }

    /** Returns an action that brings the front back here. It is taken between two steps. */
    public Runnable checkpoint() {
        double[] savedState = state.clone();
        Tracked savedTime = now();
        int savedRegisters = registers;
        return () -> {
            System.arraycopy(savedState, 0, state, 0, state.length);
            start(savedTime.value());
            timeRegister = savedTime.register();
            registers = savedRegisters;
        };
    }
}
