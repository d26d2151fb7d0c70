package org.costate.solvers.internal.nuts;

/**
 * Where one iteration of a chain ended, and how it got there.
 *
 * @param acceptance the mean over the trajectory of the chance that Metropolis's rule would give each state
 * @param depth how often the trajectory was doubled
 * @param leaps the gradients that it took
 */
public record Draw(
        double[] position, double logDensity, double acceptance, int depth, int leaps, Ending ending, double energy) {
    /** Why a trajectory ended. */
    public enum Ending {
        U_TURN,
        DEPTH_LIMIT,
        /** The energy ran away, for the steps are too long for the curvature somewhere. */
        DIVERGENCE,
        /** It stepped to where there is no density. */
        NO_DENSITY
    }
}
