package org.costate.interval.internal.search;

import java.util.Arrays;
import org.costate.interval.Interval;
import org.costate.interval.internal.arithmetic.Elementary;
import org.costate.interval.internal.taylor.TaylorModel;

/**
 * A Taylor model in some of a problem's quantities, each of which is scaled to [-1, 1].
 *
 * @param quantities the quantity for which each of the model's variables stands
 */
public record Prediction(TaylorModel model, int[] quantities) {
    /** Returns the same on a part of each quantity's [-1, 1]. Those past the last part keep all of it. */
    Prediction restrict(Interval[] parts) {
        Interval[] own = new Interval[quantities.length];
        Arrays.setAll(
                own, variable -> quantities[variable] < parts.length ? parts[quantities[variable]] : Elementary.UNIT);
        return new Prediction(model.restrict(own), quantities);
    }

    /** Returns the model's slopes in so many quantities. */
    public double[] slopes(int count) {
        return spread(model.slopes(), new double[count]);
    }

    /** Returns the polynomial at a point, and writes its slopes there into an array of zeros. It rounds to nearest. */
    public double linearize(double[] point, double[] slopes) {
        double[] own = new double[quantities.length];
        Arrays.setAll(own, variable -> point[quantities[variable]]);
        double[] ownSlopes = new double[own.length];
        double value = model.linearize(own, ownSlopes);
        spread(ownSlopes, slopes);
        return value;
    }

    private double[] spread(double[] own, double[] all) {
        for (int variable = 0; variable < own.length; variable++) {
            all[quantities[variable]] = own[variable];
        }
        return all;
    }
}
