package org.costate.solvers.internal.local;

/** Decides how bold the next step of a {@link TrustRegion} is. */
public interface StepRule {
    /** Forgets earlier steps. The model has just been linearized at a start, where ρ has this length. */
    void reset(double residualNorm);

    /** Writes a step, and returns the fall of the cost that the model predicts. */
    double propose(double[] step);

    /**
     * Learns from a step of this length.
     *
     * @param ratio the fall of the cost over the predicted one; 0 or less for a rejected step
     */
    void judge(double ratio, double length);

    /** Learns of a new position, at which the model has just been linearized. */
    default void arrive(double[] position) {}

    /** Tells whether the last step proposed came from the linearized problem alone. */
    default boolean isPlain() {
        return true;
    }

    /** Returns the least share of JᵀJ's curvature that the cost was seen to have; the optimum is that much further off. */
    default double flatness() {
        return 1;
    }
}
