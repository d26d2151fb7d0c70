package org.costate.interval.internal.arithmetic;

import org.costate.interval.Interval;

/** Each method bounds the numbers of {@code x} at which an operation can give a number of {@code result}. */
public final class Reverse {
    private static final Interval ONE = Interval.of(1);
    private static final Interval TURN = Interval.PI.multiply(Interval.of(2));

    private Reverse() {}

    public static Interval multiply(Interval factor, Interval result, Interval x) {
        if (factor.contains(0) && result.contains(0)) {
            return x;
        }
        Interval positive = factor.intersect(Elementary.NOT_NEGATIVE);
        Interval negative = factor.intersect(Elementary.NOT_NEGATIVE.negate());
        return x.intersect(result.divide(positive)).hull(x.intersect(result.divide(negative)));
    }

    public static Interval abs(Interval result, Interval x) {
        Interval size = result.intersect(Elementary.NOT_NEGATIVE);
        return x.intersect(size).hull(x.intersect(size.negate()));
    }

    public static Interval wholePower(Interval result, double exponent, Interval x) {
        if (exponent == 0) {
            return result.contains(1) ? x : Interval.EMPTY;
        }
        Interval positive = root(result, exponent);
        if (exponent % 2 == 0) {
            return abs(positive, x);
        }
        return x.intersect(positive)
                .hull(x.intersect(root(result.negate(), exponent).negate()));
    }

    private static Interval root(Interval result, double exponent) {
        Interval size = result.intersect(Elementary.NOT_NEGATIVE);
        Interval root = Math.abs(exponent) == 2 ? size.sqrt() : size.pow(ONE.divide(Interval.of(Math.abs(exponent))));
        return exponent > 0 ? root : ONE.divide(root);
    }

    public static Interval sin(Interval result, Interval x) {
        Interval rising = result.asin();
        return periodic(rising, TURN, x).hull(periodic(Interval.PI.subtract(rising), TURN, x));
    }

    public static Interval cos(Interval result, Interval x) {
        Interval falling = result.acos();
        return periodic(falling, TURN, x).hull(periodic(falling.negate(), TURN, x));
    }

    public static Interval tan(Interval result, Interval x) {
        return periodic(result.atan(), Interval.PI, x);
    }

    public static Interval sinh(Interval result, Interval x) {
        return x.intersect(inverseSinh(result).hull(inverseSinh(result.negate()).negate()));
    }

    private static Interval inverseSinh(Interval result) {
        Interval y = result.intersect(Elementary.NOT_NEGATIVE);
        return y.add(y.multiply(y).add(ONE).sqrt()).log();
    }

    public static Interval cosh(Interval result, Interval x) {
        Interval y = result.intersect(Interval.of(1, Double.POSITIVE_INFINITY));
        return abs(y.add(y.multiply(y).subtract(ONE).sqrt()).log(), x);
    }

    public static Interval tanh(Interval result, Interval x) {
        Interval y = result.intersect(Elementary.UNIT);
        return x.intersect(ONE.add(y).divide(ONE.subtract(y)).log().multiply(Interval.of(0.5)));
    }

    /** Bounds the part of x that the copies of a branch, a period apart, can meet. */
    private static Interval periodic(Interval branch, Interval period, Interval x) {
        Interval copies = x.subtract(branch).divide(period);
        double first = Math.ceil(copies.lower());
        double last = Math.floor(copies.upper());
        return first <= last ? x.intersect(branch.add(period.multiply(Interval.of(first, last)))) : Interval.EMPTY;
    }
}
