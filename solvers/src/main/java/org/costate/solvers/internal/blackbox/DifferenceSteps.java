package org.costate.solvers.internal.blackbox;

import java.util.Arrays;
import org.costate.core.Parameter;
import org.costate.estimation.internal.objective.Vectors;

/**
 * The steps of finite differences at a point, for outputs with some noise. Parameters are numbered among the free ones.
 * The constants were set on the NIST problems of {@code bench/calibration}.
 */
record DifferenceSteps(Site site, OutputNoise noise, boolean central) {
    /** The most by which {@link #planned} lengthens a {@link #suitable} step. */
    static final double MOST_GROWTH = 30;

    /** The least share, except for central differences of exact outputs. It bears noise that no digit shows, and is not round. */
    private static final double LEAST_SHARE = 1e-4 * Math.PI;

    /** How many times the noise an effect must be, to steer by and to judge an optimum by. */
    private static final double CLEAR = 30;

    private static final double VERY_CLEAR = 100;

    /** A slope may change by this share over a step. A central difference is then off by about 0.3%. */
    private static final double MOST_BEND = 0.1;

    /**
     * Returns the step over the size of a parameter. A forward difference is best at 2√ε. A central one would be a little
     * better at ∛ε, but with the same step it needs only one more run.
     */
    double share() {
        return central && noise.isExact()
                ? Math.cbrt(noise.accuracy())
                : Math.max(LEAST_SHARE, 2 * Math.sqrt(noise.accuracy()));
    }

    /** Returns the step for a parameter of whose effect nothing is known. */
    double usual(int k) {
        double size = Math.abs(site.value(k));
        double start = Math.abs(site.parameter(k).start());
        return Vectors.clamp(share() * (size > 0 ? size : start > 0 ? start : 1), 1e-30 * longest(k), longest(k));
    }

    /**
     * Returns the step for a parameter whose column has this length. One that acts strongly, as the place of a narrow
     * peak does, gets a shorter one than its size suggests. One near 0 gets one whose effect clears the noise.
     */
    double suitable(int k, double slope) {
        if (slope == 0) {
            return longest(k);
        }
        double usual = usual(k);
        double step = noise.isExact() ? usual : Vectors.clamp(share() * noise.signal() / slope, usual / 100, 3 * usual);
        double clear = Math.max(CLEAR, 0.3 / Math.sqrt(noise.accuracy())) * noise.length();
        return Math.min(longest(k), Math.max(step, clear / slope));
    }

    /**
     * Returns the steps for such columns. Where others can nearly stand in for a parameter, only the rest of its effect
     * tells where the optimum is, so that rest must clear the noise. The error that curvature adds to a longer step is
     * smooth, lies mostly within the columns' span, and so moves the optimum far less than noise does.
     */
    double[] planned(double[][] columns, double[] curvatures) {
        double[] slopes = Arrays.stream(columns).mapToDouble(site::length).toArray();
        double[] steps = new double[columns.length];
        Arrays.setAll(steps, k -> suitable(k, slopes[k]));
        if (noise.isExact()) {
            return steps;
        }
        ColumnSpan span = site.span(columns);
        for (int k = 0; k < steps.length; k++) {
            if (slopes[k] > 0) {
                double noiseStep = noise.length() / slopes[k];
                double distinct = (central ? VERY_CLEAR : CLEAR) * noiseStep / span.ownShare(k);
                double most = Math.min(longest(k), Math.max(MOST_BEND / curvatures[k], CLEAR * noiseStep));
                steps[k] = Math.min(most, Vectors.clamp(distinct, steps[k], MOST_GROWTH * steps[k]));
            }
        }
        return steps;
    }

    private double longest(int k) {
        Parameter parameter = site.parameter(k);
        double size = Math.abs(site.value(k));
        double most = Math.min(0.3, 50 * share());
        double longest = parameter.isLogarithmic()
                ? most * size
                : Math.max(share(), most * Math.max(size, Math.abs(parameter.start())));
        return Math.min(longest, (parameter.upper() - parameter.lower()) / 4);
    }
}
