package org.costate.cli.common;

import java.util.regex.Pattern;
import org.costate.core.internal.text.Excerpts;
import picocli.CommandLine;
import picocli.CommandLine.TypeConversionException;

/**
 * Converts the values of numeric options. Java's own parser reads {@code 1d} and {@code 1f} as 1, where the user means
 * a day or has mistyped, and takes {@code 0x1p3} and {@code NaN}.
 */
public final class NumberOptions {
    private static final Pattern DECIMAL = Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
    private static final Pattern INFINITY = Pattern.compile("[-+]?Infinity");

    private NumberOptions() {}

    /** Makes a command, and the subcommands that it has by now, take only plain decimal numbers. */
    public static void register(CommandLine line) {
        line.registerConverter(Double.class, NumberOptions::decimal);
        line.registerConverter(double.class, NumberOptions::decimal);
    }

    private static Double decimal(String value) {
        String text = value.strip();
        if (!DECIMAL.matcher(text).matches() && !INFINITY.matcher(text).matches()) {
            boolean unit = text.matches("[-+]?[\\d.]+ ?\\p{L}+");
            throw new TypeConversionException(Excerpts.quote(text) + " is no number; write it like 2.5 or 1e-3"
                    + (unit ? ", with no unit (times are in the unit of t, and a time limit is in seconds)" : ""));
        }
        return Double.valueOf(text);
    }
}
