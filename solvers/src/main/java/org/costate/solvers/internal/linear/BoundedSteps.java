package org.costate.solvers.internal.linear;

import java.util.Arrays;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.solvers.internal.search.ScaledObjective;

/** The steps δ that minimize ‖Rδ + q‖² + λ‖Dδ‖² within the bounds, for a given λ or a given length ‖Dδ‖. */
final class BoundedSteps {
    /** Less damping than this would let rounding steer along the null space of a singular Jacobian. */
    private static final double LEAST_SINGULAR_DAMPING = 1e-14;
    /** A guard: the search for λ needs only 10% in the length, which takes a few trials. */
    private static final int MOST_DAMPINGS_TRIED = 30;

    private final JacobianFactor factor;
    private final DampedSystem system;
    private final ActiveSet activeSet;
    private final double[] scale;
    private final double[] target;
    private final double[] image;
    private final double[] newtonStep;
    private final boolean[] dependent;
    private double newtonFall;
    private double newtonShrinkage;
    private double leastDamping;
    private double scaledGradient;
    private double damping;

    /** Creates the steps for the R and the D that these hold at each {@link #prepare}. */
    BoundedSteps(JacobianFactor factor, double[] scale) {
        this.factor = factor;
        this.scale = scale;
        system = new DampedSystem(factor, scale);
        activeSet = new ActiveSet(factor, system, scale);
        target = new double[factor.height()];
        image = new double[factor.height()];
        newtonStep = new double[scale.length];
        dependent = new boolean[scale.length];
    }

    /** Returns q, for the caller to write. */
    double[] target() {
        return target;
    }

    /**
     * Computes the undamped step from a position, at which the gradient is Rᵀq.
     *
     * @param unitDamping whether D is such that λ = 1 weighs as much as RᵀR
     */
    void prepare(ScaledObjective objective, double[] position, double[] gradient, double misfit, boolean unitDamping) {
        activeSet.prepare(objective, position, gradient, misfit);
        newtonFall = damped(0, newtonStep);
        newtonShrinkage = system.shrinkage(newtonStep);
        leastDamping = system.isDeficient() && unitDamping ? LEAST_SINGULAR_DAMPING : 0;
        system.markDependent(dependent);
        double sum = 0;
        for (int j = 0; j < scale.length; j++) {
            sum += (gradient[j] / scale[j]) * (gradient[j] / scale[j]);
        }
        scaledGradient = Math.sqrt(sum);
    }

    /** Writes the step for a given λ, and returns the fall of the cost that it predicts. */
    double damped(double newDamping, double[] step) {
        damping = newDamping;
        activeSet.solve(damping, target, step);
        factor.multiply(step, image);
        return -Vectors.dot(target, image) - Vectors.dot(image, image) / 2;
    }

    /** Does the same for a given length. It finds λ by Newton's method on 1/length, which is nearly linear in it. */
    double within(double radius, double[] step) {
        double length = length(newtonStep);
        if (length <= 1.1 * radius) {
            Vectors.copy(newtonStep, step);
            return damping == 0 ? newtonFall : damped(0, step);
        }
        double low = leastDamping;
        double high = Math.max(low, scaledGradient / radius);
        double next = (length - radius) / radius * length * length / newtonShrinkage;
        for (int trial = 0; trial < MOST_DAMPINGS_TRIED && high > 1.01 * low; trial++) {
            double fall = damped(next > low && next < high ? next : between(low, high), step);
            length = length(step);
            if (Math.abs(length - radius) <= 0.1 * radius) {
                return fall;
            }
            low = length > radius ? damping : low;
            high = length > radius ? high : damping;
            next = damping + (length - radius) / radius * length * length / system.shrinkage(step);
        }
        return damped(high, step);
    }

    private static double between(double low, double high) {
        return low > 0 ? Math.sqrt(low) * Math.sqrt(high) : 1e-3 * high;
    }

    /** Writes by how much the last step would change, within the bounds, if this were added to the gradient. */
    void correct(double[] step, double[] added, double[] change) {
        Arrays.fill(change, 0);
        system.solveNormal(added, change);
        for (int j = 0; j < step.length; j++) {
            change[j] = activeSet.clamp(j, step[j] - change[j]) - step[j];
        }
    }

    /** Writes (RᵀR)⁻¹ times a vector, on the unknowns that no bound holds. */
    void solveNormal(double[] vector, double[] result) {
        if (damping != 0) {
            damped(0, result);
        }
        Arrays.fill(result, 0);
        system.solveNormal(vector, result);
    }

    double length(double[] step) {
        double sum = 0;
        for (int j = 0; j < scale.length; j++) {
            sum += (scale[j] * step[j]) * (scale[j] * step[j]);
        }
        return Math.sqrt(sum);
    }

    double[] newtonStep() {
        return newtonStep;
    }

    double newtonFall() {
        return newtonFall;
    }

    boolean isDependent(int unknown) {
        return dependent[unknown];
    }
}
