package org.costate.ode.internal.events;

import java.util.List;
import org.costate.core.internal.model.Dose;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.DoseRecord;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.dynamics.Tracked;
import org.costate.ode.internal.transition.Assignment;
import org.costate.ode.internal.transition.Tracker;

/**
 * Puts doses on the agenda. A bolus adds to its state. An infusion adds its rate to a hidden held value that feeds the
 * state, and takes it away at its end, so a linear model stays linear.
 */
final class Dosing {
    private final Context context;
    private final Tracker tracker;
    private final Agenda agenda;
    private final List<Formula> options;

    /** Doses come after the events of their instant. */
    private final int rank;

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

    /** Plans the dose of a record, with its options as they are now. */
    void give(DoseRecord record) {
        Dose dose = context.model().doses().get(record.statement());
        Tracked[] values = tracker.evaluate(options.get(record.statement()), dose.line());
        EventFailures.requireLength(context, dose.line(), "lag", values[0].value(), true);
        Tracked start = tracker.sum(Tracked.constant(record.time()), values[0]);
        Tracked amount = tracker.times(record.amount(), values[1]);
        if (record.rate() == 0) {
            add(start, dose, dose.state(), amount);
        } else if (record.rate() == DoseRecord.MODELLED) {
            EventFailures.requireLength(context, dose.line(), "duration", values[2].value(), false);
            infuse(dose, start, values[2], tracker.quotient(amount, values[2]));
        } else {
            Tracked rate = Tracked.constant(record.rate());
            Tracked duration = tracker.quotient(amount, rate);
            EventFailures.requireLength(context, dose.line(), "duration", duration.value(), true);
            infuse(dose, start, duration, rate);
        }
    }

    private void infuse(Dose dose, Tracked start, Tracked duration, Tracked rate) {
        add(start, dose, dose.infusion(), rate);
        add(tracker.sum(start, duration), dose, dose.infusion(), tracker.times(-1, rate));
    }

    private void add(Tracked time, Dose dose, int target, Tracked value) {
        agenda.add(time, rank, dose.line(), () -> tracker.front().apply(new Assignment(target, value, true)));
    }
}
