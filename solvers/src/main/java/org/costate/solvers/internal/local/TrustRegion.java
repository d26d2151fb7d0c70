package org.costate.solvers.internal.local;

import org.costate.core.ModelFailureException;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.solvers.Status;
import org.costate.solvers.internal.linear.DenseModel;
import org.costate.solvers.internal.linear.LocalModel;
import org.costate.solvers.internal.linear.Optimality;
import org.costate.solvers.internal.search.Coordinates;
import org.costate.solvers.internal.search.ScaledObjective;
import org.costate.solvers.internal.search.SearchResult;
import org.costate.solvers.internal.search.Words;
import org.jspecify.annotations.Nullable;

/**
 * The safeguarded Gauss-Newton iteration. On a {@link DenseModel} it is Levenberg-Marquardt, and on a
 * {@link KrylovModel} quasi-linearization.
 */
public final class TrustRegion implements LocalSearch {

    /** The limit that the manual states. */
    private static final int USUAL_LIMIT = 2000;

    /** Each rejection at least halves the radius, so the last step is far below any rounding. */
    private static final int MOST_REJECTIONS = 100;

    /** An unknown whose effect shrinks by this factor in one long step has landed on a plateau. */
    private static final double COLLAPSE = 1e-4;

    /** The error of a loose run is mostly well under its bound, so steps a little below the bound still gain. */
    private static final double USUAL_SHARE_OF_NOISE = 0.3;

    /** Steps whose gain is lost in the noise are idle until together they have cut the offset to this share. */
    private static final double LEAST_PROGRESS = 0.85;

    /** In standard errors. A descent this near its optimum has less than a thousandth of a variance left to gain. */
    private static final double NEARLY_THERE = 0.03;

    private final ScaledObjective objective;
    private final LocalModel model;
    private final StepRule rule;
    private final double gradientReduction;
    private final double[] position;
    private final Trial trial;
    private final double[] effects;
    private final Pace pace = new Pace();
    private double rival = Double.POSITIVE_INFINITY;
    private double cost;
    private double rate;
    private double lowestOffset;
    private int idleSteps;

    /**
     * Creates the iteration.
     *
     * @param gradientReduction the share of the first projected gradient at which to stop early, or 0
     */
    public TrustRegion(ScaledObjective objective, LocalModel model, StepRule rule, double gradientReduction) {
        this.objective = objective;
        this.model = model;
        this.rule = rule;
        this.gradientReduction = gradientReduction;
        position = new double[objective.size()];
        trial = new Trial(objective, model, rule);
        effects = new double[objective.size()];
    }

    @Override
    public SearchResult descend(double[] start) {
        return challenge(start, Double.POSITIVE_INFINITY);
    }

    @Override
    public SearchResult challenge(double[] start, double newRival) {
        rival = newRival;
        objective.trail().clear();
        Optimality optimality = gradientReduction == 0 && objective.relax() ? approach(start) : begin(start);
        double firstGradient = gradientReduction > 0 ? projectedGradient() : 0;
        while (!optimality.isPrecise(Math.max(rate, 1 - rule.flatness()))) {
            if (firstGradient > 0 && projectedGradient() < gradientReduction * firstGradient) {
                return stopOnGradient(optimality, projectedGradient() / firstGradient);
            }
            if (isBeaten(optimality)) {
                return objective.outcome(Status.STALLED, "another descent has done better", position, cost);
            }
            if (objective.run().isAtLimit(USUAL_LIMIT)) {
                return Verdicts.judge(objective, optimality, Status.ITERATION_LIMIT, position, cost);
            }
            if (optimality.isOneStepFromPrecise(Math.max(rate, 1 - rule.flatness())) && tryUnjudgedStep(optimality)) {
                Vectors.copy(trial.end(), position);
                objective.arrive(position, cost);
                break;
            }
            Optimality next = idleSteps < (optimality.isAcceptable() ? 3 : 30)
                    ? advance(optimality, optimality.isAcceptable() ? 2 : 12)
                    : null;
            if (next == null) {
                return stall(optimality);
            }
            optimality = arrive(optimality, next);
        }
        return Verdicts.judge(objective, optimality, Status.CONVERGED, position, cost);
    }

    private boolean isBeaten(Optimality here) {
        return cost > rival && (here.offset() <= NEARLY_THERE * here.spread() || pace.fallsShortOf(cost - rival));
    }

    /** Descends only to within so many standard errors of the optimum, and returns the point in natural units. */
    public double[] descendRoughly(double[] start, double standardErrors) {
        Optimality here = begin(start);
        while (!here.isWithin(standardErrors)
                && idleSteps == 0
                && !objective.run().isAtLimit(USUAL_LIMIT)) {
            Optimality next = advance(here, 1);
            if (next == null) {
                break;
            }
            here = arrive(here, next);
        }
        return objective.coordinates().point(position);
    }

    private Optimality arrive(Optimality last, Optimality next) {
        rate = next.offset() < last.offset() ? next.offset() / last.offset() : 1;
        rule.arrive(position);
        objective.arrive(position, cost);
        pace.add(cost);
        return next;
    }

    /** Descends at a loose tolerance while its error does not matter, and goes on from there at the true one. */
    private Optimality approach(double[] start) {
        try {
            Optimality here = begin(start);
            while (here.exceedsNoise(rate / USUAL_SHARE_OF_NOISE)
                    && !isBeaten(here)
                    && idleSteps == 0
                    && !objective.run().isAtLimit(USUAL_LIMIT)) {
                Optimality next = advance(here, 1);
                if (next == null) {
                    break;
                }
                here = arrive(here, next);
            }
            objective.tighten();
            Optimality next =
                    !objective.run().isAtLimit(USUAL_LIMIT) && tryUnjudgedStep(here) ? linearizeTrial() : null;
            if (next == null) {
                return begin(position);
            }
            Vectors.copy(trial.end(), position);
            idleSteps = 0;
            lowestOffset = next.offset();
            pace.restart(cost);
            double looseRate = rate;
            arrive(here, next);
            // The change of tolerance has moved the optimum, which would pass for slow convergence.
            rate = Math.min(rate, looseRate);
            return next;
        } catch (ModelFailureException failure) {
            objective.tighten();
            return begin(start);
        }
    }

    /** Tries the next step without a Jacobian at its end, and takes its cost unless that is surely higher. */
    private boolean tryUnjudgedStep(Optimality here) {
        if (!trial.propose() || !(trial.predicted() >= 0.1 * here.offset() * here.offset())) {
            return false;
        }
        double trialCost = objective.tryEvaluate(trial.end());
        boolean sound = trialCost <= cost + here.costNoise();
        cost = sound ? trialCost : cost;
        return sound;
    }

    private Optimality begin(double[] start) {
        Vectors.copy(start, position);
        cost = objective.evaluate(position);
        objective.begin(position, cost);
        cost = objective.settle(position, cost);
        pace.restart(cost);
        model.linearize(position);
        Optimality optimality = new Optimality(objective, model, position);
        rule.reset(objective.misfit());
        rule.arrive(position);
        rate = 0.9;
        lowestOffset = optimality.offset();
        idleSteps = 0;
        return optimality;
    }

    /** Tries ever shorter steps until one is accepted, and returns the judgement of the new position; null if none. */
    private @Nullable Optimality advance(Optimality here, int mostBlindAttempts) {
        double noise = here.costNoise();
        int blindAttempts = mostBlindAttempts;
        for (int attempt = 0; attempt < MOST_REJECTIONS && blindAttempts > 0; attempt++) {
            if (!trial.propose()) {
                if (rule.isPlain()) {
                    return null;
                }
                rule.judge(0, 0);
                continue;
            }
            double predicted = trial.predicted();
            double length = trial.length();
            boolean blind = predicted <= noise;
            double trialCost = trial.evaluate(cost, blind ? noise : 0);
            double ratio = (cost - trialCost) / predicted;
            // Near the optimum the noise of the cost hides the gain, and the offset must judge the step instead.
            boolean byOffset =
                    blind && trialCost <= cost + noise && (ratio <= Trial.LEAST_RATIO || here.isAcceptable());
            Optimality next =
                    byOffset || ratio > Trial.LEAST_RATIO ? moveToTrial(byOffset ? here.offset() : null) : null;
            if (next != null) {
                rule.judge(byOffset ? 0.8 : ratio, length);
                boolean idle = blind && !(next.offset() < LEAST_PROGRESS * lowestOffset);
                idleSteps = idle ? idleSteps + 1 : 0;
                lowestOffset = idle ? lowestOffset : next.offset();
                cost = trialCost;
                return next;
            }
            rule.judge(Math.min(ratio, 0), length);
            blindAttempts -= blind && rule.isPlain() ? 1 : 0;
        }
        return null;
    }

    /** Linearizes at the trial position and stays there, unless that shows the step to be a bad one. */
    private @Nullable Optimality moveToTrial(@Nullable Double offsetToBeat) {
        Vectors.copy(model.columnNorms(), effects);
        double before = Math.sqrt(Math.abs(cost));
        Optimality next = linearizeTrial();
        if (next != null && (offsetToBeat == null ? !landsOnPlateau(before) : next.offset() < offsetToBeat)) {
            Vectors.copy(trial.end(), position);
            return next;
        }
        model.linearize(position);
        return null;
    }

    private @Nullable Optimality linearizeTrial() {
        try {
            model.linearize(trial.end());
            return new Optimality(objective, model, trial.end());
        } catch (ModelFailureException rejected) {
            return null;
        }
    }

    private boolean landsOnPlateau(double residualsBefore) {
        Coordinates space = objective.coordinates();
        // Where the whole model shrinks, as on the way down from an explosion, all effects rightly shrink with it.
        double shrinkage = objective.problem().isLeastSquares() ? objective.misfit() / residualsBefore : 1;
        for (int j = 0; j < position.length; j++) {
            double size = space.magnitude(j, position[j]);
            boolean far = size > 0 && Math.abs(trial.end()[j] - position[j]) > size;
            if (far && model.columnNorms()[j] < COLLAPSE * Math.min(1, shrinkage) * effects[j]) {
                return true;
            }
        }
        return false;
    }

    private SearchResult stall(Optimality optimality) {
        if (!optimality.isAcceptable() && optimality.isStationary()) {
            return objective.outcome(Status.CONVERGED, optimality.describeSlope(), position, cost);
        }
        return optimality.isAcceptable() || !objective.problem().source().hasAdjoint() || !(model instanceof DenseModel)
                ? Verdicts.judge(objective, optimality, Status.STALLED, position, cost)
                : finishOnKink(optimality.spread());
    }

    private SearchResult finishOnKink(double spread) {
        BundleDescent bundle = new BundleDescent(objective, model, cost);
        boolean isMinimum = bundle.reaches(Optimality.ACCEPTABLE_DISTANCE * spread);
        Vectors.copy(bundle.position(), position);
        cost = bundle.cost();
        model.linearize(position);
        if (!isMinimum) {
            return Verdicts.judge(
                    objective, new Optimality(objective, model, position), Status.STALLED, position, cost);
        }
        String message = "the minimum lies on a kink of the cost, about " + Words.brief(bundle.offset() / spread)
                + " standard errors away by the slopes on its sides (limit "
                + Words.brief(Optimality.ACCEPTABLE_DISTANCE) + ")";
        return objective.outcome(Status.CONVERGED, message, position, cost);
    }

    /** Returns the length of the gradient in unknowns divided by their starts, without what a bound holds back. */
    private double projectedGradient() {
        Coordinates space = objective.coordinates();
        double sum = 0;
        for (int j = 0; j < position.length; j++) {
            double start = space.isLogarithmic(j) ? 1 : space.unknown(j).start();
            double slope = model.gradient()[j] * (start == 0 ? 1 : start);
            sum += space.isBlocked(j, position[j], -model.gradient()[j]) ? 0 : slope * slope;
        }
        return Math.sqrt(sum);
    }

    private SearchResult stopOnGradient(Optimality optimality, double share) {
        String message = "the gradient fell to " + Words.brief(share) + " of its first size (limit "
                + Words.brief(gradientReduction) + "); " + optimality.describeDistance(Optimality.ACCEPTABLE_DISTANCE);
        return objective.outcome(
                optimality.isAcceptable() ? Status.CONVERGED : Status.TARGET_REACHED, message, position, cost);
    }

    @Override
    public double[] end() {
        return position;
    }

    @Override
    public LocalModel modelAtEnd() {
        return model;
    }
}
