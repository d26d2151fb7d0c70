package org.costate.solvers.internal.blackbox;

import java.util.Arrays;
import java.util.List;
import org.costate.core.ModelFailureException;
import org.costate.solvers.Curve;

/** Reads computed curves at the measured abscissae. */
public final class CurveSampling {
    private CurveSampling() {}

    /** Returns the values for all measured curves, one after the other. */
    public static double[] sample(List<Curve> computed, List<Curve> measured) {
        return measured.stream()
                .flatMapToDouble(
                        target -> Arrays.stream(interpolate(find(computed, target.name()), target.abscissae())))
                .toArray();
    }

    private static Curve find(List<Curve> computed, String name) {
        return computed.stream()
                .filter(curve -> curve.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new ModelFailureException(
                        "the black box computed no curve named " + name + "; return one for each measured curve"));
    }

    private static double[] interpolate(Curve curve, double[] wanted) {
        double[] abscissae = curve.abscissae();
        double[] values = curve.values();
        int last = abscissae.length - 1;
        double slack = 1e-9 * (abscissae[last] - abscissae[0]);
        // A simulation that broke off early must not pass for one that stayed level.
        if (wanted[0] < abscissae[0] - slack || wanted[wanted.length - 1] > abscissae[last] + slack) {
            throw new ModelFailureException("the computed curve " + curve.name() + " runs from " + abscissae[0] + " to "
                    + abscissae[last] + ", but it is measured from " + wanted[0] + " to " + wanted[wanted.length - 1]
                    + "; compute it over the whole span");
        }
        double[] result = new double[wanted.length];
        int left = 0;
        for (int i = 0; i < wanted.length; i++) {
            while (left < last && abscissae[left + 1] <= wanted[i]) {
                left++;
            }
            boolean between = left < last && wanted[i] > abscissae[left];
            double share = between ? (wanted[i] - abscissae[left]) / (abscissae[left + 1] - abscissae[left]) : 0;
            result[i] = between ? values[left] + share * (values[left + 1] - values[left]) : values[left];
        }
        return result;
    }
}
