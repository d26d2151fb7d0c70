package org.costate.solvers.internal.local;

import org.costate.estimation.internal.objective.Objective;
import org.costate.solvers.Status;
import org.costate.solvers.internal.linear.LocalModel;
import org.costate.solvers.internal.linear.Optimality;
import org.costate.solvers.internal.search.ScaledObjective;
import org.costate.solvers.internal.search.SearchResult;
import org.costate.solvers.internal.search.Words;

/**
 * Descends on a cost with the kinks of Laplace's distribution, on which its minimum lies as a rule. Any smooth method runs
 * several times on the cost with its kinks rounded, each time more narrowly, until duality shows the true cost to be least.
 */
public final class RoundedDescent implements LocalSearch {
    /** The widths, in scales of the noise. {@code LaplaceTest} holds them against the exact minima of linear problems. */
    private static final double FIRST_WIDTH = 1;

    private static final double LEAST_WIDTH = 1e-5;
    private static final double NARROWING = 0.2;
    private static final int MOST_ROUNDS = 30;

    /** What a point could gain that is as far from a smooth minimum as the test of optimality allows. */
    private static final double GAP = Optimality.ACCEPTABLE_DISTANCE * Optimality.ACCEPTABLE_DISTANCE / 2;

    /** The most that is left to gain for want of digits. */
    private static final double MOST_LEFT = 1e-4;

    private final ScaledObjective objective;
    private final LocalSearch smooth;

    public RoundedDescent(ScaledObjective objective, LocalSearch smooth) {
        this.objective = objective;
        this.smooth = smooth;
    }

    @Override
    public SearchResult descend(double[] start) {
        objective.run().noteRoughCosts();
        SearchResult end;
        try {
            end = narrow(start);
        } finally {
            objective.unscaled().kinks().forEach(kinks -> kinks.reset(0));
        }
        return new SearchResult(end.status(), end.message(), end.point(), objective.evaluate(end()));
    }

    private SearchResult narrow(double[] start) {
        Objective cost = objective.unscaled();
        cost.kinks().forEach(kinks -> kinks.reset(FIRST_WIDTH));
        SearchResult end = smooth.descend(start);
        for (int round = 1; end.status() == Status.CONVERGED || end.status() == Status.STALLED; round++) {
            objective.evaluate(end());
            double width = Math.max(LEAST_WIDTH, FIRST_WIDTH * Math.pow(NARROWING, round));
            double gap = cost.kinks().stream()
                    .mapToDouble(kinks -> kinks.update(width))
                    .sum();
            // No residual comes closer to 0 than the error of computing it, or than the last digit that a descent
            // settles.
            double limit = GAP
                    + cost.accuracy() * cost.residualSignal()
                    + (width == LEAST_WIDTH
                            ? Math.min(MOST_LEFT, Optimality.PRECISE_CHANGE * cost.residualSignal())
                            : 0);
            if (gap <= limit) {
                return end.withMessage(end.message() + "; the kinks of the Laplace terms hide a gain of at most "
                        + Words.brief(gap) + " (limit " + Words.brief(limit) + ")");
            }
            if (round == MOST_ROUNDS) {
                return end.stalled("the kinks of the Laplace terms may still hide a gain of " + Words.brief(gap)
                        + "; try other starts, or `student`, which is smooth");
            }
            end = smooth.descend(end().clone());
        }
        return end;
    }

    @Override
    public double[] end() {
        return smooth.end();
    }

    @Override
    public LocalModel modelAtEnd() {
        return smooth.modelAtEnd();
    }
}
