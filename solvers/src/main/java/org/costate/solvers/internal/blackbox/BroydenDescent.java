package org.costate.solvers.internal.blackbox;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.core.ModelFailureException;
import org.costate.core.internal.text.Setting;
import org.costate.solvers.Status;
import org.costate.solvers.internal.blackbox.OutputSlopes.Grade;
import org.costate.solvers.internal.linear.DenseModel;
import org.costate.solvers.internal.linear.LocalModel;
import org.costate.solvers.internal.linear.Optimality;
import org.costate.solvers.internal.local.LocalSearch;
import org.costate.solvers.internal.search.Coordinates;
import org.costate.solvers.internal.search.ScaledObjective;
import org.costate.solvers.internal.search.SearchResult;
import org.costate.solvers.internal.search.Words;

/**
 * Levenberg-Marquardt for a black box, which spends as few runs on derivatives as it can. It steps with the cheapest
 * {@link Grade} that makes progress, and takes the next better one where that stops or sees no more to gain. So only
 * central differences end a descent. The constants were set on the NIST problems of {@code bench/calibration}.
 */
public final class BroydenDescent implements LocalSearch {
    /** The limits that the manual states. */
    private static final int USUAL_LIMIT = 2000;

    private static final int LIMIT_OF_A_PROGRAM = 100;

    /** The distance, in standard errors, that passes if no step gets nearer. It adds 4% to the error of an estimate. */
    private static final double ACCEPTABLE = 0.3;

    /** A direction is lost in the error of the differences unless the data's hold on it is this many times as large. */
    private static final double RESOLVED = 20;

    /** An unknown whose effect shrinks by this factor in one long step has landed on a plateau. */
    private static final double COLLAPSE = 1e-3;

    private final ScaledObjective objective;
    private final DifferencedResiduals box;
    private final DenseModel model;
    private final LocalSearch finish;
    private final Coordinates space;
    private final int limit;
    private final List<double[]> trail = new ArrayList<>();
    private double[] position = {};
    private double cost;
    private double misfit;

    /** The grade of new differences. It rises for good once forward ones have done what they can. */
    private Grade fresh = Grade.FORWARD;

    /** The offset at the last differences. */
    private double freshOffset;

    /** Whether the last step was taken on trust, so that only the offset can tell if it gained. */
    private boolean trusted;

    private boolean limitedByNoise;

    /** Takes the descent on the same model that goes on to six digits, for outputs that are exact. */
    public BroydenDescent(ScaledObjective objective, DifferencedResiduals box, DenseModel model, LocalSearch finish) {
        this.objective = objective;
        this.box = box;
        this.model = model;
        this.finish = finish;
        space = objective.coordinates();
        limit = objective.problem().source().programRuns().isPresent() ? LIMIT_OF_A_PROGRAM : USUAL_LIMIT;
    }

    @Override
    public SearchResult descend(double[] start) {
        position = start.clone();
        trail.clear();
        trail.add(position);
        objective.trail().clear();
        cost = objective.evaluate(position);
        objective.begin(position, cost);
        fresh = Grade.FORWARD;
        trusted = false;
        limitedByNoise = false;
        try {
            linearize(fresh, position);
            return iterate();
        } finally {
            box.want(Grade.CENTRAL);
        }
    }

    private SearchResult iterate() {
        StepSearch steps = new StepSearch(objective, model);
        double accuracy = box.known().noise().accuracy();
        while (true) {
            misfit = objective.misfit();
            Optimality here = new Optimality(objective, model, position);
            double noise =
                    objective.unscaled().accuracy() * objective.unscaled().signal();
            Grade grade = box.known().grade();
            if (box.known().noise().accuracy() > Math.max(100 * accuracy, 1e-6)) {
                // What has failed so far may have failed for noise that was not known.
                accuracy = box.known().noise().accuracy();
                fresh = Grade.FORWARD;
                steps = new StepSearch(objective, model);
            }
            boolean near = isNear(here, noise);
            boolean atLimit = objective.run().isAtLimit(limit);
            if (grade == Grade.CENTRAL && box.known().noise().isExact()) {
                return finishExactly();
            } else if (grade == Grade.CENTRAL && (near || atLimit)) {
                return near ? pass(here, noise) : giveUp(here);
            }
            double costNoise = 3 * noise * here.spread() + 16 * Math.ulp(cost);
            boolean moved = !atLimit && !near && !isSpent(grade) && steps.advance(cost, costNoise, grade, this::moveTo);
            if (!moved && !sharpen(grade)) {
                return stall(here, noise);
            }
        }
    }

    private boolean isNear(Optimality here, double noise) {
        // Of noise that is independent from point to point, about √(n/m) lies within the span of the n columns.
        double fromNoise = 2
                * noise
                * Math.sqrt((double) position.length / objective.problem().points());
        boolean settled = box.known().noise().isExact();
        for (int j = 0; j < position.length; j++) {
            settled &= Math.abs(model.newtonStep()[j]) <= Optimality.PRECISE_CHANGE * space.magnitude(j, position[j]);
        }
        return settled || here.offset() <= Math.max(Optimality.NOISY_DISTANCE * here.spread(), fromNoise);
    }

    /** Tells whether derivatives of this grade have led as far as they can. */
    private boolean isSpent(Grade grade) {
        if (grade == Grade.SECANT) {
            // Updates learn nothing across the steps, which is where residuals that remain large pull.
            return model.offset() < 0.1 * freshOffset && model.offset() < 0.3 * misfit;
        }
        boolean idle = trusted && model.offset() > 0.7 * freshOffset;
        freshOffset = model.offset();
        trusted = false;
        return idle;
    }

    /** Takes better derivatives than these at the same position, and tells whether there are any. */
    private boolean sharpen(Grade grade) {
        fresh = grade == Grade.SECANT ? fresh : Grade.CENTRAL;
        trusted = false;
        return grade != Grade.CENTRAL && tryLinearize(fresh, position);
    }

    /** Moves to a lower position, unless it has no derivatives or lies on a plateau, which only differences can tell. */
    private boolean moveTo(StepSearch.Trial trial) {
        OutputSlopes before = box.known();
        double[] effects = model.columnNorms().clone();
        int[] far = IntStream.range(0, position.length)
                .filter(j -> space.magnitude(j, position[j]) > 0
                        && Math.abs(trial.position()[j] - position[j]) > space.magnitude(j, position[j]))
                .toArray();
        boolean updates = trial.ratio() > 0.25 && !trial.blind() && far.length == 0;
        if (!tryLinearize(updates ? Grade.SECANT : fresh, trial.position())) {
            return false;
        }
        // Where the whole model shrinks, as on the way down from an explosion, all effects rightly shrink with it.
        double least = COLLAPSE * Math.min(1, objective.misfit() / misfit);
        if (Arrays.stream(far).anyMatch(j -> model.columnNorms()[j] < least * effects[j])) {
            goBack(before);
            return false;
        }
        position = trial.position();
        cost = trial.cost();
        trusted = trial.blind();
        trail.add(position);
        objective.arrive(position, cost);
        return true;
    }

    private void linearize(Grade grade, double[] at) {
        box.want(grade);
        model.linearize(at);
    }

    private boolean tryLinearize(Grade grade, double[] at) {
        OutputSlopes before = box.known();
        try {
            linearize(grade, at);
            return true;
        } catch (ModelFailureException rejected) {
            goBack(before);
            return false;
        }
    }

    private void goBack(OutputSlopes before) {
        box.restore(before);
        linearize(before.grade(), position);
    }

    private SearchResult finishExactly() {
        SearchResult result = finish.descend(position);
        position = finish.end();
        // Whoever confirms the result asks in which directions the whole descent has moved.
        trail.forEach(earlier -> objective.begin(earlier, cost));
        return result;
    }

    private SearchResult pass(Optimality here, double noise) {
        return outcome(
                Status.CONVERGED,
                here.offset() <= Optimality.NOISY_DISTANCE * here.spread()
                        ? here.describeDistance(Optimality.NOISY_DISTANCE)
                        : "a further step would change the residuals by " + Words.brief(here.offset())
                                + ", about the error of computing them (" + Words.brief(noise) + ")");
    }

    private SearchResult giveUp(Optimality here) {
        return outcome(
                Status.ITERATION_LIMIT,
                "after " + Words.count(objective.run().iterations(), "iteration") + " "
                        + here.describeDistance(Optimality.NOISY_DISTANCE) + "; raise " + Setting.MAX_ITERATIONS
                        + ", or try other starts or bounds");
    }

    /** Judges a position from which no step gains, in the directions that the differences resolve. */
    private SearchResult stall(Optimality here, double noise) {
        double blur = RESOLVED * box.known().blur();
        double offset = Math.sqrt(2 * Math.abs(model.dampedStep(blur * blur, new double[position.length])));
        boolean central = box.known().grade() == Grade.CENTRAL;
        if (central && here.offset() <= 2 * noise) {
            return pass(here, noise);
        }
        String distance = (blur > 0 ? "in the directions that the runs tell apart, " : "") + "the optimum is about "
                + Words.brief(offset / here.spread()) + " standard errors away";
        String outputs = "outputs with a relative error of "
                + Words.brief(box.known().noise().accuracy());
        if (central && offset <= ACCEPTABLE * here.spread()) {
            return outcome(Status.CONVERGED, distance + ", and " + outputs + " lead no nearer");
        }
        limitedByNoise = central && (blur > 0 || offset * offset <= 100 * noise * here.spread());
        return outcome(
                Status.STALLED,
                "no step lowers the cost, yet " + distance + "; "
                        + (limitedByNoise
                                ? outputs + " hide the way: compute and print more digits"
                                : "the cost may have a kink or a jump, or runs fail just beyond: try other starts or "
                                        + Setting.METHOD_HYBRID));
    }

    private SearchResult outcome(Status status, String message) {
        return objective.outcome(status, message, position, cost);
    }

    @Override
    public double[] end() {
        return position;
    }

    @Override
    public LocalModel modelAtEnd() {
        return model;
    }

    @Override
    public boolean isLimitedByNoise() {
        return limitedByNoise;
    }
}
