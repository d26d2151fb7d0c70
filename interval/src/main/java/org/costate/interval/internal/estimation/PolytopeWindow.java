package org.costate.interval.internal.estimation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.costate.interval.Interval;
import org.costate.interval.internal.arithmetic.Polytope;
import org.costate.interval.internal.flow.Domain;
import org.costate.interval.internal.flow.Flow;
import org.costate.interval.internal.taylor.TaylorModel;

/**
 * A run of instants over which one flow keeps the same variables. Each measurement cuts a slab from their domain, and
 * the polytope that remains bounds the states at every instant of the run, earlier ones included.
 */
final class PolytopeWindow {
    final Flow flow;
    private final Interval[] domain;
    private final Polytope polytope;
    private final List<Visit> visits = new ArrayList<>();

    private record Visit(Interval[] box, double[][] slopes, Interval[] intercepts) {}

    /** Begins with a flow that has just been started on these parameters. */
    PolytopeWindow(Flow flow, Interval[] parameters) {
        this.flow = flow;
        this.domain = parameters.clone();
        this.polytope = new Polytope(flow.variables());
    }

    /** Gives up the trajectories on which a quantity misses a target, and tells whether any may be left. */
    boolean cut(TaylorModel quantity, Interval target) {
        Domain.cut(polytope, quantity, target);
        return quantity.range().intersects(target)
                && !polytope.range(quantity.slopes()).isEmpty();
    }

    Interval bound(TaylorModel quantity) {
        return polytope.isCut() ? polytope.range(quantity.slopes()).add(quantity.intercept()) : Interval.ENTIRE;
    }

    /** Notes a box of states that {@link #narrowVisited} is to narrow in place. */
    void remember(Interval[] box, List<TaylorModel> states) {
        visits.add(new Visit(
                box,
                states.stream().map(TaylorModel::slopes).toArray(double[][]::new),
                states.stream().map(TaylorModel::intercept).toArray(Interval[]::new)));
    }

    /** Narrows the remembered boxes and the parameters by all cuts, and tells whether anything is left. */
    boolean narrowVisited(Interval[] parameters) {
        if (!polytope.isCut()) {
            return true;
        }
        int[] varying = flow.varying();
        for (int variable = 0; variable < varying.length; variable++) {
            Interval values = polytope.range(polytope.axis(variable));
            int slot = varying[variable];
            parameters[slot] = parameters[slot].intersect(flow.fromVariable(slot, domain[slot], values));
        }
        boolean left = Arrays.stream(parameters).noneMatch(Interval::isEmpty);
        for (Visit visit : visits) {
            Arrays.setAll(
                    visit.box,
                    state -> visit.box[state].intersect(
                            polytope.range(visit.slopes[state]).add(visit.intercepts[state])));
            left &= Arrays.stream(visit.box).noneMatch(Interval::isEmpty);
        }
        return left;
    }
}
