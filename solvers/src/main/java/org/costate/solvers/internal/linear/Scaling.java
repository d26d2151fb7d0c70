package org.costate.solvers.internal.linear;

import org.costate.solvers.internal.search.Coordinates;

/** How much each unknown's step counts towards the length that a trust region limits. */
final class Scaling {
    /** The share of an effect that is remembered after it has shrunk, so that an unknown does not run off a plateau. */
    private static final double MEMORY = 0.8;

    /** However weak its effect, a step as long as ρ changes an unknown by at most this many times its reach. */
    private static final double STRIDE = 2;

    private Scaling() {}

    static double next(double previous, double columnNorm, double residualNorm, Coordinates space, int j, double at) {
        double stride = STRIDE * space.reach(j, at);
        return Math.max(Math.max(columnNorm, MEMORY * previous), Math.max(residualNorm / stride, 1e-140));
    }

    /** Returns 1/|start|, or 1 for a start of 0 and on a log scale. */
    static double byStart(Coordinates space, int j) {
        double start = Math.abs(space.unknown(j).start());
        return space.isLogarithmic(j) || start == 0 ? 1 : 1 / start;
    }
}
