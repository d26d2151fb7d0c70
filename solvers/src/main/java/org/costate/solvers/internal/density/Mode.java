package org.costate.solvers.internal.density;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.solvers.internal.nuts.Metric;

/**
 * A peak of a posterior, with a normal density that resembles it. Chains start around it, with that density's metric.
 *
 * @param logMass by Laplace's method, up to a constant that all modes of one posterior share
 */
public record Mode(double[] position, double logDensity, Metric metric, double logMass) {
    /** One standard deviation off, a normal density has fallen by a half. An axis along which it falls more is too long. */
    private static final double MOST_FALL = 2;

    private static final int MOST_HALVINGS = 200;

    /** Starts lie this many times as far out as draws would, so that chains which agree have forgotten them. */
    private static final double SCATTER = 2;

    /** Information sees no curvature where a model's slope is 0, nor a valley's bend, so each axis is tried out. */
    static Mode at(Summit summit, PosteriorDensity density) {
        double[][] axes = summit.curvature().axes().clone();
        double[][] duals = summit.curvature().duals().clone();
        for (int k = 0; k < axes.length; k++) {
            double length = 1;
            for (int i = 0; i < MOST_HALVINGS && isTooLong(summit, axes[k], length, density); i++) {
                length /= 2;
            }
            axes[k] = scaled(axes[k], length);
            duals[k] = scaled(duals[k], 1 / length);
        }
        Summit tried = new Summit(summit.position(), summit.logDensity(), new Curvature(axes, duals));
        return new Mode(tried.position(), tried.logDensity(), tried.metric(), tried.logMass());
    }

    private static boolean isTooLong(Summit summit, double[] axis, double length, PosteriorDensity density) {
        double least = summit.logDensity() - MOST_FALL;
        return density.value(summit.along(axis, length)) < least && density.value(summit.along(axis, -length)) < least;
    }

    private static double[] scaled(double[] vector, double factor) {
        return Arrays.stream(vector).map(entry -> entry * factor).toArray();
    }

    /** Returns a start for a chain. It is drawn again, and nearer, while its density is far below a normal one's. */
    public double[] scatter(PosteriorDensity density, SplittableRandom random) {
        double[] white = new double[position.length];
        for (int trial = 0; trial < MOST_HALVINGS; trial++) {
            Arrays.setAll(white, k -> random.nextGaussian());
            double[] start = metric.move(position, SCATTER * Math.pow(2, -trial / 2.0), white);
            if (density.withGradient(start, new double[start.length]) > logDensity - SCATTER * SCATTER * reach() / 2) {
                return start;
            }
        }
        return position;
    }

    /** Tells whether the normal density would give such a position now and then. */
    public boolean covers(double[] other) {
        double[] white = metric.between(position, other);
        return Vectors.dot(white, white) < reach();
    }

    /** Returns the mean of a χ² for this many dimensions, and three of its standard deviations. */
    private double reach() {
        return position.length + 3 * Math.sqrt(2.0 * position.length);
    }
}
