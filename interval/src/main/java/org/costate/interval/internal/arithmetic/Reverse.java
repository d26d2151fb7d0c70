package org.costate.interval.internal.arithmetic;

import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.costate.interval.Interval;

/** Each method bounds the numbers of {@code x} at which an operation can give a number of {@code result}. */
public final class Reverse {
    private static final Interval ONE = Interval.of(1);
    private static final Interval TURN = Interval.PI.multiply(Interval.of(2));

    /** Brings an end to within a thousandth of the width, which is all that a paving can use. */
    private static final int HALVINGS = 10;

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

    public static Interval cosh(Interval result, Interval x) {
        return abs(Special.acosh(result), x);
    }

    public static Interval base(Interval result, Interval base, Interval exponent) {
        if (Powers.isWhole(exponent)) {
            return wholePower(result, exponent.lower(), base);
        }
        return base.lower() > 0 ? multiply(exponent, result.log(), base.log()).exp() : base;
    }

    public static Interval exponent(Interval result, Interval base, Interval exponent) {
        return base.lower() > 0 ? multiply(base.log(), result.log(), exponent) : exponent;
    }

    public static Interval sign(Interval result) {
        return (result.contains(1) ? Elementary.NOT_NEGATIVE : Interval.EMPTY)
                .hull(result.contains(0) ? Interval.of(0) : Interval.EMPTY)
                .hull(result.contains(-1) ? Elementary.NOT_NEGATIVE.negate() : Interval.EMPTY);
    }

    public static Interval floor(Interval result) {
        double first = Math.ceil(result.lower());
        double last = Math.floor(result.upper());
        return first <= last ? Interval.of(first, last).add(Interval.of(0, 1)) : Interval.EMPTY;
    }

    /** Inverts an increasing function by bisection, for want of a formula. */
    public static Interval increasing(UnaryOperator<Interval> function, Interval result, Interval x) {
        double lower = lastRuledOut(x, point -> function.apply(point).upper() < result.lower());
        double upper = -lastRuledOut(
                x.negate(), point -> function.apply(point.negate()).lower() > result.upper());
        return lower <= upper ? Interval.of(lower, upper) : Interval.EMPTY;
    }

    /** Returns a point of x below which all is ruled out, given a test that rules out a point and all below it. */
    private static double lastRuledOut(Interval x, Predicate<Interval> ruledOut) {
        Interval rest = x;
        for (int halving = 0; halving < HALVINGS && x.isBounded(); halving++) {
            double middle = rest.midpoint();
            rest = ruledOut.test(Interval.of(middle))
                    ? Interval.of(middle, rest.upper())
                    : Interval.of(rest.lower(), middle);
        }
        return rest.lower();
    }

    /** Bounds the part of x that the copies of a branch, a period apart, can meet. */
    private static Interval periodic(Interval branch, Interval period, Interval x) {
        Interval copies = x.subtract(branch).divide(period);
        double first = Math.ceil(copies.lower());
        double last = Math.floor(copies.upper());
        return first <= last ? x.intersect(branch.add(period.multiply(Interval.of(first, last)))) : Interval.EMPTY;
    }
}
