package org.costate.solvers.internal.blackbox;

import java.util.List;
import org.costate.core.ModelFailureException;
import org.costate.solvers.Curve;

/** Reads computed curves at the measured abscissae. */
public final class CurveSampling {
    private CurveSampling() {}

    /** Returns the values for all measured curves, one after the other. */
    public static BlackBoxPrediction sample(List<Curve> computed, List<Curve> measured) {
        return BlackBoxPrediction.join(measured.stream()
                .map(target -> sample(find(computed, target.name()), target.abscissae()))
                .toList());
    }

    private static Curve find(List<Curve> computed, String name) {
        return computed.stream()
                .filter(curve -> curve.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new ModelFailureException(
                        "the black box computed no curve named " + name + "; return one for each measured curve"));
    }

    /** Returns a curve at ascending abscissae, of which there is at least one. */
    public static BlackBoxPrediction sample(Curve curve, double[] wanted) {
        double[] abscissae = curve.abscissae();
        int last = abscissae.length - 1;
        // A printed end may fall short of the true one by its rounding, which for five digits is at most this much.
        double slack =
                Math.min(5e-5 * Math.max(-abscissae[0], abscissae[last]), 1e-4 * (abscissae[last] - abscissae[0]));
        // A simulation that broke off early must not pass for one that stayed level.
        if (wanted[0] < abscissae[0] - slack || wanted[wanted.length - 1] > abscissae[last] + slack) {
            throw new ModelFailureException("the computed curve " + curve.name() + " runs from " + abscissae[0] + " to "
                    + abscissae[last] + ", but it is measured from " + wanted[0] + " to " + wanted[wanted.length - 1]
                    + "; compute it over the whole span");
        }
        BlackBoxPrediction printed = BlackBoxPrediction.of(curve.values());
        return new BlackBoxPrediction(
                interpolate(abscissae, printed.values(), wanted), interpolate(abscissae, printed.rounding(), wanted));
    }

    private static double[] interpolate(double[] abscissae, double[] values, double[] wanted) {
        int last = abscissae.length - 1;
        double[] result = new double[wanted.length];
        int left = 0;
        for (int i = 0; i < wanted.length; i++) {
            while (left < last && abscissae[left + 1] <= wanted[i]) {
                left++;
            }
            // Just beyond an end the nearest segment goes on.
            int from = Math.max(0, Math.min(left, last - 1));
            int to = Math.min(last, from + 1);
            boolean on = wanted[i] == abscissae[left] || abscissae[to] == abscissae[from];
            double share = (wanted[i] - abscissae[from]) / (abscissae[to] - abscissae[from]);
            result[i] = on ? values[left] : values[from] + share * (values[to] - values[from]);
        }
        return result;
    }
}
