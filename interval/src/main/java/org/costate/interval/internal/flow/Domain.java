package org.costate.interval.internal.flow;

import org.costate.interval.Interval;
import org.costate.interval.internal.arithmetic.Elementary;
import org.costate.interval.internal.arithmetic.Polytope;
import org.costate.interval.internal.taylor.TaylorModel;

/** The change of scale between the range of an uncertain quantity and the [-1, 1] of its Taylor model variable. */
public final class Domain {
    private Domain() {}

    /** Encloses the values of the variable that stand for a part of the range. */
    public static Interval toVariable(Interval range, Interval part) {
        if (range.radius() == 0 || part.equals(range)) {
            return Elementary.UNIT;
        }
        return part.subtract(Interval.of(range.midpoint()))
                .divide(Interval.of(range.radius()))
                .intersect(Elementary.UNIT);
    }

    /** Encloses the part of the range for which some values of the variable stand. */
    public static Interval fromVariable(Interval range, Interval values) {
        return Interval.of(range.midpoint())
                .add(values.multiply(Interval.of(range.radius())))
                .intersect(range);
    }

    /** Cuts from a polytope the points at which a quantity cannot lie in a target. */
    public static void cut(Polytope polytope, TaylorModel quantity, Interval target) {
        polytope.cut(quantity.slopes(), target.subtract(quantity.intercept()));
    }
}
