package org.costate.solvers.internal.linear;

import org.costate.estimation.internal.objective.Vectors;
import org.costate.solvers.internal.search.Coordinates;
import org.costate.solvers.internal.search.ScaledObjective;

/** How much each unknown's step counts towards the length that a trust region limits. */
public enum Scaling {
    /** By its effect on ρ. */
    BY_EFFECT,
    /** By 1/|start|, or 1 for a start of 0 and on a log scale. */
    BY_START,
    /** On a log scale all alike, and else by effect. Far from the optimum, effects change by decades in one step. */
    BY_DECADES;

    /** The share of an effect that is remembered after it has shrunk, so that an unknown does not run off a plateau. */
    private static final double MEMORY = 0.8;
    /** However weak its effect, a step as long as ρ changes an unknown by at most this many times its reach. */
    private static final double STRIDE = 2;
    /** An inner unknown is put right at the end of each step. Left almost undamped, it makes that step variable projection's. */
    private static final double INNER_STRIDE = 8;

    /**
     * The most by which a remembered effect exceeds the present one. From a start of the wrong size effects fall by many
     * decades in a step, and an unknown held back by its past would seem to have converged. {@code MinimumTest} holds this.
     */
    private static final double LONGEST_MEMORY = 1e3;

    double next(double previous, double columnNorm, double misfit, ScaledObjective objective, int j, double at) {
        Coordinates space = objective.coordinates();
        if (this == BY_START) {
            double start = Math.abs(space.unknown(j).start());
            return space.isLogarithmic(j) || start == 0 ? 1 : 1 / start;
        }
        double reach = space.reach(j, at);
        if (objective.isInner(j)) {
            return byEffect(0, 0, misfit, reach * INNER_STRIDE / STRIDE);
        }
        return this == BY_DECADES && space.isLogarithmic(j)
                ? byEffect(0, 0, misfit, reach)
                : byEffect(previous, columnNorm, misfit, reach);
    }

    static double byEffect(double previous, double columnNorm, double misfit, double reach) {
        double present = Math.max(columnNorm, Math.max(misfit / (STRIDE * reach), 1e-140));
        return Vectors.clamp(MEMORY * previous, present, LONGEST_MEMORY * present);
    }
}
