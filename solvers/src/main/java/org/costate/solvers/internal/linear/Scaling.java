package org.costate.solvers.internal.linear;

import org.costate.estimation.internal.objective.Vectors;
import org.costate.solvers.internal.search.Coordinates;

/** How much each unknown's step counts towards the length that a trust region limits. */
final class Scaling {
    /** The share of an effect that is remembered after it has shrunk, so that an unknown does not run off a plateau. */
    private static final double MEMORY = 0.8;

    /** However weak its effect, a step as long as ρ changes an unknown by at most this many times its reach. */
    private static final double STRIDE = 2;

    /**
     * The most by which a remembered effect exceeds the present one. From a start of the wrong size effects fall by many
     * decades in a step, and an unknown held back by its past would seem to have converged. {@code MinimumTest} holds this.
     */
    private static final double LONGEST_MEMORY = 1e3;

    private Scaling() {}

    static double next(double previous, double columnNorm, double residualNorm, Coordinates space, int j, double at) {
        double stride = STRIDE * space.reach(j, at);
        double present = Math.max(columnNorm, Math.max(residualNorm / stride, 1e-140));
        return Vectors.clamp(MEMORY * previous, present, LONGEST_MEMORY * present);
    }

    /** Returns 1/|start|, or 1 for a start of 0 and on a log scale. */
    static double byStart(Coordinates space, int j) {
        double start = Math.abs(space.unknown(j).start());
        return space.isLogarithmic(j) || start == 0 ? 1 : 1 / start;
    }
}
