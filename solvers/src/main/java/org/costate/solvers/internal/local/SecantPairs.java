package org.costate.solvers.internal.local;

import java.util.List;
import java.util.function.BiConsumer;
import org.costate.estimation.internal.objective.Vectors;

/** Earlier steps with the change of the gradient along each, which correct a first guess of the inverse Hessian. */
final class SecantPairs {
    /** A step, and the Hessian times it. */
    record Secant(double[] step, double[] change) {}

    private SecantPairs() {}

    /**
     * Writes the quasi-Newton step of the unknowns that are not held, by the two-loop recursion of BFGS.
     *
     * @param pairs the oldest first; those that show no upward curvature are passed over
     * @param guess writes the first guess of the inverse Hessian times its first argument into its second
     */
    static void step(
            List<Secant> pairs,
            BiConsumer<double[], double[]> guess,
            double[] gradient,
            boolean[] held,
            double[] step) {
        double[] curvatures = new double[pairs.size()];
        double[] shares = new double[pairs.size()];
        double[] work = gradient.clone();
        for (int k = pairs.size() - 1; k >= 0; k--) {
            Secant pair = pairs.get(k);
            curvatures[k] = curvature(pair, held);
            if (curvatures[k] > 0) {
                shares[k] = freeDot(pair.step(), work, held) / curvatures[k];
                Vectors.addScaled(work, -shares[k], pair.change());
            }
        }
        guess.accept(work, step);
        for (int k = 0; k < pairs.size(); k++) {
            if (curvatures[k] > 0) {
                double back = freeDot(pairs.get(k).change(), step, held) / curvatures[k];
                Vectors.addScaled(step, shares[k] - back, pairs.get(k).step());
            }
        }
        for (int j = 0; j < step.length; j++) {
            step[j] = held[j] ? 0 : -step[j];
        }
    }

    static double curvature(Secant pair, boolean[] held) {
        return freeDot(pair.step(), pair.change(), held);
    }

    private static double freeDot(double[] left, double[] right, boolean[] held) {
        double sum = 0;
        for (int j = 0; j < held.length; j++) {
            sum += held[j] ? 0 : left[j] * right[j];
        }
        return sum;
    }
}
