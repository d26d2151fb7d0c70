package org.costate.ode.internal.events;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.core.internal.model.Event;
import org.costate.core.internal.model.SteadyStart;
import org.costate.core.internal.model.Trigger;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.dynamics.Tracked;
import org.costate.ode.internal.transition.Assignment;
import org.costate.ode.internal.transition.Front;
import org.costate.ode.internal.transition.Tracker;

/** Puts a model's events on the agenda: the timed ones in advance, and the others when their conditions turn true. */
final class Triggers {
    private final Context context;
    private final Front front;
    private final Tracker tracker;
    private final Agenda agenda;
    private final List<Event> events;
    private final Formula conditions;
    private final Formula priorities;
    private final List<Formula> timings;
    private final List<Formula> values;
    private final ZenoWatch zeno;

    /** The first event with a condition, or 0 if there is none. */
    private final int firstCondition;

    /** Each condition as it was last seen, 1 or 0. */
    private final double[] truths;

    private final double[] results;

    Triggers(EventKernels kernels, Tracker tracker, Agenda agenda) {
        this.tracker = tracker;
        this.agenda = agenda;
        context = tracker.context();
        front = tracker.front();
        events = context.model().events();
        conditions = new Formula(kernels.conditions(), context);
        priorities = new Formula(kernels.priorities(), context);
        timings = kernels.timings().stream()
                .map(tape -> new Formula(tape, context))
                .toList();
        values = kernels.values().stream()
                .map(tape -> new Formula(tape, context))
                .toList();
        zeno = new ZenoWatch(events.size());
        firstCondition = IntStream.range(0, events.size())
                .filter(event -> events.get(event).trigger() instanceof Trigger.When)
                .findFirst()
                .orElse(0);
        truths = new double[events.size()];
        results = new double[events.size()];
    }

    /**
     * Begins a run. A condition that holds already has not turned, unless its event says so. After a steady start it
     * has had that turn on the way to rest.
     */
    void start(double[] positions) {
        zeno.start(front.time());
        forgetTurns(positions);
        SteadyStart steady = context.model().steadyStart();
        boolean hasRested = steady != null && steady.appliesTo(context.values());
        for (int event = 0; event < events.size(); event++) {
            if (events.get(event).trigger() instanceof Trigger.At at) {
                plan(event, at);
            } else if (events.get(event).trigger() instanceof Trigger.When when && when.initially() && !hasRested) {
                truths[event] = 0;
            }
        }
    }

    /** Takes the conditions as they are now for what they have always been. */
    void forgetTurns(double[] positions) {
        evaluateConditions(positions);
        System.arraycopy(results, 0, truths, 0, truths.length);
    }

    private void plan(int event, Trigger.At at) {
        int line = events.get(event).line();
        Tracked[] timing = tracker.evaluate(timings.get(event), line);
        double last = at.until() == null ? Double.POSITIVE_INFINITY : timing[2].value();
        if (at.period() != null) {
            EventFailures.requireLength(context, line, "period", timing[1].value(), false);
            double passed = Math.floor((front.time() - timing[0].value()) / timing[1].value());
            boolean isPast = !Agenda.isDue(front.time(), timing[0].value() + passed * timing[1].value());
            repeat(event, timing[0], timing[1], Math.max(0, isPast ? passed + 1 : passed), last);
        } else if (Agenda.isDue(front.time(), timing[0].value())) {
            agenda.add(timing[0], event, line, () -> assign(event, evaluate(event)));
        }
    }

    /** Only the next repetition is on the agenda. Its instant is a multiple of the period, so that no rounding adds up. */
    private void repeat(int event, Tracked first, Tracked period, double count, double last) {
        Tracked instant = tracker.sum(first, tracker.times(count, period));
        if (Agenda.isDue(instant.value(), last)) {
            agenda.add(instant, event, events.get(event).line(), () -> {
                assign(event, evaluate(event));
                repeat(event, first, period, count + 1, last);
            });
        }
    }

    private void evaluateConditions(double[] positions) {
        double[] actual = context.positions();
        context.setPositions(positions);
        context.moveTo(front.time());
        conditions.evaluate(front.state(), results);
        context.setPositions(actual);
        // A condition that is undefined does not hold.
        Arrays.setAll(results, event -> results[event] == 1 ? 1 : 0);
    }

    /** Tells whether a condition would turn true with the switches in these positions. */
    boolean anyTurns(double[] positions) {
        evaluateConditions(positions);
        return IntStream.range(0, truths.length).anyMatch(event -> results[event] > truths[event]);
    }

    /** Looks at the conditions with the switches in these positions, and acts on those that have turned. */
    void look(double[] positions) {
        evaluateConditions(positions);
        for (int event = 0; event < truths.length; event++) {
            if (results[event] != truths[event] && events.get(event).trigger() instanceof Trigger.When when) {
                truths[event] = results[event];
                turn(event, when);
            }
        }
    }

    private void turn(int event, Trigger.When when) {
        int line = events.get(event).line();
        if (truths[event] == 0) {
            if (when.cancellable()) {
                agenda.cancel(rank -> rank == event);
            }
            return;
        }
        if (zeno.converges(event, front.time())) {
            throw EventFailures.endless(context, line, front.time());
        }
        Tracked wait = when.waiting() == null ? Tracked.constant(0) : tracker.evaluate(timings.get(event), line)[0];
        EventFailures.requireLength(context, line, "wait", wait.value(), true);
        Tracked[] early = when.earlyValues() ? evaluate(event) : null;
        agenda.add(
                tracker.sum(front.now(), wait),
                event,
                line,
                () -> assign(event, early == null ? evaluate(event) : early));
    }

    private Tracked[] evaluate(int event) {
        return tracker.evaluate(values.get(event), events.get(event).line());
    }

    private void assign(int event, Tracked[] newValues) {
        int[] targets = events.get(event).targets();
        for (int i = 0; i < targets.length; i++) {
            front.apply(new Assignment(targets[i], newValues[i], false));
        }
    }

    boolean hasPriority(int rank) {
        return rank < events.size()
                && events.get(rank).trigger() instanceof Trigger.When when
                && when.priority() != null;
    }

    /** Returns the present priority of an entry of the agenda. It is 0 for a dose, and where the model gives none. */
    double priority(int rank) {
        if (!hasPriority(rank)) {
            return leads(rank) ? Double.MAX_VALUE : 0;
        }
        context.moveTo(front.time());
        priorities.evaluate(front.state(), results);
        return results[rank];
    }

    /** Tells whether an entry is a timed event that is written before every {@code when}, and so precedes them all. */
    boolean leads(int rank) {
        return rank < firstCondition;
    }

    /** Returns how far the next step may go. */
    double limit() {
        return zeno.limit(front.time());
    }

    Runnable checkpoint() {
        double[] saved = truths.clone();
        Runnable savedZeno = zeno.checkpoint();
        return () -> {
            System.arraycopy(saved, 0, truths, 0, saved.length);
            savedZeno.run();
        };
    }
}
