package org.costate.ode.internal.events;

import java.util.List;
import java.util.function.IntConsumer;
import org.costate.core.internal.model.Feature;
import org.costate.ode.internal.control.StepControl;
import org.costate.ode.internal.delay.HistoryRecorder;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.DoseRecord;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.dynamics.Grid;
import org.costate.ode.internal.dynamics.Switch;
import org.costate.ode.internal.scheme.Stepper;
import org.costate.ode.internal.switches.Switching;
import org.costate.ode.internal.transition.Front;
import org.costate.ode.internal.transition.Step;
import org.costate.ode.internal.transition.StopVisitor;
import org.costate.ode.internal.transition.Tracker;
import org.costate.ode.internal.transition.Transition;
import org.jspecify.annotations.Nullable;

/**
 * All that interrupts the smooth motion of a run: switches, events, doses, and the kinks that delays spread. The integrator asks it how far a step may
 * go, and lets it act where the step has ended.
 */
public final class Discontinuities implements Switching.Listener {
    /** More actions than this at one instant are events that set each other off for ever. */
    private static final int MOST_AT_ONCE = 100_000;

    private final Context context;
    private final Front front;
    private final StepControl control;
    private final Transition initialization;
    private final IntConsumer makeSteady;
    private final Switching switching;
    private final Agenda agenda = new Agenda();
    private final Triggers triggers;
    private final Dosing dosing;
    private final @Nullable HistoryRecorder history;
    private final boolean hasConditions;
    private int dosesGiven;

    /** Whether the last step turned a condition, which waits for the timed events above it and keeps its own instant. */
    private boolean isTurnWaiting;

    /** Takes an action that brings the front to the steady state of a dose record, given that record's position. */
    public Discontinuities(
            Dynamics dynamics,
            Tracker tracker,
            Formula rates,
            StepControl control,
            Transition initialization,
            IntConsumer makeSteady,
            @Nullable HistoryRecorder history) {
        this.history = history;
        this.makeSteady = makeSteady;
        this.control = control;
        this.initialization = initialization;
        context = tracker.context();
        front = tracker.front();
        switching = new Switching(dynamics, context, rates, front);
        EventKernels kernels = EventKernels.of(dynamics);
        triggers = new Triggers(kernels, tracker, agenda);
        dosing = new Dosing(kernels, tracker, agenda);
        hasConditions = dynamics.model().has(Feature.CONDITIONAL_EVENTS);
    }

    /** Tells whether a model has any. One that has none is spared all of this. */
    public static boolean occurIn(Dynamics dynamics) {
        return dynamics.frozen().count() > 0
                || dynamics.mass().isSingular()
                || !dynamics.model().events().isEmpty()
                || !dynamics.model().doses().isEmpty();
    }

    /** Begins a run at its initial state. Nothing happens to that state before {@link #settle}. */
    public void start() {
        agenda.clear();
        dosesGiven = 0;
        isTurnWaiting = false;
        if (history != null) {
            history.start();
        }
        switching.start();
        if (!context.model().events().isEmpty()) {
            triggers.start(switching.typedPositions());
        }
    }

    /** Returns how far the next step may go, if nothing else stopped it before an end. */
    public double limit(double end) {
        double limit = Math.min(agenda.nextTime(), triggers.limit());
        // What is due at the end but for rounding needs no step of its own.
        limit = Agenda.isDue(end, limit) ? end : limit;
        return switching.limit(history == null ? limit : history.limit(limit));
    }

    /** Tells whether an event, a dose or a switch in time is still to come in an interval that leads to rest. */
    public boolean isAnythingPlanned() {
        return Math.min(agenda.nextTime(), switching.limit(Grid.FAR)) < Grid.FAR;
    }

    /** Takes the step that a stepper has just tried, or its part up to the first switch. */
    public void step(Stepper stepper, double to, double[] next) {
        double from = front.time();
        Step step = front.step(stepper, switching.shorten(stepper, to, next), next);
        if (history != null) {
            history.record(stepper, step, from);
        }
        switching.throwContradicted(this);
    }

    @Override
    public void passes(double[] positions) {
        if (hasConditions) {
            triggers.look(positions);
        }
    }

    @Override
    public void thrown(Switch thrown, double before, double after) {
        if (history != null) {
            history.thrown(thrown, before, after);
        }
    }

    /** Moves on into an interval of the grid that begins here. */
    public void enter(int interval) {
        switching.enter(interval);
        switching.throwContradicted(this);
    }

    /** Gives the next dose record of the experiment. */
    public void giveNextDose(StopVisitor visitor) {
        int index = dosesGiven++;
        DoseRecord record = context.grid().protocol().doses().get(index);
        if (record.resets()) {
            restart(() -> {
                context.moveToStop(0);
                front.apply(initialization);
            });
        }
        if (record.isSteady()) {
            restart(() -> makeSteady.accept(index));
        }
        if (record.isSteady()) {
            // Infusions that are under way begin at once.
            jump(() -> dosing.give(record));
        } else {
            dosing.give(record);
        }
        settle(visitor);
    }

    /** Gives the run a new state, with no dose pending and no condition turned. */
    private void restart(Runnable change) {
        int interval = context.interval();
        dosing.cancelAll();
        jump(() -> {
            change.run();
            context.enter(interval);
        });
        if (hasConditions) {
            triggers.forgetTurns(switching.typedPositions());
        }
    }

    /** Runs all that is due here, and all that this sets off. */
    public void settle(StopVisitor visitor) {
        lookAtTouched();
        for (int count = 0; ; count++) {
            Agenda.Entry entry = agenda.take(front.time(), triggers::priority, triggers::hasPriority);
            if (entry == null) {
                return;
            } else if (count == MOST_AT_ONCE) {
                throw EventFailures.endless(context, entry.line(), front.time());
            }
            front.tieTo(entry.time().register());
            jump(entry.action());
            visitor.acts(front.time(), entry.line());
            lookAtTouched();
        }
    }

    @Override
    public void jump(Runnable change) {
        switching.jump(change);
        if (history != null) {
            history.jumped();
        }
        context.moveTo(front.time());
        control.jumped(front.time(), front.state());
    }

    /** A switch is thrown only past its threshold, but {@code t >= 2} holds already on it, and may be measured there. */
    private void lookAtTouched() {
        if (!hasConditions) {
            return;
        }
        double[] positions = switching.typedPositions();
        isTurnWaiting = (isTurnWaiting || front.hasJustStepped()) && triggers.anyTurns(positions);
        if (!agenda.hasDue(front.time(), triggers::leads)) {
            if (isTurnWaiting) {
                switching.tieToTouched();
            }
            isTurnWaiting = false;
            triggers.look(positions);
        }
    }

    /** Returns an action that brings all of this back to the present instant. */
    public Runnable checkpoint() {
        int savedDoses = dosesGiven;
        List<Runnable> parts = List.of(switching.checkpoint(), agenda.checkpoint(), triggers.checkpoint());
        return () -> {
            dosesGiven = savedDoses;
            parts.forEach(Runnable::run);
        };
    }
}
