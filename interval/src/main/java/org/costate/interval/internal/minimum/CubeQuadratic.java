package org.costate.interval.internal.minimum;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.costate.estimation.internal.objective.Vectors;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Minimizes a convex quadratic on the cube [-1, 1]ⁿ, by the active set method in plain floating point. */
final class CubeQuadratic {
    /** This share of the largest diagonal entry is added to all, so that a flat direction runs to a face. */
    private static final double DAMPING = 1e-12;

    private CubeQuadratic() {}

    /** Takes the matrix, and the gradient at a point of the cube. */
    static double[] minimize(double[][] matrix, double[] gradient, double[] from) {
        int count = from.length;
        double[] point = from.clone();
        boolean[] held = new boolean[count];
        for (int round = 0; round < 4 * count; round++) {
            double[] step = newtonStep(matrix, slopes(matrix, gradient, from, point), held);
            double length = 1;
            int blocking = -1;
            for (int i = 0; i < count; i++) {
                double room = step[i] == 0 ? 1 : (Math.signum(step[i]) - point[i]) / step[i];
                blocking = room < length ? i : blocking;
                length = Math.min(length, room);
            }
            for (int i = 0; i < count; i++) {
                point[i] =
                        i == blocking ? Math.signum(step[i]) : Math.max(-1, Math.min(1, point[i] + length * step[i]));
            }
            double[] slopes = slopes(matrix, gradient, from, point);
            int change = blocking >= 0
                    ? blocking
                    : IntStream.range(0, count)
                            .filter(i -> held[i] && slopes[i] * point[i] > 0)
                            .findFirst()
                            .orElse(-1);
            if (change < 0) {
                break;
            }
            held[change] = !held[change];
        }
        return point;
    }

    private static double[] slopes(double[][] matrix, double[] gradient, double[] from, double[] point) {
        return IntStream.range(0, point.length)
                .mapToDouble(i -> gradient[i] + Vectors.dot(matrix[i], point) - Vectors.dot(matrix[i], from))
                .toArray();
    }

    /** Returns the step to the least point with some coordinates held, or no step if there is no finite one. */
    private static double[] newtonStep(double[][] matrix, double[] slopes, boolean[] held) {
        int count = held.length;
        double damping = DAMPING
                * IntStream.range(0, count)
                        .mapToDouble(i -> matrix[i][i] + Math.abs(slopes[i]))
                        .max()
                        .orElse(0);
        DMatrixRMaj system = new DMatrixRMaj(count, count);
        DMatrixRMaj right = new DMatrixRMaj(count, 1);
        for (int i = 0; i < count; i++) {
            for (int j = 0; j < count; j++) {
                system.set(i, j, held[i] || held[j] ? 0 : matrix[i][j]);
            }
            system.add(i, i, held[i] ? 1 : damping);
            right.data[i] = held[i] ? 0 : -slopes[i];
        }
        DMatrixRMaj step = right.createLike();
        return CommonOps_DDRM.solve(system, right, step)
                        && Arrays.stream(step.data).allMatch(Double::isFinite)
                ? step.data
                : new double[count];
    }
}
