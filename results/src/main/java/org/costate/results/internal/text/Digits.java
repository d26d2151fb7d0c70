package org.costate.results.internal.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import org.costate.core.internal.text.Numbers;

/** Numbers with as many digits as their uncertainty supports, whatever the locale. */
public final class Digits {
    /** What stands for a number that does not exist. */
    public static final String NONE = "-";

    private static final int USUAL = 6;
    private static final int MOST = 12;

    private Digits() {}

    /** Returns a number to so many significant digits, without zeros at its end. */
    public static String significant(double value, int digits) {
        return Double.isNaN(value) ? NONE : Numbers.rounded(value, digits);
    }

    /** Returns a number with a fixed count of decimals. */
    public static String decimals(double value, int count) {
        if (!Double.isFinite(value) || Math.abs(value) >= 1e9) {
            return significant(value, USUAL);
        }
        return BigDecimal.valueOf(value).setScale(count, RoundingMode.HALF_EVEN).toPlainString();
    }

    /**
     * Returns a number of an estimate's row: rounded at the second digit of the error, and with the power of ten that the
     * row shares. With no error it has six digits.
     */
    public static String matching(double number, double value, double error) {
        if (!Double.isFinite(number) || !(error > 0) || !Double.isFinite(error)) {
            return significant(number, USUAL);
        }
        int leading = exponent(BigDecimal.valueOf(Math.max(Math.abs(value), error)));
        int place = exponent(BigDecimal.valueOf(error).round(new MathContext(2))) - 1;
        if (place <= leading - MOST) {
            return significant(number, Math.abs(number) < 1e-6 * Math.abs(value) ? 2 : MOST);
        }
        BigDecimal rounded = BigDecimal.valueOf(number).setScale(-place, RoundingMode.HALF_EVEN);
        // An end of a profile may be far smaller than the error, and must not pass for 0.
        return rounded.signum() == 0 && number != 0 && number != value
                ? significant(number, 2)
                : write(rounded, leading);
    }

    private static int exponent(BigDecimal number) {
        return number.signum() == 0 ? 0 : number.precision() - number.scale() - 1;
    }

    private static String write(BigDecimal number, int exponent) {
        if (exponent >= -3 && exponent < USUAL) {
            return number.toPlainString();
        }
        return number.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
    }
}
