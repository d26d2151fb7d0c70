package org.costate.interval.internal.arithmetic;

import org.costate.interval.Interval;

/** Powers of intervals that are not empty. A negative base has whole powers only, and 0^0 is 1. */
public final class Powers {
    private static final int UNITS = 2;

    private Powers() {}

    public static Interval power(Interval base, Interval exponent) {
        if (isWhole(exponent)) {
            return whole(base, exponent.lower());
        }
        Interval result = ofNotNegative(base.intersect(Elementary.NOT_NEGATIVE), exponent);
        double first = Math.ceil(exponent.lower());
        double last = Math.floor(exponent.upper());
        if (base.lower() >= 0 || first > last) {
            return result;
        }
        if (first == last) {
            return result.hull(whole(base, first));
        }
        Interval size = ofNotNegative(base.negate().intersect(Elementary.NOT_NEGATIVE), Interval.of(first, last));
        return result.hull(size).hull(size.negate());
    }

    /** Tells whether an interval is one whole number. */
    public static boolean isWhole(Interval x) {
        return x.lower() == x.upper() && x.lower() == Math.rint(x.lower());
    }

    private static Interval whole(Interval base, double exponent) {
        if (exponent == 0) {
            return Interval.of(1);
        }
        if (exponent < 0) {
            return Interval.of(1).divide(whole(base, -exponent));
        }
        if (exponent % 2 == 0) {
            Interval size = base.abs();
            return Interval.of(wholeDown(size.lower(), exponent), wholeUp(size.upper(), exponent));
        }
        return Interval.of(
                base.lower() < 0 ? -wholeUp(-base.lower(), exponent) : wholeDown(base.lower(), exponent),
                base.upper() < 0 ? -wholeDown(-base.upper(), exponent) : wholeUp(base.upper(), exponent));
    }

    private static double wholeDown(double base, double exponent) {
        if (exponent > 4) {
            return down(base, exponent);
        }
        return exponent == 1 ? base : Rounding.multiplyDown(base, wholeDown(base, exponent - 1));
    }

    private static double wholeUp(double base, double exponent) {
        if (exponent > 4) {
            return up(base, exponent);
        }
        return exponent == 1 ? base : Rounding.multiplyUp(base, wholeUp(base, exponent - 1));
    }

    /** The power is monotonic in each operand, so its extremes, or their limits, are at corners. */
    private static Interval ofNotNegative(Interval base, Interval exponent) {
        if (base.isEmpty()) {
            return base;
        }
        if (base.upper() == 0) {
            return (exponent.upper() > 0 ? base : Interval.EMPTY)
                    .hull(exponent.contains(0) ? Interval.of(1) : Interval.EMPTY);
        }
        double lower = Math.min(
                down(exponent.lower() >= 0 ? base.lower() : base.upper(), exponent.lower()),
                down(exponent.upper() >= 0 ? base.lower() : base.upper(), exponent.upper()));
        double upper = Math.max(
                up(exponent.lower() >= 0 ? base.upper() : base.lower(), exponent.lower()),
                up(exponent.upper() >= 0 ? base.upper() : base.lower(), exponent.upper()));
        return Interval.of(lower, upper);
    }

    private static double down(double base, double exponent) {
        return base == 1 || exponent == 0 ? 1 : Math.max(0, Elementary.below(Math.pow(base, exponent), UNITS));
    }

    private static double up(double base, double exponent) {
        if (base == 0 && exponent > 0) {
            return 0;
        }
        return base == 1 || exponent == 0 ? 1 : Elementary.above(Math.pow(base, exponent), UNITS);
    }
}
