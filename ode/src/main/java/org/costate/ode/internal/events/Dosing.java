package org.costate.ode.internal.events;

import java.util.List;
import org.costate.core.internal.model.Dose;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.DoseRecord;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.dynamics.Tracked;
import org.costate.ode.internal.transition.Assignment;
import org.costate.ode.internal.transition.Front;
import org.costate.ode.internal.transition.Tracker;

/**
 * Puts doses on the agenda. A bolus adds to its state. An infusion adds its rate to a hidden held value that feeds the
 * state, and takes it away at its end, so a linear model stays linear.
 */
final class Dosing {
    /** How many earlier doses of a steady state may still be waiting or running. */
    private static final int MOST_PENDING = 10_000;

    /** Overlapping infusions may leave this share of a rate behind, which would flow for ever. */
    private static final double ROUNDING = 1e-13;

    private final Context context;
    private final Tracker tracker;
    private final Agenda agenda;
    private final List<Formula> options;

    /** Doses come after the events of their instant. */
    private final int rank;

    /** Something that is added to a state, some time after the instant of its dose. */
    private record Addition(Tracked delay, int target, Tracked value) {}

    Dosing(EventKernels kernels, Tracker tracker, Agenda agenda) {
        this.tracker = tracker;
        this.agenda = agenda;
        context = tracker.context();
        options =
                kernels.doses().stream().map(tape -> new Formula(tape, context)).toList();
        rank = context.model().events().size();
    }

    /** Forgets the doses that wait for their lag, and the ends of infusions. */
    void cancelAll() {
        agenda.cancel(other -> other == rank);
    }

    /** Plans the doses of a record, with their options as they are now. */
    void give(DoseRecord record) {
        if (record.isSteady()) {
            context.model()
                    .doses()
                    .forEach(
                            dose -> tracker.front().apply(new Assignment(dose.infusion(), Tracked.constant(0), false)));
        }
        for (DoseRecord.Amount amount :
                record.steadyInterval() == 0 ? List.<DoseRecord.Amount>of() : record.amounts()) {
            Dose dose = context.model().doses().get(amount.statement());
            List<Addition> additions = additions(dose, amount);
            if (record.isSteady()) {
                resume(record, dose, additions);
            }
            additions.forEach(addition -> plan(record, dose, addition));
        }
    }

    /** Returns a bolus, or the start and the end of an infusion. */
    private List<Addition> additions(Dose dose, DoseRecord.Amount given) {
        Tracked[] values = tracker.evaluate(options.get(given.statement()), dose.line());
        Tracked lag = values[0];
        EventFailures.requireLength(context, dose.line(), "lag", lag.value(), true);
        Tracked amount = tracker.times(given.amount(), values[1]);
        if (given.rate() == 0) {
            return List.of(new Addition(lag, dose.state(), amount));
        }
        boolean isModelled = given.rate() == DoseRecord.MODELLED;
        Tracked duration = isModelled ? values[2] : tracker.quotient(amount, Tracked.constant(given.rate()));
        EventFailures.requireLength(context, dose.line(), "duration", duration.value(), !isModelled);
        Tracked rate = isModelled ? tracker.quotient(amount, duration) : Tracked.constant(given.rate());
        return List.of(
                new Addition(lag, dose.infusion(), rate),
                new Addition(tracker.sum(lag, duration), dose.infusion(), tracker.times(-1, rate)));
    }

    /**
     * Takes up what the earlier doses of a steady state have left pending. The state holds all that was due by the end of
     * the last interval, so the test here is the very one that the agenda made there.
     */
    private void resume(DoseRecord record, Dose dose, List<Addition> additions) {
        double interval = record.steadyInterval();
        double last = additions.get(additions.size() - 1).delay().value();
        if (last > MOST_PENDING * interval) {
            throw EventFailures.at(
                    context,
                    dose.line(),
                    record.time(),
                    "has more than " + MOST_PENDING + " doses under way at once",
                    "start from other values, or narrow the bounds");
        }
        for (int age = 1; !Agenda.isDue(last - (age - 1) * interval, interval); age++) {
            for (Addition addition : additions) {
                if (Agenda.isDue(addition.delay().value() - (age - 1) * interval, interval)) {
                    tracker.front().apply(new Assignment(addition.target(), addition.value(), true));
                } else {
                    Tracked delay = tracker.sum(addition.delay(), Tracked.constant(-age * interval));
                    plan(record, dose, new Addition(delay, addition.target(), addition.value()));
                }
            }
        }
    }

    private void plan(DoseRecord record, Dose dose, Addition addition) {
        agenda.add(
                tracker.sum(Tracked.constant(record.time()), addition.delay()),
                rank,
                dose.line(),
                () -> add(dose, addition));
    }

    private void add(Dose dose, Addition addition) {
        Front front = tracker.front();
        front.apply(new Assignment(addition.target(), addition.value(), true));
        double left = Math.abs(front.state()[addition.target()]);
        if (addition.target() == dose.infusion()
                && left > 0
                && left < ROUNDING * Math.abs(addition.value().value())) {
            front.apply(new Assignment(dose.infusion(), Tracked.constant(0), false));
        }
    }
}
