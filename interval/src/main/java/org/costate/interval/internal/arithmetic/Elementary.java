package org.costate.interval.internal.arithmetic;

import java.util.function.DoubleUnaryOperator;
import org.costate.interval.Interval;

/**
 * The elementary functions on intervals that are not empty. Each library result is widened by twice the error that the
 * Javadoc of {@link Math} allows, since that is in units of the exact result, which may lie in the next binade.
 */
public final class Elementary {
    public static final Interval UNIT = Interval.of(-1, 1);
    public static final Interval NOT_NEGATIVE = Interval.of(0, Double.POSITIVE_INFINITY);
    public static final Interval HALF_PI = Interval.of(Math.PI / 2, Math.nextUp(Math.PI / 2));

    private static final Interval FROM_MINUS_ONE = Interval.of(-1, Double.POSITIVE_INFINITY);

    private static final int USUAL = 2;
    private static final int ANGLE = 4;
    private static final int HYPERBOLIC = 5;

    private Elementary() {}

    public static Interval exp(Interval x) {
        return Interval.of(
                x.lower() == 0 ? 1 : Math.max(0, below(Math.exp(x.lower()), USUAL)),
                x.upper() == 0 ? 1 : above(Math.exp(x.upper()), USUAL));
    }

    public static Interval expm1(Interval x) {
        return throughOrigin(x, Math::expm1, USUAL).intersect(FROM_MINUS_ONE);
    }

    public static Interval log1p(Interval x) {
        return x.upper() > -1 ? throughOrigin(x.intersect(FROM_MINUS_ONE), Math::log1p, USUAL) : Interval.EMPTY;
    }

    public static Interval log(Interval x) {
        return logarithm(x, Math::log);
    }

    public static Interval log10(Interval x) {
        return logarithm(x, Math::log10);
    }

    private static Interval logarithm(Interval x, DoubleUnaryOperator function) {
        if (x.upper() <= 0) {
            return Interval.EMPTY;
        }
        return Interval.of(
                x.lower() == 1 ? 0 : below(function.applyAsDouble(Math.max(0, x.lower())), USUAL),
                x.upper() == 1 ? 0 : above(function.applyAsDouble(x.upper()), USUAL));
    }

    public static Interval sin(Interval x) {
        if (x.magnitude() < 1.5) {
            return throughOrigin(x, Math::sin, USUAL).intersect(UNIT);
        }
        return wave(halfTurnsPastQuarter(x), Math.sin(x.lower()), Math.sin(x.upper()));
    }

    public static Interval cos(Interval x) {
        if (x.magnitude() == 0) {
            return Interval.of(1);
        }
        return wave(x.divide(Interval.PI), Math.cos(x.lower()), Math.cos(x.upper()));
    }

    private static Interval halfTurnsPastQuarter(Interval x) {
        return x.divide(Interval.PI).subtract(Interval.of(0.5));
    }

    /** Bounds a wave that is 1 where its phase is even, and -1 where it is odd, from its values at both ends. */
    private static Interval wave(Interval phase, double first, double last) {
        if (!(phase.magnitude() < 0x1p52)) {
            return UNIT;
        }
        double extremum = Math.ceil(phase.lower());
        boolean one = extremum <= phase.upper();
        boolean two = extremum + 1 <= phase.upper();
        boolean even = ((long) extremum & 1) == 0;
        return Interval.of(
                two || (one && !even) ? -1 : Math.max(-1, below(Math.min(first, last), USUAL)),
                two || (one && even) ? 1 : Math.min(1, above(Math.max(first, last), USUAL)));
    }

    /** Returns the whole line unless the interval is proved free of poles. */
    public static Interval tan(Interval x) {
        Interval phase = halfTurnsPastQuarter(x);
        return Math.ceil(phase.lower()) <= phase.upper() ? Interval.ENTIRE : throughOrigin(x, Math::tan, USUAL);
    }

    public static Interval asin(Interval x) {
        Interval inside = x.intersect(UNIT);
        return inside.isEmpty() ? inside : throughOrigin(inside, Math::asin, USUAL);
    }

    public static Interval acos(Interval x) {
        Interval inside = x.intersect(UNIT);
        if (inside.isEmpty()) {
            return inside;
        }
        return Interval.of(
                Math.max(0, below(Math.acos(inside.upper()), USUAL)), above(Math.acos(inside.lower()), USUAL));
    }

    public static Interval atan(Interval x) {
        return throughOrigin(x, Math::atan, USUAL);
    }

    /** Bounds the angle of (x, y). It is π on the negative x axis, and undefined at the origin. */
    public static Interval atan2(Interval y, Interval x) {
        Interval circle = Interval.PI.hull(Interval.PI.negate());
        if (x.lower() < 0 && y.lower() < 0 && y.upper() >= 0) {
            return circle;
        }
        // Away from the cut the extremes lie at corners. A corner at the origin adds nothing to its neighbours.
        return angle(y.lower(), x.lower())
                .hull(angle(y.lower(), x.upper()))
                .hull(angle(y.upper(), x.lower()))
                .hull(angle(y.upper(), x.upper()))
                .intersect(circle);
    }

    private static Interval angle(double y, double x) {
        if (y == 0 && x >= 0) {
            return x == 0 ? Interval.EMPTY : Interval.of(0);
        }
        double angle = Math.atan2(y, x);
        return Interval.of(below(angle, ANGLE), above(angle, ANGLE));
    }

    public static Interval sinh(Interval x) {
        return throughOrigin(x, Math::sinh, HYPERBOLIC);
    }

    public static Interval cosh(Interval x) {
        Interval size = x.abs();
        return Interval.of(
                Math.max(1, below(Math.cosh(size.lower()), HYPERBOLIC)), above(Math.cosh(size.upper()), HYPERBOLIC));
    }

    public static Interval tanh(Interval x) {
        return throughOrigin(x, Math::tanh, HYPERBOLIC).intersect(UNIT);
    }

    public static Interval floor(Interval x) {
        return x.isEmpty() ? x : Interval.of(Math.floor(x.lower()), Math.floor(x.upper()));
    }

    /** Bounds a - b·floor(a/b), which lies between 0 and b. */
    public static Interval mod(Interval a, Interval b) {
        return a.subtract(floor(a.divide(b)).multiply(b)).intersect(b.hull(Interval.of(0)));
    }

    /** Bounds an increasing function that is 0 at 0. */
    private static Interval throughOrigin(Interval x, DoubleUnaryOperator function, int units) {
        return Interval.of(
                x.lower() == 0 ? 0 : below(function.applyAsDouble(x.lower()), units),
                x.upper() == 0 ? 0 : above(function.applyAsDouble(x.upper()), units));
    }

    static double below(double computed, int units) {
        double finite = Math.min(computed, Double.MAX_VALUE);
        return Rounding.addDown(finite, -units * Math.ulp(finite));
    }

    static double above(double computed, int units) {
        return -below(-computed, units);
    }
}
