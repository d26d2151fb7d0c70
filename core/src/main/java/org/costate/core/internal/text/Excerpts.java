package org.costate.core.internal.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Puts users' text and numbers into messages. */
public final class Excerpts {
    private static final int LONGEST = 60;

    private Excerpts() {}

    /** Returns the text in quotes, shortened if it is long. */
    public static String quote(String text) {
        return '"' + shorten(text) + '"';
    }

    /** Returns the text shortened if it is long, and with nothing in it that a terminal would act on. */
    public static String shorten(String text) {
        StringBuilder shown = new StringBuilder();
        for (int i = 0; i < text.length(); i += Character.charCount(text.codePointAt(i))) {
            if (i >= LONGEST) {
                return shown.append("...").toString();
            }
            int character = text.codePointAt(i);
            if (Character.isISOControl(character) || Character.getType(character) == Character.FORMAT) {
                shown.append(String.format(Locale.ROOT, "<U+%04X>", character));
            } else {
                shown.appendCodePoint(character);
            }
        }
        return shown.toString();
    }

    /** Returns a number with the digits that it needs to be read back, and no exponent if it is of ordinary size. */
    public static String number(double value) {
        double size = Math.abs(value);
        if (value == 0 || (size >= 1e-6 && size < 1e15)) {
            return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
        }
        return Double.toString(value);
    }

    /** Returns a number to six digits. */
    public static String rounded(double value) {
        return Double.isFinite(value) && Math.abs(value) < 1e6
                ? number(BigDecimal.valueOf(value).round(new MathContext(6)).doubleValue())
                : number(Math.rint(value));
    }
}
