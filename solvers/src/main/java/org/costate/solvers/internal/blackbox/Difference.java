package org.costate.solvers.internal.blackbox;

import java.util.Arrays;
import java.util.List;
import org.costate.core.ModelFailureException;
import org.costate.core.Parameter;

/**
 * The finite difference in one parameter: from one more point, or from a parabola through two more. Those lie on both
 * sides where they can, and on one side next to a bound or to a point that is rejected.
 *
 * @param step the move to the first point, with its sign
 * @param turns how much each slope changes over that move; 0 for a forward difference
 * @param effect how much that move changes the residuals
 * @param bend how much the slope changes over it, as a share of the slope; noise adds to this
 * @param rounding the least rounding that any of the runs showed in each output; infinite for one that did not change
 */
record Difference(double step, double[] slopes, double[] turns, double effect, double bend, double[] rounding) {
    private static final double[][] FORWARD = {{1}, {-1}};
    private static final double[][] CENTRAL = {{1, -1}, {1, 2}, {-1, -2}};

    /** Returns that of a parameter that cannot move. */
    static Difference none(int outputs) {
        double[] unchanged = new double[outputs];
        Arrays.fill(unchanged, Double.POSITIVE_INFINITY);
        return new Difference(0, new double[outputs], new double[outputs], 0, 0, unchanged);
    }

    /** Takes the difference in the k-th free parameter. */
    static Difference take(Site site, int k, double step, boolean central) {
        Parameter parameter = site.parameter(k);
        double at = site.value(k);
        String reason = "its range is too narrow";
        for (double[] stencil : central ? CENTRAL : FORWARD) {
            double[] values =
                    Arrays.stream(stencil).map(times -> at + times * step).toArray();
            try {
                if (Arrays.stream(values).allMatch(value -> value >= parameter.lower() && value <= parameter.upper())) {
                    List<BlackBoxPrediction> runs = site.all(values.length, i -> {
                        double[] moved = site.point().clone();
                        moved[site.free()[k]] = values[i];
                        return site.predict(moved);
                    });
                    return of(site, values[0] - at, values[values.length - 1] - at, runs);
                }
            } catch (ModelFailureException failure) {
                reason = String.valueOf(failure.getMessage());
            }
        }
        throw new ModelFailureException("there is no finite difference in " + parameter.name() + ": " + reason);
    }

    private static Difference of(Site site, double near, double far, List<BlackBoxPrediction> runs) {
        BlackBoxPrediction here = site.prediction();
        BlackBoxPrediction first = runs.get(0);
        BlackBoxPrediction last = runs.get(runs.size() - 1);
        int count = here.values().length;
        double[] slopes = new double[count];
        double[] turns = new double[count];
        double[] rounding = new double[count];
        for (int i = 0; i < count; i++) {
            double nearSlope = (first.values()[i] - here.values()[i]) / near;
            double farSlope = (last.values()[i] - here.values()[i]) / far;
            turns[i] = runs.size() == 1 ? 0 : 2 * near * (farSlope - nearSlope) / (far - near);
            slopes[i] = nearSlope - turns[i] / 2;
            if (!Double.isFinite(slopes[i])) {
                throw new ModelFailureException("the difference is not finite");
            }
            // At round values of the parameters exact outputs may have few digits, and would pass for rounded ones.
            double least = Math.min(here.rounding()[i], Math.min(first.rounding()[i], last.rounding()[i]));
            rounding[i] = nearSlope == 0 && farSlope == 0 ? Double.POSITIVE_INFINITY : least;
        }
        double slope = site.length(slopes);
        return new Difference(
                near, slopes, turns, slope * Math.abs(near), slope > 0 ? site.length(turns) / slope : 0, rounding);
    }

    /** Returns the share of a central difference that is noise, if the outputs have noise of this length. */
    double noiseShare(double noise) {
        return noise / (Math.sqrt(2) * effect);
    }

    /** Returns the part of the {@link #bend} that noise of this length does not explain. */
    double trueBend(double noise) {
        return effect > 0 ? Math.max(0, bend - 5 * noiseShare(noise)) : 0;
    }
}
