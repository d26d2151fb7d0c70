package org.costate.solvers.internal.local;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.core.ModelFailureException;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.solvers.internal.linear.LocalModel;
import org.costate.solvers.internal.search.Coordinates;
import org.costate.solvers.internal.search.ScaledObjective;

/**
 * Finishes a descent that has stalled on a kink, as where a switch of the model passes a measurement. There no single
 * gradient vanishes, but at a minimum some mixture of those from the kink's sides does.
 *
 * <p>This is a bundle method (Lemaréchal, Mifflin) in the metric H = JᵀJ. Each point that was tried gives a quadratic piece of
 * the cost, and each step goes to the minimum of the highest of those pieces.
 */
final class BundleDescent {
    /** {@code KinkedCostTest} needs fewer than half as many. Where the cost jumps, no number would do. */
    private static final int MOST_TRIALS = 60;

    /** A piece counts as lying lower by this share of its squared distance, so that only near ones can prove a minimum. */
    private static final double LOCALITY = 0.05;

    /** The share of the predicted fall for which the centre moves. */
    private static final double SERIOUS = 0.1;

    private static final int SWEEPS_OF_MIXING = 300;

    private final ScaledObjective objective;
    private final LocalModel model;
    private final double[] centre;
    private final List<Cut> cuts = new ArrayList<>();
    private double cost;
    private double offset = Double.POSITIVE_INFINITY;

    /**
     * One piece, seen from the centre.
     *
     * @param away the centre minus the point that was tried
     * @param bend H times that
     */
    private record Cut(double cost, double[] gradient, double[] away, double[] bend) {
        double[] slope() {
            double[] slope = gradient.clone();
            Vectors.addScaled(slope, 1, bend);
            return slope;
        }

        /** Returns how far below the cost at the centre this piece lies there. */
        double gap(double centreCost) {
            double square = Vectors.dot(away, bend);
            return Math.max(Math.abs(centreCost - cost - Vectors.dot(gradient, away) - square / 2), LOCALITY * square);
        }
    }

    /** Begins at the position where the model is linearized. */
    BundleDescent(ScaledObjective objective, LocalModel model, double cost) {
        this.objective = objective;
        this.model = model;
        this.cost = cost;
        centre = model.position().clone();
        cuts.add(new Cut(cost, model.gradient().clone(), new double[centre.length], new double[centre.length]));
    }

    double[] position() {
        return centre;
    }

    double cost() {
        return cost;
    }

    /** Returns the distance to the minimum of the pieces, in the unit of ρ. */
    double offset() {
        return offset;
    }

    /** Descends, and tells whether the offset fell to a goal. */
    boolean reaches(double goal) {
        double[] slope = new double[centre.length];
        double[] step = new double[centre.length];
        for (int trial = 0; trial < MOST_TRIALS; trial++) {
            double fall = mix(slope, step);
            offset = Math.sqrt(2 * fall);
            if (offset <= goal || !tryStep(slope, step, fall)) {
                break;
            }
        }
        return offset <= goal;
    }

    /** Writes the mixture of the pieces' slopes that promises the least fall, and the step against it. Returns that fall. */
    private double mix(double[] slope, double[] step) {
        double[][] slopes = cuts.stream().map(Cut::slope).toArray(double[][]::new);
        double[] gaps = cuts.stream().mapToDouble(cut -> cut.gap(cost)).toArray();
        double[][] products = new double[gaps.length][gaps.length];
        for (int i = 0; i < gaps.length; i++) {
            model.solveNormal(slopes[i], step);
            for (int k = 0; k < gaps.length; k++) {
                products[i][k] = Vectors.dot(slopes[k], step);
            }
        }
        double[] weights = weights(products, gaps);
        Arrays.fill(slope, 0);
        for (int i = 0; i < gaps.length; i++) {
            Vectors.addScaled(slope, weights[i], slopes[i]);
        }
        model.solveNormal(slope, step);
        Vectors.scale(step, -1);
        return Vectors.dot(weights, gaps) - Vectors.dot(slope, step) / 2;
    }

    /** Minimizes ½ wᵀ P w + wᵀ gaps over weights that sum to 1, by moving weight between two at a time. */
    private static double[] weights(double[][] products, double[] gaps) {
        double[] weights = new double[gaps.length];
        weights[gaps.length - 1] = 1;
        double[] slopes = gaps.clone();
        Vectors.addScaled(slopes, 1, products[gaps.length - 1]);
        for (int sweep = 0; sweep < SWEEPS_OF_MIXING * gaps.length; sweep++) {
            int from = -1;
            int to = 0;
            for (int i = 0; i < gaps.length; i++) {
                from = weights[i] > 0 && (from < 0 || slopes[i] > slopes[from]) ? i : from;
                to = slopes[i] < slopes[to] ? i : to;
            }
            if (!(slopes[from] > slopes[to])) {
                break;
            }
            double curvature = products[from][from] + products[to][to] - 2 * products[from][to];
            double moved =
                    Math.min(weights[from], (slopes[from] - slopes[to]) / Math.max(curvature, Double.MIN_NORMAL));
            weights[from] -= moved;
            weights[to] += moved;
            Vectors.addScaled(slopes, moved, products[to]);
            Vectors.addScaled(slopes, -moved, products[from]);
        }
        return weights;
    }

    /** Adds the piece at the end of a step, and moves there if the cost falls. Tells whether that point could be had. */
    private boolean tryStep(double[] slope, double[] step, double fall) {
        double[] trial = centre.clone();
        Vectors.addScaled(trial, 1, step);
        Coordinates space = objective.coordinates();
        if (!IntStream.range(0, trial.length).allMatch(j -> space.clamp(j, trial[j]) == trial[j])) {
            return false;
        }
        Cut cut;
        try {
            cut = new Cut(objective.evaluate(trial), new double[trial.length], step.clone(), slope.clone());
            objective.multiplyTransposed(objective.residuals(), cut.gradient());
        } catch (ModelFailureException rejected) {
            return false;
        }
        Vectors.scale(cut.away(), -1);
        cuts.add(cut);
        if (cost - cut.cost() >= SERIOUS * fall) {
            for (Cut each : cuts) {
                Vectors.addScaled(each.away(), 1, step);
                Vectors.addScaled(each.bend(), -1, slope);
            }
            Vectors.copy(trial, centre);
            cost = cut.cost();
        }
        return true;
    }
}
