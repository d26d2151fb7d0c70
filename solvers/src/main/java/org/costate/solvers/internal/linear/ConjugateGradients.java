package org.costate.solvers.internal.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.solvers.internal.search.ScaledObjective;

/**
 * Minimizes ‖e + Jδ‖ by preconditioned conjugate gradients, at one tangent and one adjoint sweep an iteration. With a
 * radius it stops where its path leaves the trust region, as Steihaug's method does.
 */
final class ConjugateGradients {

    /** Bounds the memory of the earlier gradients, two vectors for each iteration. */
    private static final int MOST_ITERATIONS = 600;

    /** Below this share of the residual, a gradient is rounding. */
    private static final double ROUNDING = 1e-14;

    private final ScaledObjective objective;
    private final Preconditioner metric;
    private final double[] descent;
    private final double[] preconditioned;
    private final double[] direction;
    private final double[] image;

    /** Earlier gradients g and M⁻¹g. Rounding makes them reappear, and a sweep costs far more than removing them. */
    private final List<double[]> earlier = new ArrayList<>();

    private final List<double[]> earlierPreconditioned = new ArrayList<>();

    ConjugateGradients(ScaledObjective objective, Preconditioner metric) {
        this.objective = objective;
        this.metric = metric;
        descent = new double[objective.size()];
        preconditioned = new double[objective.size()];
        direction = new double[objective.size()];
        image = new double[objective.rows()];
    }

    /**
     * Writes the step, and adds J times it to the residual.
     *
     * @param reduction the share of the first gradient at which to stop
     * @return false if the iterations ran out first
     */
    boolean solve(double[] residual, double radius, double reduction, double[] step) {
        earlier.clear();
        earlierPreconditioned.clear();
        Arrays.fill(step, 0);
        double size = nextGradient(residual);
        double enough = Math.max(reduction * reduction * size, ROUNDING * ROUNDING * Vectors.dot(residual, residual));
        double flat = objective.rankTolerance() * objective.rankTolerance();
        Vectors.copy(preconditioned, direction);
        for (int iteration = 0; size > enough && iteration < step.length; iteration++) {
            if (iteration == MOST_ITERATIONS) {
                return false;
            }
            objective.multiply(direction, image);
            double curvature = Vectors.dot(image, image);
            if (!(curvature > flat * metric.inner(direction, direction))) {
                return true;
            }
            double best = Vectors.dot(descent, direction) / curvature;
            double length = Math.min(best, toBoundary(step, radius));
            Vectors.addScaled(step, length, direction);
            Vectors.addScaled(residual, length, image);
            if (length < best) {
                return true;
            }
            double previous = size;
            size = nextGradient(residual);
            Vectors.scale(direction, size / previous);
            Vectors.addScaled(direction, 1, preconditioned);
        }
        return true;
    }

    /** Computes the direction of steepest descent, and returns its squared size under M⁻¹. */
    private double nextGradient(double[] residual) {
        objective.multiplyTransposed(residual, descent);
        Vectors.scale(descent, -1);
        for (int k = 0; k < earlier.size(); k++) {
            Vectors.addScaled(descent, -Vectors.dot(descent, earlierPreconditioned.get(k)), earlier.get(k));
        }
        metric.solve(descent, preconditioned);
        double size = Vectors.dot(descent, preconditioned);
        if (size > 0) {
            earlier.add(times(descent, 1 / Math.sqrt(size)));
            earlierPreconditioned.add(times(preconditioned, 1 / Math.sqrt(size)));
        }
        return size;
    }

    private static double[] times(double[] vector, double factor) {
        double[] copy = vector.clone();
        Vectors.scale(copy, factor);
        return copy;
    }

    private double toBoundary(double[] step, double radius) {
        if (radius == Double.POSITIVE_INFINITY) {
            return radius;
        }
        double square = metric.inner(direction, direction);
        double cross = metric.inner(step, direction);
        double room = Math.max(0, radius * radius - metric.inner(step, step));
        return (Math.sqrt(cross * cross + square * room) - cross) / square;
    }
}
