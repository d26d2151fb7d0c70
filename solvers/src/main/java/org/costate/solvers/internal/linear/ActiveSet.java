package org.costate.solvers.internal.linear;

import java.util.Arrays;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.solvers.internal.search.Coordinates;
import org.costate.solvers.internal.search.ScaledObjective;

/** Solves a {@link DampedSystem} within bounds on the step, by holding and releasing one unknown at a time. */
final class ActiveSet {
    /** An unknown that can change neither ρ nor the cost by this share has no effect that rounding would let us follow. */
    private static final double NEGLIGIBLE = 1e-13;

    private final JacobianFactor factor;
    private final DampedSystem system;
    private final double[] scale;
    private final double[] lowest;
    private final double[] highest;
    private final boolean[] frozen;
    private final boolean[] heldAtFirst;
    private final boolean[] held;
    private final double[] goal;
    private final double[] rest;
    private double tolerance;

    ActiveSet(JacobianFactor factor, DampedSystem system, double[] scale) {
        this.factor = factor;
        this.system = system;
        this.scale = scale;
        lowest = new double[scale.length];
        highest = new double[scale.length];
        frozen = new boolean[scale.length];
        heldAtFirst = new boolean[scale.length];
        held = new boolean[scale.length];
        goal = new double[scale.length];
        rest = new double[factor.height()];
    }

    /** Takes the bounds on a step from this position. An unknown whose effect is negligible does not move. */
    void prepare(ScaledObjective objective, double[] position, double[] gradient, double misfit) {
        Coordinates coordinates = objective.coordinates();
        tolerance = objective.rankTolerance();
        for (int j = 0; j < position.length; j++) {
            lowest[j] = coordinates.lower(j) - position[j];
            highest[j] = coordinates.upper(j) - position[j];
            double effect =
                    Math.max(factor.norms()[j] * misfit, Math.abs(gradient[j])) * coordinates.reach(j, position[j]);
            frozen[j] = lowest[j] == highest[j] || effect <= NEGLIGIBLE * misfit * misfit;
            heldAtFirst[j] = frozen[j] || coordinates.isBlocked(j, position[j], -gradient[j]);
        }
    }

    void solve(double damping, double[] target, double[] step) {
        Arrays.fill(step, 0);
        System.arraycopy(heldAtFirst, 0, held, 0, held.length);
        // Every round lowers the model, so a limit against cycling on ties still leaves a step that descends.
        for (int round = 0; round < 3 * step.length + 10; round++) {
            Vectors.copy(target, rest);
            for (int j = 0; j < step.length; j++) {
                goal[j] = step[j];
                if (held[j] && step[j] != 0) {
                    Vectors.addScaled(rest, step[j], factor.triangle()[j]);
                }
            }
            system.factor(damping, held, tolerance);
            system.solve(rest, goal);
            if (advance(step) && !release(damping, target, step)) {
                return;
            }
        }
    }

    /** Moves towards the goal as far as the bounds allow, and tells whether that was all the way. */
    private boolean advance(double[] step) {
        double share = 1;
        int blocking = -1;
        for (int j = 0; j < step.length; j++) {
            if (goal[j] < lowest[j] || goal[j] > highest[j]) {
                double allowed = (Vectors.clamp(goal[j], lowest[j], highest[j]) - step[j]) / (goal[j] - step[j]);
                if (allowed <= share) {
                    share = allowed;
                    blocking = j;
                }
            }
        }
        for (int j = 0; j < step.length; j++) {
            double moved = j == blocking || blocking < 0 ? goal[j] : step[j] + share * (goal[j] - step[j]);
            step[j] = Vectors.clamp(moved, lowest[j], highest[j]);
        }
        if (blocking >= 0) {
            held[blocking] = true;
        }
        return blocking < 0;
    }

    /** Frees the held unknown that is pulled hardest away from its bound, and tells whether there was one. */
    private boolean release(double damping, double[] target, double[] step) {
        factor.multiply(step, rest);
        Vectors.addScaled(rest, 1, target);
        double hardest = 1e-13 * Vectors.norm(target);
        int chosen = -1;
        for (int j = 0; j < step.length; j++) {
            if (held[j] && !frozen[j]) {
                double slope = Vectors.dot(factor.triangle()[j], rest) + damping * scale[j] * scale[j] * step[j];
                double pull = (step[j] <= lowest[j] ? -slope : slope) / factor.norms()[j];
                if (pull > hardest) {
                    hardest = pull;
                    chosen = j;
                }
            }
        }
        if (chosen >= 0) {
            held[chosen] = false;
        }
        return chosen >= 0;
    }

    double clamp(int j, double step) {
        return Vectors.clamp(step, lowest[j], highest[j]);
    }
}
