package org.costate.solvers.internal.global;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.core.ModelFailureException;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.estimation.internal.objective.Names;
import org.costate.solvers.Fit;
import org.costate.solvers.Optimum;
import org.costate.solvers.internal.search.SolverRun;
import org.costate.solvers.internal.search.Words;

/** Local fits from many starts, grouped by the cost at which they end. */
public final class Starts {
    /** Costs this many variances apart are those of one optimum: the points differ by a tenth of a standard error. */
    public static final double SAME = 5e-3;

    /** The same for a descent that did not converge, which may have had about this much left to gain. */
    static final double ROUGHLY_SAME = 0.1;
    /** A rival whose cost is within this many variances would lie inside a 95% interval. */
    private static final double RIVAL = 1.92;

    private final Formulation problem;
    private final double target;
    private final List<List<Fit>> groups = new ArrayList<>();

    Starts(Formulation problem, Collection<Fit> fits, double target) {
        this.problem = problem;
        this.target = target;
        for (Fit fit :
                fits.stream().sorted(Comparator.comparingDouble(Fit::cost)).toList()) {
            if (groups.isEmpty() || !isSame(groups.get(groups.size() - 1).get(0), fit)) {
                groups.add(new ArrayList<>());
            }
            groups.get(groups.size() - 1).add(fit);
        }
    }

    /** Returns the method that the starts ran; empty if none finished. */
    public String method() {
        return groups.isEmpty() ? "" : best().method();
    }

    static ModelFailureException failedEverywhere(int count, ModelFailureException first) {
        return new ModelFailureException(
                "the model fails at all " + count + " points tried; at the first, " + first.getMessage());
    }

    /** Exact fits end at costs that are all rounding and far apart in ratio, so equal points count too. */
    private boolean isSame(Fit leader, Fit other) {
        return other.cost() - leader.cost()
                        <= (other.converged() ? SAME : ROUGHLY_SAME) * problem.variance(leader.cost())
                || differing(leader, other, 1e-6).isEmpty();
    }

    private List<String> differing(Fit one, Fit other, double share) {
        double[] left = one.problem().start();
        double[] right = other.problem().start();
        return IntStream.range(0, left.length)
                .filter(j -> Math.abs(left[j] - right[j]) > share * Math.max(Math.abs(left[j]), Math.abs(right[j])))
                .mapToObj(j -> problem.unknowns().get(j).name())
                .toList();
    }

    private Fit leader(List<Fit> group) {
        return group.stream()
                .filter(fit ->
                        fit.converged() && (fit.cost() <= target || group.get(0).cost() > target))
                .findFirst()
                .orElse(group.get(0));
    }

    public Fit best() {
        return leader(groups.get(0));
    }

    /** Tells whether a cost is lower than another, by more than two fits of one optimum differ. */
    static boolean isBelow(Formulation problem, double cost, double other) {
        return other - cost > SAME * problem.variance(other);
    }

    public int startsAtBest() {
        return groups.get(0).size();
    }

    public List<Optimum> optima() {
        return groups.stream()
                .map(group -> new Optimum(
                        leader(group).cost(),
                        group.size(),
                        leader(group).converged(),
                        leader(group).values()))
                .toList();
    }

    /** Warns of an optimum elsewhere that the data cannot tell from the best, which no standard error would show. */
    public void warnOfRivals(SolverRun run) {
        Fit best = best();
        double limit = best.cost() + RIVAL * problem.variance(best.cost());
        for (Fit rival : groups.stream().flatMap(List::stream).toList()) {
            List<String> apart = rival.cost() <= limit ? differing(best, rival, 0.01) : List.of();
            // What is undetermined anyway has its own warning, and its errors are NaN.
            apart = apart.stream()
                    .filter(name -> Math.abs(rival.problem().start()[problem.indexOf(name)]
                                    - best.estimate(name).value())
                            > 2 * best.estimate(name).standardError())
                    .toList();
            if (!apart.isEmpty()) {
                run.warn(
                        "several-optima",
                        "another optimum, with other values of " + Names.list(apart)
                                + ", fits about as well (cost " + Words.brief(rival.cost()) + " against "
                                + Words.brief(best.cost())
                                + "), and the intervals do not cover it; choose between them with bounds, or measure more");
                return;
            }
        }
    }
}
