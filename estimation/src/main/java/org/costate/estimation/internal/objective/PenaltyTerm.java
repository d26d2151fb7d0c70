package org.costate.estimation.internal.objective;

import java.util.ArrayList;
import java.util.List;
import org.costate.core.internal.model.UnknownFunction;

/**
 * One penalty on one unknown function.
 *
 * @param order which derivative is squared
 * @param weight 0 for an automatic one that has not been chosen yet
 */
public record PenaltyTerm(ResidualSource.KnotGrid grid, int order, double weight, Origin origin) {
    /** Where a weight comes from. */
    public enum Origin {
        GIVEN,
        UNDECIDED,
        CHOSEN
    }

    static List<PenaltyTerm> of(ResidualSource source) {
        List<PenaltyTerm> terms = new ArrayList<>();
        for (ResidualSource.KnotGrid grid : source.functions()) {
            for (UnknownFunction.Penalty penalty : grid.declaration().penalties()) {
                Origin origin = penalty.weight().isPresent() ? Origin.GIVEN : Origin.UNDECIDED;
                terms.add(
                        new PenaltyTerm(grid, penalty.order(), penalty.weight().orElse(0), origin));
            }
        }
        return List.copyOf(terms);
    }

    /** Returns {@code l2}, {@code h1} or {@code h2}. */
    public String norm() {
        return order == 0 ? "l2" : "h" + order;
    }

    public PenaltyTerm chosen(double newWeight) {
        return new PenaltyTerm(grid, order, newWeight, Origin.CHOSEN);
    }
}
