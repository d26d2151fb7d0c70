package org.costate.core.internal.text;

import java.math.BigDecimal;
import java.math.MathContext;

/** Writes numbers as people do, whatever the locale. */
public final class Numbers {
    private static final int MESSAGE_DIGITS = 6;

    private Numbers() {}

    /** Returns a text that reads back as the same double: {@code 3}, {@code 0.25}, {@code 1.5e-7}. */
    public static String exact(double value) {
        String text = Double.toString(value);
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? text : value > 0 ? "inf" : "-inf";
        }
        if (value == Math.rint(value) && Math.abs(value) < 1e15) {
            return Long.toString((long) value);
        }
        return text.replace(".0E", "e").replace('E', 'e');
    }

    /** Returns a number to six significant digits. */
    public static String brief(double value) {
        return rounded(value, MESSAGE_DIGITS);
    }

    /** Returns a number to at most this many significant digits, with an exponent if it is very large or small. */
    public static String rounded(double value, int digits) {
        if (!Double.isFinite(value) || value == 0) {
            return exact(value);
        }
        BigDecimal decimal =
                BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
        int exponent = decimal.precision() - decimal.scale() - 1;
        return exponent >= -4 && exponent < Math.max(digits, MESSAGE_DIGITS)
                ? decimal.toPlainString()
                : decimal.movePointLeft(exponent).stripTrailingZeros().toPlainString() + "e" + exponent;
    }
}
