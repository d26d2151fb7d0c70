package org.costate.ode.internal.integration;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.costate.core.ModelFailureException;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.SteadyStart;
import org.costate.core.internal.text.Numbers;
import org.costate.ode.internal.control.Method;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.DoseRecord;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.dynamics.Tracked;
import org.costate.ode.internal.rest.HeldModel;
import org.costate.ode.internal.rest.PeriodicState;
import org.costate.ode.internal.rest.RestFailures;
import org.costate.ode.internal.transition.AdjointSweep;
import org.costate.ode.internal.transition.Assignment;
import org.costate.ode.internal.transition.Front;
import org.costate.ode.internal.transition.Initialization;
import org.costate.ode.internal.transition.PartialReset;
import org.costate.ode.internal.transition.TangentSweep;
import org.costate.ode.internal.transition.Transition;

/** The transitions that give a run a new state: its initial one, and the steady state of a dose. */
final class Origins {
    private final Method method;
    private final Context context;
    private final int[] unknowns;
    private final long memoryBudget;
    private final Transition initial;
    private final boolean isNested;

    /** The steady state of the dose at each stop that has one. */
    private final Map<Integer, Transition> steadyStates = new HashMap<>();

    Origins(
            Method method,
            Context context,
            Formula initialValues,
            int[] unknowns,
            long memoryBudget,
            Beginning beginning) {
        this.method = method;
        this.context = context;
        this.unknowns = unknowns;
        this.memoryBudget = memoryBudget;
        isNested = beginning.isNested();
        Transition first = beginning.transition();
        SteadyStart steady = context.model().steadyStart();
        if (first != null) {
            initial = first;
        } else if (steady == null || !steady.appliesTo(context.values())) {
            initial = new Initialization(context, initialValues);
        } else {
            initial = steadyStart(method, context, unknowns, memoryBudget);
        }
    }

    static Transition steadyStart(Method method, Context context, int[] unknowns, long memoryBudget) {
        NestedRun.Plan plan = new NestedRun.Plan(0, List.of(), Double.POSITIVE_INFINITY, true);
        int line = Objects.requireNonNull(context.model().steadyStart()).line();
        return new Explained(
                new NestedRun(method, context, plan, unknowns, memoryBudget),
                context.model(),
                line,
                "the steady start",
                true);
    }

    private NestedRun nested(NestedRun.Plan plan) {
        return new NestedRun(method, context, plan, unknowns, memoryBudget);
    }

    Transition initial() {
        return initial;
    }

    /**
     * Brings the front to the state just before a dose that has been given for ever. As in NONMEM, what came before is
     * forgotten, but held values stay as they are.
     *
     * @param index the record's position among the doses of the run
     */
    void makeSteady(Front front, int index) {
        if (isNested) {
            return;
        }
        DoseRecord record = context.grid().protocol().doses().get(index);
        int stop = context.interval();
        context.moveToStop(0);
        front.apply(new PartialReset(initial, HeldModel.heldValues(context.model())));
        for (DoseRecord.Amount flow : record.steadyInterval() == 0 ? record.amounts() : List.<DoseRecord.Amount>of()) {
            int infusion = context.model().doses().get(flow.statement()).infusion();
            front.apply(new Assignment(infusion, Tracked.constant(flow.rate()), true));
        }
        front.apply(steadyStates.computeIfAbsent(index, key -> steadyState(record, stop)));
    }

    private Transition steadyState(DoseRecord record, int stop) {
        Transition search;
        if (record.steadyInterval() == 0) {
            search = nested(new NestedRun.Plan(stop, List.of(), Double.POSITIVE_INFINITY, false));
        } else {
            DoseRecord dose = new DoseRecord(0, false, record.steadyInterval(), record.amounts());
            NestedRun period = nested(new NestedRun.Plan(stop, List.of(dose), record.steadyInterval(), false));
            search = new PeriodicState(period, period.method(), unknowns);
        }
        int statement = record.amounts().isEmpty() ? 0 : record.amounts().get(0).statement();
        return new Explained(
                search,
                context.model(),
                context.model().doses().get(statement).line(),
                "the steady state of the dose at t = " + Numbers.brief(record.time()),
                false);
    }

    /**
     * Says in a transition's failures what it was for.
     *
     * @param forgets whether its result is the same from any state
     */
    private record Explained(Transition inner, ModelDefinition model, int line, String purpose, boolean forgets)
            implements Transition {
        private void explain(Runnable action) {
            try {
                action.run();
            } catch (ModelFailureException failure) {
                throw RestFailures.during(model, line, purpose, failure);
            }
        }

        @Override
        public void apply(double[] state) {
            if (forgets) {
                // A nested run that is asked the same again does not run again.
                Arrays.fill(state, 0);
            }
            explain(() -> inner.apply(state));
        }

        @Override
        public void tangent(TangentSweep sweep) {
            explain(() -> inner.tangent(sweep));
        }

        @Override
        public void adjoint(AdjointSweep sweep) {
            explain(() -> inner.adjoint(sweep));
        }

        @Override
        public long bytes() {
            return inner.bytes();
        }
    }
}
