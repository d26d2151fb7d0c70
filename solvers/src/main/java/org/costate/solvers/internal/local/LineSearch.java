package org.costate.solvers.internal.local;

import org.costate.core.ModelFailureException;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.solvers.Status;
import org.costate.solvers.internal.linear.LocalModel;
import org.costate.solvers.internal.linear.Optimality;
import org.costate.solvers.internal.linear.Preconditioner;
import org.costate.solvers.internal.search.Coordinates;
import org.costate.solvers.internal.search.ScaledObjective;
import org.costate.solvers.internal.search.SearchResult;

/**
 * Descent along directions built from adjoint gradients, projected on the bounds. Steepest descent and BFGS differ only
 * in their {@link DirectionRule}.
 */
public final class LineSearch implements LocalSearch {

    /** The limit that the manual states. Steepest descent needs half of it on the building in {@code MethodTable}. */
    private static final int USUAL_LIMIT = 20_000;

    /** Each trial about halves the step, so the last is below the rounding of any position. */
    private static final int MOST_TRIALS = 60;

    /** Armijo's constant, at the value usual since Nocedal and Wright. */
    private static final double SUFFICIENT = 1e-4;

    /** A rule for directions, in the metric of a preconditioner that is restricted to the unknowns free to move. */
    public interface DirectionRule {
        /** Forgets earlier steps. */
        void reset();

        /** Writes the whole step to try first. The position last evaluated is the current one. */
        void propose(Preconditioner metric, double[] gradient, boolean[] held, double[] step);

        /** Learns from a step, and the change of the gradient along it. */
        void learn(double[] step, double[] change);
    }

    private final ScaledObjective objective;
    private final DirectionRule directions;
    private final Preconditioner metric;
    private final LocalModel judge;
    private final double[] position;
    private final double[] gradient;
    private final double[] trial;
    private final double[] trialGradient;
    private final double[] step;
    private final boolean[] held;
    private double cost;
    private double costNoise;

    public LineSearch(ScaledObjective objective, DirectionRule directions) {
        this.objective = objective;
        this.directions = directions;
        metric = new Preconditioner(objective);
        judge = LocalModel.of(objective);
        position = new double[objective.size()];
        gradient = new double[objective.size()];
        trial = new double[objective.size()];
        trialGradient = new double[objective.size()];
        step = new double[objective.size()];
        held = new boolean[objective.size()];
    }

    @Override
    public SearchResult descend(double[] start) {
        begin(start);
        // The test of optimality costs many gradients, so it waits until the steps promise little.
        double testBelow = 1e-10;
        int failures = 0;
        for (int iteration = 0; !objective.run().isAtLimit(USUAL_LIMIT); iteration++) {
            if (iteration < 4 || Integer.bitCount(iteration) == 1 || iteration % 64 == 0 || failures > 0) {
                rescale();
            }
            double promise = propose();
            double variance = Vectors.dot(objective.residuals(), objective.residuals()) / objective.rows();
            // The test costs a black box no run, and its noise would keep the steps from ever promising little.
            Optimality noisy = objective.isNoisyBox() ? test() : null;
            if (noisy != null && noisy.isWithin(Optimality.NOISY_DISTANCE)) {
                return objective.outcome(
                        Status.CONVERGED, noisy.describePass(Optimality.NOISY_DISTANCE), position, cost);
            }
            if (promise <= testBelow * variance) {
                Optimality optimality = test();
                if (optimality.isPrecise(0)) {
                    return Verdicts.judge(objective, optimality, Status.CONVERGED, position, cost);
                }
                testBelow = Math.min(testBelow, promise / variance) / 30;
            }
            if (promise > 0 && advance(promise)) {
                failures = 0;
                objective.arrive(position, cost);
            } else if (++failures == 2) {
                return Verdicts.judge(objective, test(), Status.STALLED, position, cost);
            } else {
                directions.reset();
            }
        }
        return Verdicts.judge(objective, test(), Status.ITERATION_LIMIT, position, cost);
    }

    private void begin(double[] start) {
        objective.trail().clear();
        Vectors.copy(start, position);
        cost = objective.evaluate(position);
        objective.begin(position, cost);
        objective.multiplyTransposed(objective.residuals(), gradient);
        directions.reset();
    }

    private void rescale() {
        objective.visit(position);
        metric.update(position);
        double residualNorm = objective.misfit();
        double accuracy = Math.max(objective.unscaled().accuracy(), 1e-15);
        costNoise = 4 * residualNorm * accuracy * (objective.unscaled().signal() + residualNorm);
    }

    private Optimality test() {
        judge.linearize(position);
        return new Optimality(objective, judge, position);
    }

    /** Computes the step, and returns the fall that the gradient promises along it. */
    private double propose() {
        Coordinates space = objective.coordinates();
        for (int j = 0; j < held.length; j++) {
            held[j] = space.isBlocked(j, position[j], -gradient[j]);
        }
        metric.restrict(held);
        directions.propose(metric, gradient, held, step);
        double longest = 1;
        for (int j = 0; j < held.length; j++) {
            step[j] = space.isBlocked(j, position[j], step[j]) ? 0 : step[j];
            longest = Math.max(longest, space.isLogarithmic(j) ? Math.abs(step[j]) / 2 : 0);
        }
        // A linear model says little about what a change by several decades would do.
        Vectors.scale(step, 1 / longest);
        return -Vectors.dot(gradient, step);
    }

    /** Shortens the step until it is accepted, and tells whether it was. */
    private boolean advance(double promise) {
        double firstBound = objective.coordinates().firstBound(position, step);
        double length = 1;
        for (int attempt = 0; attempt < MOST_TRIALS; attempt++) {
            if (!objective.coordinates().move(position, length, step, trial)) {
                return false;
            }
            double trialCost = objective.tryEvaluate(trial);
            if (accepts(trialCost)) {
                moveToTrial(trialCost);
                return true;
            }
            double parabola = promise * length / (2 * (trialCost - cost + promise * length));
            double shorter = length * (parabola > 0 ? Vectors.clamp(parabola, 0.1, 0.5) : 0.25);
            // Stopping exactly on the bound keeps an unknown from creeping up to it for ever.
            length = shorter < firstBound && firstBound < length ? firstBound : shorter;
        }
        return false;
    }

    /** Armijo's test; where noise hides the fall of the cost, the slopes at both ends estimate it instead. */
    private boolean accepts(double trialCost) {
        double slope = slopeTowardsTrial(gradient);
        boolean falls = trialCost < cost && trialCost <= cost + SUFFICIENT * slope;
        boolean hidden = -slope <= costNoise && trialCost <= cost + costNoise;
        if (!(slope < 0) || !(falls || hidden)) {
            return false;
        }
        try {
            objective.multiplyTransposed(objective.residuals(), trialGradient);
        } catch (ModelFailureException rejected) {
            return false;
        }
        return !hidden || slopeTowardsTrial(trialGradient) <= -0.9 * slope;
    }

    private double slopeTowardsTrial(double[] of) {
        double sum = 0;
        for (int j = 0; j < trial.length; j++) {
            sum += of[j] * (trial[j] - position[j]);
        }
        return sum;
    }

    private void moveToTrial(double trialCost) {
        for (int j = 0; j < trial.length; j++) {
            step[j] = trial[j] - position[j];
            gradient[j] = trialGradient[j] - gradient[j];
        }
        directions.learn(step, gradient);
        Vectors.copy(trial, position);
        Vectors.copy(trialGradient, gradient);
        cost = trialCost;
    }

    @Override
    public double[] end() {
        return position;
    }

    @Override
    public LocalModel modelAtEnd() {
        return judge;
    }
}
