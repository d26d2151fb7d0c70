package org.costate.solvers.internal.blackbox;

import java.util.function.Predicate;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.solvers.internal.blackbox.OutputSlopes.Grade;
import org.costate.solvers.internal.linear.DenseModel;
import org.costate.solvers.internal.search.ScaledObjective;

/**
 * Finds a step that lowers a noisy cost, within a trust region. A trial costs one run and new derivatives cost many, so
 * it works hard to save a long step. The constants were set on the NIST problems of {@code bench/calibration}.
 */
final class StepSearch {
    /** In lengths of ρ. A bold first step that goes astray is dear to mend. */
    private static final double FIRST_RADIUS = 0.5;

    /** The least share of the predicted fall for which a step is taken, as in MINPACK. */
    private static final double LEAST_RATIO = 1e-4;

    /** In variances: the fall over a third of a standard error. */
    private static final double SLIGHT = 0.05;

    private static final int MOST_BENDS = 4;

    private final ScaledObjective objective;
    private final DenseModel model;
    private double radius;

    /** Grows the radius gently for a while after it was found too long, or every other step would fail. */
    private double growth = 4;

    /**
     * A position that was run.
     *
     * @param ratio the fall of the cost over the predicted one
     * @param blind whether the predicted fall is too small for the noisy cost to show
     */
    record Trial(double[] position, double cost, double ratio, boolean blind) {}

    /** Begins at the position last evaluated. */
    StepSearch(ScaledObjective objective, DenseModel model) {
        this.objective = objective;
        this.model = model;
        radius = FIRST_RADIUS * objective.misfit();
    }

    /**
     * Tries ever shorter steps from where the model is linearized, and tells whether one was taken. Updated derivatives
     * get one try, since they may be to blame. A search that fails leaves the radius as it was, for better derivatives.
     *
     * @param noise the change of the cost that says nothing
     * @param take takes a trial that is lower, or refuses it
     */
    boolean advance(double cost, double noise, Grade grade, Predicate<Trial> take) {
        double[] from = model.position().clone();
        double[] step = new double[from.length];
        double whole = model.offset() * model.offset() / 2;
        double slight = SLIGHT * objective.problem().variance(cost);
        int blindRetries = grade == Grade.CENTRAL ? 2 : 0;
        for (double limit = radius; ; ) {
            double predicted = model.step(limit, step);
            double length = model.length(step);
            // A step that the cost cannot judge is taken on trust only if it goes much of the way.
            boolean pointless = predicted <= noise
                    && (grade == Grade.SECANT || predicted < 0.2 * whole || (limit < radius && blindRetries-- == 0));
            // Where a short step fails near the optimum, the forward differences are to blame and not its length.
            pointless |= grade == Grade.FORWARD && limit < radius && predicted < slight;
            if (!(predicted > 0)
                    || pointless
                    || !objective.coordinates().move(from, 1, step, new double[from.length])) {
                return false;
            }
            Trial trial = run(from, step, cost, predicted, noise);
            boolean lower = trial.ratio() > LEAST_RATIO;
            if (lower && take.test(trial)) {
                resize(limit, length, trial.ratio(), grade);
                return true;
            }
            if (grade == Grade.SECANT) {
                return false;
            }
            growth = 1.2;
            limit = Math.min(limit, length) * (lower || trial.ratio() < -3 ? 0.25 : 0.5);
        }
    }

    private void resize(double limit, double length, double ratio, Grade grade) {
        growth = Math.min(4, 1.2 * growth);
        if (ratio > 0.75) {
            radius = Math.max(limit, Math.min(growth, Math.abs(ratio - 1) < 0.05 ? 4 : 2) * length);
        } else {
            radius = ratio < 0.25 && grade != Grade.SECANT ? length / 2 : limit;
        }
    }

    /** Runs a step. If it has climbed the side of a curved valley, it is bent back to the floor, a run at a time. */
    private Trial run(double[] from, double[] step, double cost, double predicted, double noise) {
        double[] best = moved(from, step);
        double lowest = objective.tryEvaluate(best);
        double[] bent = new double[step.length];
        double fall = cost - lowest + noise;
        double gain = fall > 0.75 * predicted || lowest == Double.POSITIVE_INFINITY ? 0 : model.bend(step, bent);
        // The gain is a small difference of large numbers, so it is given the benefit of the doubt.
        boolean promising = gain > 0.1 * predicted && fall + 1.5 * gain > 0.25 * predicted;
        for (int bends = 0; promising && bends < MOST_BENDS; bends++) {
            double[] position = moved(from, bent);
            double curved = objective.tryEvaluate(position);
            if (!(curved < lowest)) {
                break;
            }
            best = position;
            lowest = curved;
            promising = cost - lowest + noise <= 0.5 * predicted;
            bent = bendAgain(step, bent);
        }
        boolean blind = predicted <= noise;
        return new Trial(best, lowest, blind && lowest <= cost + noise ? 0.5 : (cost - lowest) / predicted, blind);
    }

    /** Returns the straight step, corrected for the curvature that the residuals at the end of a bent one show. */
    private double[] bendAgain(double[] step, double[] bent) {
        double[] next = new double[step.length];
        model.bend(bent, next);
        Vectors.addScaled(next, -1, bent);
        Vectors.addScaled(next, 1, step);
        return next;
    }

    private double[] moved(double[] from, double[] step) {
        double[] position = new double[from.length];
        objective.coordinates().move(from, 1, step, position);
        return position;
    }
}
