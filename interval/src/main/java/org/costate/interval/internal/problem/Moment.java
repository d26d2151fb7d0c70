package org.costate.interval.internal.problem;

import java.util.List;
import org.costate.interval.Interval;
import org.costate.interval.internal.arithmetic.Decimals;

/**
 * An instant in real numbers.
 *
 * @param time a double that stands for it
 * @param formula empty if that double is known to be the nearest; else it tells this instant's formula from all others
 */
record Moment(double time, Interval enclosure, List<Long> formula) {
    /** A simulation takes instants for one if they are this many roundings apart. */
    private static final int NEAR = 4;

    static Moment nearest(double time) {
        return new Moment(time + 0.0, Decimals.written(time), List.of());
    }

    /** Instants that round to the same double count as one, and so do those of one formula. */
    boolean coincides(Moment other) {
        return time == other.time && formula.equals(other.formula);
    }

    /** Tells whether only rounding says which of two instants comes first. */
    boolean isInDoubt(Moment other) {
        double margin = NEAR * Math.ulp(time);
        return !coincides(other) && enclosure.add(Interval.of(-margin, margin)).intersects(other.enclosure);
    }
}
