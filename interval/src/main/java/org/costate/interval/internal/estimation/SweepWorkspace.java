package org.costate.interval.internal.estimation;

import java.util.List;
import java.util.function.BooleanSupplier;
import org.costate.core.internal.model.Equations;
import org.costate.interval.Interval;
import org.costate.interval.internal.flow.CooperativeFlow;
import org.costate.interval.internal.flow.Flow;
import org.costate.interval.internal.inclusion.Contractor;
import org.costate.interval.internal.inclusion.IntervalFormula;
import org.costate.interval.internal.taylor.Monomials;
import org.costate.tape.internal.graph.Tape;
import org.jspecify.annotations.Nullable;

/** The flows and contractors with which one thread follows boxes of parameters. */
final class SweepWorkspace {
    private static final int MOST_ROUNDS = 12;

    /** Smoothing ends with the first round that takes less than this share from the widths, on average. */
    private static final double WORTHWHILE = 0.01;

    final SweepPlan plan;
    final Flow first;
    final List<Contractor> observations;
    final List<Contractor> initialValues;

    /** For each event, those of its right sides. */
    final List<List<Contractor>> events;

    private final BooleanSupplier stop;
    private final @Nullable CooperativeFlow crude;
    private @Nullable Flow restarted;

    SweepWorkspace(SweepPlan plan, BooleanSupplier stop) {
        Equations equations = plan.experiment().model().equations();
        this.plan = plan;
        this.stop = stop;
        this.crude = CooperativeFlow.takes(plan.dynamics()) ? new CooperativeFlow(plan.dynamics()) : null;
        this.first = Flow.fromInitialValues(plan.dynamics(), variables -> Monomials.within(variables, 6, 84), stop);
        this.observations = contractors(equations.observed());
        this.initialValues = contractors(equations.initialValues());
        this.events = plan.experiment().model().events().stream()
                .map(event -> contractors(event.values()))
                .toList();
    }

    private List<Contractor> contractors(Tape tape) {
        return plan.experiment().readings().isEmpty()
                ? List.of()
                : IntervalFormula.allOf(tape).stream().map(Contractor::new).toList();
    }

    Flow restarted() {
        if (restarted == null) {
            restarted = Flow.fromBoxes(plan.dynamics(), variables -> Monomials.within(variables, 4, 56), stop);
        }
        return restarted;
    }

    /** Sweeps forward and, to smooth, backward and forward again for as long as that pays. */
    PartialTube follow(Interval[] parameters) {
        Sweep sweep = new Sweep(this, parameters);
        if (crude != null && CooperativeFlow.paysOn(parameters)) {
            sweep.outline(crude, stop);
        }
        sweep.forward();
        boolean narrowing = plan.smoothing() && !plan.experiment().readings().isEmpty();
        for (int round = 0; narrowing && round < MOST_ROUNDS && !stop.getAsBoolean(); round++) {
            double[] before = sweep.widths();
            sweep.backward();
            sweep.forward();
            narrowing = gain(before, sweep.widths()) > WORTHWHILE;
        }
        return sweep.partialTube(parameters);
    }

    /** Returns the mean share by which widths shrank. One that became finite, or empty, counts in full. */
    static double gain(double[] before, double[] after) {
        double sum = 0;
        for (int index = 0; index < before.length; index++) {
            if (before[index] > 0 && !(after[index] >= before[index])) {
                sum += Double.isNaN(after[index]) ? 1 : 1 - after[index] / before[index];
            }
        }
        return sum / before.length;
    }
}
