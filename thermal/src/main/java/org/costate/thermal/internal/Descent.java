package org.costate.thermal.internal;

import java.util.Map;
import java.util.function.Consumer;
import org.costate.core.ModelFailureException;
import org.costate.core.Problem;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.solvers.Control;
import org.costate.solvers.Fit;
import org.costate.solvers.LevenbergMarquardt;
import org.costate.solvers.Progress;
import org.jspecify.annotations.Nullable;

/** One way down from a start, in the search for a network's best basin. {@code ThermalProblemTest} holds the constants. */
record Descent(Map<String, Double> start, Fit fit) {
    private static final int ITERATIONS = 100;

    /** A gain in the logarithm of the likelihood that tells no two basins apart. The last digits take most of a descent. */
    static final double NEGLIGIBLE = 0.05;

    /**
     * Descends, or returns null if the model fails at this start.
     *
     * @param leastGain it ends once two iterations together gain less in the logarithm of the likelihood; 0 for never
     */
    static @Nullable Descent of(Problem problem, Map<String, Double> start, Deadline deadline, double leastGain) {
        Control control = deadline.remaining();
        Pace pace = new Pace(problem, leastGain);
        Control quiet = control.withThreads(1)
                .withIterationLimit(ITERATIONS)
                .withListener(pace)
                .withCancellation(() -> pace.hasSlowed || control.isCancelled());
        Formulation moved = Formulation.behind(problem.withStarts(start));
        // A thermostat gives the cost many shallow minima, which only a confirmed descent gets past.
        Problem marked = moved.source().isPiecewise() ? moved : moved.asCandidate();
        try {
            return new Descent(start, new LevenbergMarquardt().solve(marked, quiet));
        } catch (ModelFailureException failsAtThisStart) {
            return null;
        }
    }

    /** Returns the change of a cost that changes the logarithm of the likelihood by 1. */
    private static double unit(Problem problem, double cost) {
        return Formulation.behind(problem).isLikelihood() ? 1 : 2 * cost / problem.points();
    }

    private static final class Pace implements Consumer<Progress> {
        private final Problem problem;
        private final double leastGain;
        private double before = Double.POSITIVE_INFINITY;
        private double last = Double.POSITIVE_INFINITY;
        private volatile boolean hasSlowed;

        Pace(Problem problem, double leastGain) {
            this.problem = problem;
            this.leastGain = leastGain;
        }

        @Override
        public void accept(Progress progress) {
            hasSlowed = before - progress.cost() < leastGain * unit(problem, progress.cost());
            before = last;
            last = progress.cost();
        }
    }

    double cost() {
        return fit.cost();
    }

    /** Tells whether another fit has the same cost: a likelihood but for a negligible gain, and else to 1e-4 in its logarithm. */
    boolean agreesWith(Fit other) {
        boolean likelihood = Formulation.behind(fit.problem()).isLikelihood();
        return Math.abs(other.cost() - cost()) <= (likelihood ? NEGLIGIBLE : 1e-4) * unit(fit.problem(), cost());
    }
}
