package org.costate.solvers.internal.linear;

import org.costate.estimation.internal.objective.Vectors;
import org.costate.solvers.internal.search.Coordinates;
import org.costate.solvers.internal.search.ScaledObjective;
import org.costate.solvers.internal.search.Words;

/**
 * The test of optimality that all methods share. It asks how far the Gauss-Newton step within the bounds would move the
 * point, in standard errors and in digits. Unlike a change of the cost, that is neither fooled by a narrow valley nor
 * drowned by the noise that an adaptive scheme leaves in the cost.
 */
public final class Optimality {
    /** The relative step at which six digits are safe. */
    public static final double PRECISE_CHANGE = 2e-7;

    /** The distance, in standard errors, that is precise for an unknown with no digits of its own, such as 0. */
    private static final double PRECISE_DISTANCE = 1e-8;

    /** The distance, in standard errors, that passes where a method can get no closer. */
    public static final double ACCEPTABLE_DISTANCE = 1e-3;

    /** The distance, in standard errors, that is not worth another run of a noisy black box. */
    public static final double NOISY_DISTANCE = 0.02;

    /** The scaled gradient that passes where the Jacobian is singular, so that no distance can be told. */
    private static final double ACCEPTABLE_SLOPE = 1e-4;

    private static final double EPSILON = Math.ulp(1.0);

    private final double offset;
    private final double residualNorm;
    private final double spread;
    private final double rounding;
    private final double noise;
    private final double change;
    private final double slope;

    /** Judges the position at which the model was just linearized. */
    public Optimality(ScaledObjective objective, LocalModel model, double[] position) {
        Coordinates space = objective.coordinates();
        offset = model.offset();
        residualNorm = objective.misfit();
        spread = residualNorm / Math.sqrt(Math.max(1, objective.problem().points()));
        double signal = objective.unscaled().signal();
        double largestChange = 0;
        double largestSlope = 0;
        double granularity = 0;
        for (int j = 0; j < position.length; j++) {
            double norm = model.columnNorms()[j];
            double size = space.magnitude(j, position[j]);
            granularity = Math.max(granularity, norm * size);
            // An unknown that is 0 within its uncertainty has no digits of its own to settle.
            if (model.newtonStep()[j] != 0) {
                double against = Math.max(size, 0.01 * spread / norm);
                largestChange = Math.max(largestChange, Math.abs(model.newtonStep()[j]) / against);
            }
            if (model.gradient()[j] != 0 && !space.isBlocked(j, position[j], -model.gradient()[j])) {
                double against = Math.max(norm, residualNorm / space.reach(j, position[j]));
                largestSlope = Math.max(largestSlope, Math.abs(model.gradient()[j]) / against / spread);
            }
        }
        change = largestChange;
        slope = largestSlope;
        rounding = EPSILON * Math.max(signal, granularity);
        noise = objective.unscaled().accuracy() * signal + 4 * rounding;
    }

    public double offset() {
        return offset;
    }

    /** Returns the root mean square of ρ. */
    public double spread() {
        return spread;
    }

    /** Returns the change of the cost below which a difference of two costs says little. */
    public double costNoise() {
        return 4 * (residualNorm + noise) * noise + 8 * EPSILON * residualNorm * residualNorm;
    }

    /**
     * Tells whether the point has all the digits that the defaults promise.
     *
     * @param rate the factor by which the offset shrinks at each step, since the steps still to come add up
     */
    public boolean isPrecise(double rate) {
        double share = 1 - Vectors.clamp(rate, 0, 0.99);
        return offset <= Math.max(rounding / 8, PRECISE_DISTANCE * share * spread)
                || (change <= PRECISE_CHANGE * share && offset <= Math.max(ACCEPTABLE_DISTANCE * spread, noise / 8));
    }

    /** Tells whether the point passes, and one more step that shrinks the offset by this factor would make it precise. */
    public boolean isOneStepFromPrecise(double rate) {
        double cautious = Math.max(0.05, 2 * rate);
        return change * cautious <= PRECISE_CHANGE * (1 - cautious) && offset <= ACCEPTABLE_DISTANCE * spread;
    }

    /** Tells whether this share of the offset is still more than the error of computing the residuals. */
    public boolean exceedsNoise(double share) {
        return share * offset > noise;
    }

    /** Tells whether the point is so near the optimum that no conclusion could depend on the rest. */
    public boolean isAcceptable() {
        return isWithin(ACCEPTABLE_DISTANCE);
    }

    public boolean isWithin(double standardErrors) {
        return offset <= standardErrors * spread || (offset <= noise && noise <= 0.1 * spread) || isExactFit();
    }

    /** Data without noise leaves only the model's own error in ρ, and then standard errors are no yardstick. */
    private boolean isExactFit() {
        return (offset <= noise && change <= 1e-4) || residualNorm <= 16 * rounding;
    }

    /** Tells whether the gradient vanishes. That proves a minimum only once steps of every length have failed. */
    public boolean isStationary() {
        return slope <= ACCEPTABLE_SLOPE;
    }

    /** Returns the values against their thresholds, for a point that {@link #isPrecise} or {@link #isWithin}. */
    public String describePass(double standardErrors) {
        if (change <= PRECISE_CHANGE) {
            return "a further step would change no unknown by more than " + Words.brief(change) + " of its size (limit "
                    + Words.brief(PRECISE_CHANGE) + ")";
        }
        if (offset <= standardErrors * spread) {
            return describeDistance(standardErrors);
        }
        return "a further step would change the residuals by " + Words.brief(offset)
                + ", less than the error of computing them (" + Words.brief(Math.max(noise, 16 * rounding)) + ")";
    }

    public String describeDistance(double limit) {
        if (!Double.isFinite(offset)) {
            return "the linearized problem is too ill-conditioned to tell how far the optimum is";
        }
        return "the optimum is about " + Words.brief(offset == 0 ? 0 : offset / spread)
                + " standard errors away (limit " + Words.brief(limit) + ")";
    }

    public String describeSlope() {
        return "no step lowers the cost, and the scaled gradient is " + Words.brief(slope) + " (limit "
                + Words.brief(ACCEPTABLE_SLOPE) + ")";
    }
}
