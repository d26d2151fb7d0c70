package org.costate.interval.internal.arithmetic;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import org.costate.interval.Interval;
import org.costate.tape.internal.graph.Nodes;
import org.jspecify.annotations.Nullable;

/** From doubles to intervals that hold the decimal numbers which they stand for, and back. */
public final class Decimals {
    /** Two decimals of this many digits never round to the same double. */
    private static final int SAFE_DIGITS = 15;

    private Decimals() {}

    /** Encloses every number that rounds to this double. */
    public static Interval around(double nearest) {
        return Interval.of(Math.nextDown(nearest), Math.nextUp(nearest));
    }

    /** Encloses a double and its shortest decimal: a point if they are equal, as for 0.5, and not for 0.1. */
    public static Interval written(double nearest) {
        boolean whole = nearest == Math.rint(nearest) && Math.abs(nearest) < 1e15;
        return whole || new BigDecimal(nearest).precision() <= SAFE_DIGITS ? Interval.of(nearest) : around(nearest);
    }

    /** Returns the decimal of at most 15 digits that rounds to this double, or null if there is none. */
    public static @Nullable BigDecimal shortDecimal(double nearest) {
        BigDecimal decimal = Double.isFinite(nearest) ? new BigDecimal(nearest, new MathContext(SAFE_DIGITS)) : null;
        return decimal != null && decimal.doubleValue() == nearest ? decimal : null;
    }

    /** Encloses a literal, given the side of the nearest double on which it lies. */
    public static Interval literal(double nearest, int side) {
        if (side == Nodes.EITHER_SIDE) {
            return around(nearest);
        }
        return Interval.of(side < 0 ? Math.nextDown(nearest) : nearest, side > 0 ? Math.nextUp(nearest) : nearest);
    }

    /** Writes a number that is no greater than this one. */
    public static String down(double value, int digits) {
        return text(value, new MathContext(digits, RoundingMode.FLOOR));
    }

    /** Writes a number that is no less than this one. */
    public static String up(double value, int digits) {
        return text(value, new MathContext(digits, RoundingMode.CEILING));
    }

    private static String text(double value, MathContext context) {
        if (Double.isInfinite(value)) {
            return value > 0 ? "inf" : "-inf";
        }
        BigDecimal rounded = new BigDecimal(value).round(context).stripTrailingZeros();
        int exponent = rounded.precision() - rounded.scale() - 1;
        return exponent >= -5 && exponent < 9
                ? rounded.toPlainString()
                : rounded.movePointLeft(exponent).toPlainString() + "e" + exponent;
    }
}
