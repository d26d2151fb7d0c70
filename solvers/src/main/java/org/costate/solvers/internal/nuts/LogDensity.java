package org.costate.solvers.internal.nuts;

/**
 * The logarithm of a density over all of ℝⁿ, up to a constant, for one thread. It is −∞ where there is no density.
 *
 * <p>Trajectories may follow a cheaper approximation of it. A chain corrects for the difference, so that this changes how
 * fast it mixes, and not what it draws from.
 */
public interface LogDensity {
    /** Returns the true value. */
    double value(double[] position);

    /** Returns the approximation, and writes its gradient. */
    double approximate(double[] position, double[] gradient);

    /** Tells whether the approximation may differ from the true value. */
    default boolean isRough() {
        return false;
    }

    /** Makes the approximation closer from here on. */
    default void refine() {}
}
