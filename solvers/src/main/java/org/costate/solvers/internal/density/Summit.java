package org.costate.solvers.internal.density;

import java.util.BitSet;
import java.util.Optional;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.solvers.internal.nuts.Metric;

/**
 * The highest point of a posterior near some position, with the curvature there. It is not a fit's optimum, since the
 * transforms' slopes move it: most of all where that lies on a bound, or where the cost is flat.
 */
record Summit(double[] position, double logDensity, Curvature curvature) {
    private static final int MOST_STEPS = 30;

    /** A point is near enough if a step would gain less than this, which it does a third of a standard deviation away. */
    private static final double LEAST_GAIN = 0.05;

    /** The information may be wrong by any factor in a flat direction, so a step is halved or doubled this often. */
    private static final int MOST_TRIALS = 40;

    /** No step changes a distance from a bound by more than e to this power: far off, a run of the model may be slow. */
    static final double LONGEST_STEP = 3;

    /**
     * Climbs by Fisher's scoring. There is no summit if the start has no density.
     *
     * @param held the coordinates that do not move
     */
    static Optional<Summit> above(double[] start, PosteriorDensity density, BitSet held) {
        double[] position = offBounds(start, density, held);
        double[] gradient = new double[start.length];
        Summit best = null;
        for (int step = 0; step < MOST_STEPS; step++) {
            double value = density.withGradient(position, gradient);
            if (value == Double.NEGATIVE_INFINITY) {
                break;
            }
            boolean stalled = best != null && value - best.logDensity < LEAST_GAIN;
            best = new Summit(position, value, Curvature.of(density, held));
            double[] slopes = best.metric().slopes(gradient);
            if (stalled || Vectors.dot(slopes, slopes) / 2 < LEAST_GAIN) {
                break;
            }
            position = best.highestAlong(best.metric().move(new double[start.length], 1, slopes), density);
        }
        return Optional.ofNullable(best);
    }

    /** On a bound a coordinate lies far out on a straight slope, up which steps of all coordinates together would creep. */
    static double[] offBounds(double[] start, PosteriorDensity density, BitSet held) {
        double[] position = start.clone();
        double[] gradient = new double[start.length];
        double value = density.withGradient(position, gradient);
        for (int j = 0; j < position.length; j++) {
            int step = held.get(j) || density.isShift(j) ? 0 : (int) Math.signum(gradient[j]);
            // A fit may end 1e-300 from a bound. Only a slope that can go on for ever needs a limit.
            for (int trial = 0; step != 0 && (trial < MOST_TRIALS || !density.isEndless(j, step)); trial++) {
                position[j] += step;
                double next = density.value(position);
                if (!(next > value + LEAST_GAIN)) {
                    position[j] -= step;
                    break;
                }
                value = next;
            }
        }
        return position;
    }

    private double[] highestAlong(double[] step, PosteriorDensity density) {
        double longest = Double.POSITIVE_INFINITY;
        for (int j = 0; j < step.length; j++) {
            longest = density.isShift(j) ? longest : Math.min(longest, LONGEST_STEP / Math.abs(step[j]));
        }
        double length = Math.min(1, longest);
        double value = density.value(along(step, length));
        double factor = 2 * length <= longest && density.value(along(step, 2 * length)) > value ? 2 : 0.5;
        for (int trial = 0; trial < MOST_TRIALS && length * factor <= longest; trial++) {
            double next = density.value(along(step, length * factor));
            if (value > logDensity && next <= value) {
                break;
            }
            length *= factor;
            value = next;
        }
        return value > logDensity ? along(step, length) : position;
    }

    double[] along(double[] step, double length) {
        double[] moved = position.clone();
        Vectors.addScaled(moved, length, step);
        return moved;
    }

    Metric metric() {
        return new Metric(curvature.axes(), curvature.duals());
    }

    /** Returns the logarithm of the mass around the summit by Laplace's method, less a constant for each dimension. */
    double logMass() {
        return logDensity + curvature.logVolume();
    }
}
