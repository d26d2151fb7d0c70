package org.costate.solvers.internal.local;

import org.costate.solvers.internal.linear.DenseModel;

/** Steers the damping λ itself: ten times more after a ratio below 0.25, fifteen times less after one above 0.75. */
public final class GainRatioRule implements StepRule {

    /** The condition number of the textbook rule that the manual states. */
    private static final double BEST_CONDITION = 1e5;

    private final DenseModel model;
    private final boolean spectralStart;
    private double damping;
    private double least;

    public GainRatioRule(DenseModel model, boolean spectralStart) {
        this.model = model;
        this.spectralStart = spectralStart;
    }

    /**
     * Returns the first λ from the singular values of the scaled Jacobian: next to none if JᵀJ has a condition number
     * below 1e5, what brings it to 1e5 if not, and a thousandth of the largest eigenvalue if it is singular.
     */
    public static double spectralDamping(double[] singularValues) {
        double largest = singularValues[0] * singularValues[0];
        double smallest = singularValues[singularValues.length - 1] * singularValues[singularValues.length - 1];
        if (smallest <= 1e-30 * largest) {
            return 1e-3 * largest;
        }
        if (largest < BEST_CONDITION * smallest) {
            return 1e-16 * largest;
        }
        return (largest - BEST_CONDITION * smallest) / (BEST_CONDITION - 1);
    }

    @Override
    public void reset(double residualNorm) {
        double[] values = model.singularValues();
        least = Math.max(1e-30 * values[0] * values[0], Double.MIN_NORMAL);
        damping = Math.max(least, spectralStart ? spectralDamping(values) : 1e-3 * values[0] * values[0]);
    }

    @Override
    public double propose(double[] step) {
        return model.dampedStep(damping, step);
    }

    @Override
    public void judge(double ratio, double length) {
        if (ratio < 0.25) {
            damping *= 10;
        } else if (ratio > 0.75) {
            damping = Math.max(least, damping / 15);
        }
    }
}
