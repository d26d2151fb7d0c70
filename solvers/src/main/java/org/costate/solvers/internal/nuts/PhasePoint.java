package org.costate.solvers.internal.nuts;

import org.costate.estimation.internal.objective.Vectors;

/**
 * A state of the Hamiltonian system. Its arrays are never written.
 *
 * @param logDensity the approximation that trajectories follow
 * @param force its gradient, which is white like the momentum; see {@link Metric}
 */
record PhasePoint(double[] position, double logDensity, double[] force, double[] momentum) {
    /** Returns the state at rest at a position. */
    static PhasePoint at(double[] position, LogDensity density, Metric metric) {
        double[] gradient = new double[position.length];
        double logDensity = density.approximate(position, gradient);
        return new PhasePoint(position, logDensity, metric.slopes(gradient), new double[position.length]);
    }

    PhasePoint withMomentum(double[] newMomentum) {
        return new PhasePoint(position, logDensity, force, newMomentum);
    }

    double energy() {
        return Vectors.dot(momentum, momentum) / 2 - logDensity;
    }

    /** Returns the state after one leapfrog step, which goes back in time if it is negative. */
    PhasePoint leap(double step, LogDensity density, Metric metric) {
        double[] kicked = momentum.clone();
        Vectors.addScaled(kicked, step / 2, force);
        PhasePoint moved = at(metric.move(position, step, kicked), density, metric);
        Vectors.addScaled(kicked, step / 2, moved.force);
        return moved.withMomentum(kicked);
    }
}
