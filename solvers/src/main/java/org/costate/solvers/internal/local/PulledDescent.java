package org.costate.solvers.internal.local;

import java.util.ArrayList;
import java.util.List;
import org.costate.core.ModelFailureException;
import org.costate.estimation.internal.objective.Pull;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.solvers.internal.linear.DenseModel;
import org.costate.solvers.internal.linear.Scaling;
import org.costate.solvers.internal.search.ScaledObjective;

/**
 * A quick descent from far away, which gives up where it has little hope and proves nothing of its end.
 *
 * <p>On a log scale a rate that is far too small or too large has no effect, so a plain descent leaves it there, and drives
 * others after it. Here a {@link Pull} brings each back to where it begins to matter. The pull is slackened in stages, as the
 * barrier of an interior-point method is, and the last stage has none. The constants were chosen on the
 * published problems that {@code OptimumTable} times.
 */
public final class PulledDescent {
    private static final double SLACKENING = 0.3;
    private static final double LEAST_STRENGTH = 0.02;
    /** A stage ends when two steps gain less than this share of the pull's squared length at a corner of the ranges. */
    private static final double STAGE_GAIN = 0.02;
    /** The descent goes on at the true tolerance if the loose one has hidden this share of what is at stake. */
    private static final double MOST_ERROR = 0.1;
    /** In variances. No step is tried that promises less. */
    private static final double LEAST_PROMISE = 1e-5;

    private static final int MOST_REJECTIONS = 8;
    private static final int USUAL_LIMIT = 300;

    private final ScaledObjective objective;
    private final Pull pull;
    private final double[] halfWidths;
    private final DenseModel model;
    private final RadiusRule radius;
    private final StepRule rule;
    private final Trial trial;
    private final double[] position;
    /** The costs of this stage, with the pull. */
    private final Pace pace = new Pace();

    /** The position after each step. */
    private final List<double[]> way = new ArrayList<>();

    private boolean stuck;

    /** Creates the descent on an objective that holds this pull. Each unknown's range reaches so far from its middle. */
    public PulledDescent(ScaledObjective objective, Pull pull, double[] halfWidths) {
        this.objective = objective;
        this.pull = pull;
        this.halfWidths = halfWidths;
        model = new DenseModel(objective, Scaling.BY_DECADES);
        radius = new RadiusRule(model, length -> length);
        rule = new SecantRule(objective, model, radius);
        trial = new Trial(objective, model, rule);
        position = new double[objective.size()];
    }

    /**
     * Descends, and returns the position at which it ends, with the pull slack and the objective at its true tolerance.
     *
     * @param firstStrength the length of the pull's rows at a corner of the ranges, over that of the misfit
     * @param rival the cost to beat
     * @throws ModelFailureException if the model fails at the start, or all along the way at that tolerance
     */
    public double[] descend(double[] start, double firstStrength, double rival) {
        Vectors.copy(start, position);
        double first = objective.evaluate(position);
        objective.begin(position, first);
        objective.settle(position, first);
        rule.reset(Double.POSITIVE_INFINITY);
        for (double strength = firstStrength; strength >= LEAST_STRENGTH; ) {
            strength *= descendPulled(strength) ? SLACKENING : 1;
        }
        descendFreely(rival);
        double exact = tighten();
        // The optimum of a sensitive model moves with the tolerance.
        if (exact - pace.last() > MOST_ERROR * stake(rival)) {
            objective.begin(position, exact);
            descendFreely(rival);
        }
        return position;
    }

    /** Returns the true cost. Where the model fails at the true tolerance, as next to a blow-up, it goes back along the way. */
    private double tighten() {
        objective.tighten();
        for (int back = 1; back < way.size(); back *= 2) {
            double exact = objective.tryEvaluate(position);
            if (exact < Double.POSITIVE_INFINITY) {
                return exact;
            }
            Vectors.copy(way.get(way.size() - 1 - back), position);
        }
        return objective.evaluate(position);
    }

    private void descendFreely(double rival) {
        beginStage(0);
        boolean hopeful = true;
        while (hopeful && advance()) {
            hopeful = !pace.fallsShortOf(stake(rival));
        }
    }

    /** Returns the way to the rival's cost, or a variance if that is more. */
    private double stake(double rival) {
        return Math.max(objective.problem().variance(pace.last()), pace.last() - rival);
    }

    /** Runs a stage, and tells whether it came to its end. If the misfit halves first, the pull must be measured anew. */
    private boolean descendPulled(double strength) {
        double misfit = beginStage(strength);
        while (advance() && pace.gain(2) >= STAGE_GAIN * Math.pow(strength * objective.misfit(), 2)) {
            if (objective.misfit() < misfit / 2) {
                return false;
            }
        }
        return true;
    }

    /** Returns the misfit. */
    private double beginStage(double strength) {
        objective.visit(position);
        double misfit = objective.misfit();
        setStrength(strength * misfit);
        rule.reset(Math.min(misfit, 4 * radius.radius()));
        pace.restart(objective.unscaled().price());
        linearize();
        return misfit;
    }

    private void linearize() {
        try {
            model.linearize(position);
            rule.arrive(position);
        } catch (ModelFailureException noDerivatives) {
            stuck = true;
        }
    }

    private void setStrength(double length) {
        for (int j = 0; j < position.length; j++) {
            boolean pulled = halfWidths[j] > 0 && !objective.isInner(j);
            pull.setStiffness(j, pulled ? length / Math.sqrt(position.length) / halfWidths[j] : 0);
        }
    }

    /** Takes one step, and tells whether there was any that lowers the cost. */
    private boolean advance() {
        double least = LEAST_PROMISE * objective.problem().variance(pace.last());
        for (int attempt = 0;
                attempt < MOST_REJECTIONS && !stuck && !objective.run().isAtLimit(USUAL_LIMIT);
                attempt++) {
            if (!trial.propose() || trial.predicted() < least) {
                if (rule.isPlain()) {
                    return false;
                }
                rule.judge(0, 0);
                continue;
            }
            double length = trial.length();
            double there = trial.evaluate(pace.last(), 0);
            double ratio = (pace.last() - there) / trial.predicted();
            rule.judge(ratio > Trial.LEAST_RATIO ? ratio : Math.min(ratio, 0), length);
            if (ratio > Trial.LEAST_RATIO) {
                Vectors.copy(trial.end(), position);
                pace.add(there);
                way.add(position.clone());
                linearize();
                objective.arrive(position, there - pull.cost());
                return true;
            }
        }
        return false;
    }
}
