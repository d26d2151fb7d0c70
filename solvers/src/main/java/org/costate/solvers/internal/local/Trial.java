package org.costate.solvers.internal.local;

import org.costate.estimation.internal.objective.InnerProblem;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.solvers.internal.linear.LocalModel;
import org.costate.solvers.internal.search.ScaledObjective;

/** A step that a {@link StepRule} proposes, and the position that it leads to. */
final class Trial {
    /** The least share of the predicted fall for which a step is taken, as in MINPACK. */
    static final double LEAST_RATIO = 1e-4;

    private final ScaledObjective objective;
    private final LocalModel model;
    private final StepRule rule;
    private final double[] step;
    private final double[] end;
    private final double[] bent;
    private double predicted;

    Trial(ScaledObjective objective, LocalModel model, StepRule rule) {
        this.objective = objective;
        this.model = model;
        this.rule = rule;
        step = new double[objective.size()];
        end = new double[objective.size()];
        bent = new double[objective.size()];
    }

    /** Asks the rule for a step, and tells whether it leads anywhere and promises a fall. */
    boolean propose() {
        predicted = rule.propose(step);
        return predicted > 0 && objective.coordinates().move(model.position(), 1, step, end);
    }

    double predicted() {
        return predicted;
    }

    double length() {
        return model.length(step);
    }

    /** Returns where the step leads. The array changes with the next one. */
    double[] end() {
        return end;
    }

    /**
     * Returns the cost at the end, which it moves along the valley's bend if that promises much more.
     *
     * @param noise the shortfall of the gain that tells nothing of a bend
     */
    double evaluate(double cost, double noise) {
        double straight = settled(end, cost);
        if (cost - straight + noise > 0.75 * predicted || straight == Double.POSITIVE_INFINITY) {
            return straight;
        }
        double gain = model.bend(step, bent);
        // The gain is that in the squares with their weights held, which a likelihood follows only for a small rise.
        boolean suffices = !objective.problem().isLeastSquares() || cost - straight + gain > 0.25 * predicted;
        if (!(gain > 0.1 * predicted && suffices)) {
            return straight;
        }
        objective.coordinates().move(model.position(), 1, bent, bent);
        double curved = settled(bent, cost);
        if (curved < straight) {
            Vectors.copy(bent, end);
        }
        return Math.min(curved, straight);
    }

    private double settled(double[] position, double cost) {
        double there = objective.tryEvaluate(position);
        boolean far = Math.max(predicted, there - cost)
                > InnerProblem.LEAST_GAIN * objective.problem().variance(cost);
        return far ? objective.settle(position, there) : there;
    }
}
