package org.costate.interval;

import java.math.BigDecimal;
import org.costate.core.InputException;
import org.costate.interval.internal.arithmetic.Decimals;
import org.costate.interval.internal.arithmetic.Elementary;
import org.costate.interval.internal.arithmetic.Powers;
import org.costate.interval.internal.arithmetic.Rounding;
import org.jspecify.annotations.Nullable;

/**
 * A closed set of real numbers without gaps, which may be empty or unbounded. The result of an operation holds every
 * value that it takes on its operands, leaving out the points where it is undefined. For + − × ÷ and the square root it
 * is the narrowest such interval of doubles.
 */
public final class Interval {
    /** The interval with no number in it. */
    public static final Interval EMPTY = new Interval(Double.NaN, Double.NaN);

    /** All real numbers. */
    public static final Interval ENTIRE = new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

    /** The two doubles around π. */
    public static final Interval PI = new Interval(Math.PI, Math.nextUp(Math.PI));

    private final double lower;
    private final double upper;

    private Interval(double lower, double upper) {
        // Adding zero turns -0 into 0.
        this.lower = lower + 0.0;
        this.upper = upper + 0.0;
    }

    /**
     * Returns the numbers from one bound to the other. An infinite bound leaves that side open.
     *
     * @throws InputException if there is no such number
     */
    public static Interval of(double lower, double upper) {
        if (!(lower <= upper) || lower == Double.POSITIVE_INFINITY || upper == Double.NEGATIVE_INFINITY) {
            throw new InputException(
                    "[" + lower + ", " + upper + "] holds no real number; write the lower bound first");
        }
        return new Interval(lower, upper);
    }

    /** Returns exactly this double. For a decimal such as 0.1, which no double equals, use {@link #around}. */
    public static Interval of(double point) {
        return of(point, point);
    }

    /** Returns the narrowest interval that holds a decimal number. */
    public static Interval around(BigDecimal number) {
        double nearest = Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, Double.parseDouble(number.toString())));
        return Decimals.literal(nearest, number.compareTo(new BigDecimal(nearest)));
    }

    /** Returns the lower bound: negative infinity if there is none, and NaN if this is empty. */
    public double lower() {
        return lower;
    }

    /** Returns the upper bound: positive infinity if there is none, and NaN if this is empty. */
    public double upper() {
        return upper;
    }

    /** Tells whether this holds no number. */
    public boolean isEmpty() {
        return Double.isNaN(lower);
    }

    /** Tells whether both bounds are finite numbers, which they are not if this is empty. */
    public boolean isBounded() {
        return magnitude() < Double.POSITIVE_INFINITY;
    }

    /** Returns the distance between the bounds, rounded up. */
    public double width() {
        return Rounding.addUp(upper, -lower);
    }

    /** Returns a number of this interval next to its middle; not finite unless this {@link #isBounded}. */
    public double midpoint() {
        return Math.max(lower, Math.min(upper, lower / 2 + upper / 2));
    }

    /** Returns the greatest distance from the {@link #midpoint}, rounded up. */
    public double radius() {
        double middle = midpoint();
        return Math.max(Rounding.addUp(upper, -middle), Rounding.addUp(middle, -lower));
    }

    /** Returns the greatest absolute value. */
    public double magnitude() {
        return Math.max(Math.abs(lower), Math.abs(upper));
    }

    /** Tells whether a number lies between the bounds, or on one. */
    public boolean contains(double number) {
        return lower <= number && number <= upper;
    }

    /** Tells whether every number of another interval is in this one. */
    public boolean contains(Interval other) {
        return other.isEmpty() || (lower <= other.lower && other.upper <= upper);
    }

    /** Tells whether the two have a number in common. */
    public boolean intersects(Interval other) {
        return lower <= other.upper && other.lower <= upper;
    }

    /** Returns the numbers that are in both. */
    public Interval intersect(Interval other) {
        return intersects(other) ? new Interval(Math.max(lower, other.lower), Math.min(upper, other.upper)) : EMPTY;
    }

    /** Returns the narrowest interval that holds both. */
    public Interval hull(Interval other) {
        if (isEmpty() || other.isEmpty()) {
            return isEmpty() ? other : this;
        }
        return new Interval(Math.min(lower, other.lower), Math.max(upper, other.upper));
    }

    /** Returns the opposites. */
    public Interval negate() {
        return new Interval(-upper, -lower);
    }

    /** Returns the sums. */
    public Interval add(Interval other) {
        return new Interval(Rounding.addDown(lower, other.lower), Rounding.addUp(upper, other.upper));
    }

    /** Returns the differences. */
    public Interval subtract(Interval other) {
        return new Interval(Rounding.addDown(lower, -other.upper), Rounding.addUp(upper, -other.lower));
    }

    /** Returns the products. */
    public Interval multiply(Interval other) {
        return new Interval(
                Rounding.leastProduct(lower, upper, other.lower, other.upper),
                Rounding.greatestProduct(lower, upper, other.lower, other.upper));
    }

    /** Returns the quotients by the numbers of another interval that are not zero. */
    public Interval divide(Interval other) {
        if (isEmpty() || !(other.magnitude() > 0)) {
            return EMPTY;
        }
        if (magnitude() == 0) {
            return this;
        }
        if (other.lower < 0) {
            return other.upper > 0 ? ENTIRE : negate().divide(other.negate());
        }
        return new Interval(leastQuotient(lower, other), -leastQuotient(-upper, other));
    }

    private static double leastQuotient(double dividend, Interval positive) {
        if (dividend >= 0) {
            return Rounding.divideDown(dividend, positive.upper);
        }
        return positive.lower == 0 ? Double.NEGATIVE_INFINITY : Rounding.divideDown(dividend, positive.lower);
    }

    /** Returns the powers. A negative number has whole powers only, and 0^0 is 1. */
    public Interval pow(Interval exponent) {
        return isEmpty() || exponent.isEmpty() ? EMPTY : Powers.power(this, exponent);
    }

    /** Returns the square roots. */
    public Interval sqrt() {
        return upper >= 0 ? new Interval(Rounding.sqrtDown(Math.max(0, lower)), Rounding.sqrtUp(upper)) : EMPTY;
    }

    /** Returns the exponentials. */
    public Interval exp() {
        return isEmpty() ? this : Elementary.exp(this);
    }

    /** Returns the natural logarithms. */
    public Interval log() {
        return isEmpty() ? this : Elementary.log(this);
    }

    /** Returns the logarithms to base 10. */
    public Interval log10() {
        return isEmpty() ? this : Elementary.log10(this);
    }

    /** Returns the sines. */
    public Interval sin() {
        return isEmpty() ? this : Elementary.sin(this);
    }

    /** Returns the cosines. */
    public Interval cos() {
        return isEmpty() ? this : Elementary.cos(this);
    }

    /** Returns the tangents. */
    public Interval tan() {
        return isEmpty() ? this : Elementary.tan(this);
    }

    /** Returns the arc sines. */
    public Interval asin() {
        return Elementary.asin(this);
    }

    /** Returns the arc cosines. */
    public Interval acos() {
        return Elementary.acos(this);
    }

    /** Returns the arc tangents. */
    public Interval atan() {
        return isEmpty() ? this : Elementary.atan(this);
    }

    /** Returns the angles, in (−π, π], of the points other than the origin whose y is in this interval. */
    public Interval atan2(Interval x) {
        return isEmpty() || x.isEmpty() ? EMPTY : Elementary.atan2(this, x);
    }

    /** Returns the hyperbolic sines. */
    public Interval sinh() {
        return isEmpty() ? this : Elementary.sinh(this);
    }

    /** Returns the hyperbolic cosines. */
    public Interval cosh() {
        return isEmpty() ? this : Elementary.cosh(this);
    }

    /** Returns the hyperbolic tangents. */
    public Interval tanh() {
        return isEmpty() ? this : Elementary.tanh(this);
    }

    /** Returns the absolute values. */
    public Interval abs() {
        return new Interval(Math.max(0, Math.max(lower, -upper)), magnitude());
    }

    /** Returns the hull of the signs -1, 0 and 1 that occur. */
    public Interval sign() {
        return new Interval(Math.signum(lower), Math.signum(upper));
    }

    /** Returns the smaller of each pair of numbers. */
    public Interval min(Interval other) {
        return new Interval(Math.min(lower, other.lower), Math.min(upper, other.upper));
    }

    /** Returns the greater of each pair of numbers. */
    public Interval max(Interval other) {
        return new Interval(Math.max(lower, other.lower), Math.max(upper, other.upper));
    }

    /** Writes {@code [lower, upper]}, rounded outward to this many significant digits, or {@code empty}. */
    public String format(int digits) {
        return isEmpty() ? "empty" : "[" + Decimals.down(lower, digits) + ", " + Decimals.up(upper, digits) + "]";
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Interval that
                && Double.compare(lower, that.lower) == 0
                && Double.compare(upper, that.upper) == 0;
    }

    @Override
    public int hashCode() {
        return 31 * Double.hashCode(lower) + Double.hashCode(upper);
    }

    @Override
    public String toString() {
        return format(17);
    }
}
