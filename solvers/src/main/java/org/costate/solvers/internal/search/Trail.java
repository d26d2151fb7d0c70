package org.costate.solvers.internal.search;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.costate.estimation.internal.objective.Vectors;

/** The last positions of a descent, which tell whether it has moved in every direction. */
public final class Trail {
    /** A descent seldom takes as many steps as this, so with more unknowns there is nothing to learn. */
    private static final int MOST_UNKNOWNS = 40;

    /** A step that leaves the span of the others by less than this share of its length does so by rounding. */
    private static final double LEAST_SHARE = 1e-6;

    private final Deque<double[]> positions = new ArrayDeque<>();

    public void clear() {
        positions.clear();
    }

    void add(double[] position) {
        if (position.length <= MOST_UNKNOWNS) {
            positions.addFirst(position.clone());
        }
        if (positions.size() > 2 * MOST_UNKNOWNS) {
            positions.removeLast();
        }
    }

    /**
     * Tells whether the steps span all unknowns that have a weight, by Gram and Schmidt's method.
     *
     * @param weights what each unknown's move is multiplied by
     * @param shortest the weighted length below which a move does not count
     */
    public boolean spans(double[] weights, double shortest) {
        int dimension = 0;
        for (double weight : weights) {
            dimension += weight > 0 ? 1 : 0;
        }
        List<double[]> basis = new ArrayList<>();
        double[] later = null;
        for (double[] position : positions) {
            if (later != null && basis.size() < dimension) {
                double[] step = new double[weights.length];
                for (int j = 0; j < step.length; j++) {
                    step[j] = weights[j] * (later[j] - position[j]);
                }
                extend(basis, step, shortest);
            }
            later = position;
        }
        return basis.size() == dimension;
    }

    private static void extend(List<double[]> basis, double[] step, double shortest) {
        double length = Vectors.norm(step);
        for (double[] known : basis) {
            Vectors.addScaled(step, -Vectors.dot(known, step), known);
        }
        double rest = Vectors.norm(step);
        if (rest > Math.max(shortest, LEAST_SHARE * length)) {
            Vectors.scale(step, 1 / rest);
            basis.add(step);
        }
    }
}
