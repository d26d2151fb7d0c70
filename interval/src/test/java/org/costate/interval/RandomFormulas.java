package org.costate.interval;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;

/** Seeded formulas in the model language. */
public final class RandomFormulas {
    private static final String[] ANY = {
        "(# + #)",
        "(# - #)",
        "(#*#)",
        "(#*#)",
        "(#/#)",
        "(#)^2",
        "(#)^3",
        "(#)^-1",
        "(#)^0.7",
        "(#)^tanh(#)",
        "(-#)",
        "exp(atan(#))",
        "log(#)",
        "log10(#)",
        "sqrt(#)",
        "sin(#)",
        "cos(#)",
        "tan(#)",
        "asin(#)",
        "acos(#)",
        "atan(#)",
        "atan2(#, #)",
        "sinh(sin(#))",
        "cosh(cos(#))",
        "tanh(atan(#))",
        "expm1(atan(#))",
        "log1p(#)",
        "asinh(#)",
        "acosh(1 + #)",
        "atanh(#)",
        "erf(sin(#))",
        "floor(#)",
        "ceil(#)",
        "mod(#, #)",
        "if(floor(#) == 0 or # != 1, #, #)",
        "abs(#)",
        "sign(#)",
        "min(#, #)",
        "max(#, #)",
        "if(# < #, #, #)",
        "if(# >= 0.25 and not # > 1, #, #)",
        "if(# <= 0 or # > 0.5, #, #)"
    };

    private static final String[] SMOOTH = {
        "(# + #)",
        "(# - #)",
        "(#*#)",
        "(#*#)",
        "(#/(2 + (#)^2))",
        "(#)^2",
        "(#)^3",
        "exp(-(#)^2)",
        "log(2 + (#)^2)",
        "log10(3 + (#)^2)",
        "sqrt(2 + (#)^2)",
        "sin(#)",
        "cos(#)",
        "tan((#)/4)",
        "asin((#)/8)",
        "acos((#)/8)",
        "atan(#/2)",
        "atan2(#, 3 + #)",
        "sinh(#)",
        "cosh(#)",
        "tanh(#/2)",
        "expm1(#/2)",
        "log1p(2 + #)",
        "asinh(#)",
        "acosh(4 + #)",
        "atanh((#)/8)",
        "erf(#)",
        "(mod(# + 30, 20) - 10)",
        "floor(0.5 + (#)/20)",
        "(4 + #)^0.3",
        "(4 + #)^(#/4)",
        "(abs(# - 9) - 9)",
        "min(#, 9)"
    };

    private RandomFormulas() {}

    /** Returns a formula that may jump, and may be undefined. */
    public static String any(Random random, int depth, String... leaves) {
        return grow(ANY, random, depth, leaves);
    }

    /** Returns a formula that is smooth while its leaves are about 1 or less. */
    public static String smooth(Random random, int depth, String... leaves) {
        return grow(SMOOTH, random, depth, leaves);
    }

    /** Returns each smooth operation, applied to one formula. */
    public static List<String> everySmooth(String operand) {
        return Arrays.stream(SMOOTH)
                .distinct()
                .map(pattern -> pattern.replace("#", operand))
                .toList();
    }

    private static String grow(String[] patterns, Random random, int depth, String[] leaves) {
        if (depth == 0) {
            return leaves[random.nextInt(leaves.length)];
        }
        return Pattern.compile("#")
                .matcher(patterns[random.nextInt(patterns.length)])
                .replaceAll(hole -> grow(patterns, random, random.nextInt(4) == 0 ? 0 : depth - 1, leaves));
    }

    /** Returns a corner of a box, or a point on a face or inside. */
    public static double[] point(Random random, List<Interval> sides) {
        return sides.stream()
                .mapToDouble(side -> switch (random.nextInt(3)) {
                    case 0 -> side.lower();
                    case 1 -> side.upper();
                    default -> Math.min(side.upper(), side.lower() + random.nextDouble() * side.width());
                })
                .toArray();
    }
}
