package org.costate.tape.internal.graph;

import org.hipparchus.special.Erf;

/** The operations that {@link Math} lacks. Generated kernels call each by the {@link Operation#spelling} of its name. */
public final class Arithmetic {
    /** Past this, 1 is lost beside a number's square; below its inverse, the square is lost beside 1. */
    private static final double LARGE = 0x1p28;

    private static final double LOG_2 = Math.log(2);

    private Arithmetic() {}

    public static double asinh(double a) {
        double size = Math.abs(a);
        double result = size > LARGE ? Math.log(size) + LOG_2 : Math.log1p(size + a * a / (1 + Math.sqrt(1 + a * a)));
        return Math.copySign(result, a);
    }

    public static double acosh(double a) {
        return a > LARGE ? Math.log(a) + LOG_2 : Math.log1p((a - 1) + Math.sqrt(a - 1) * Math.sqrt(a + 1));
    }

    public static double atanh(double a) {
        return (Math.log1p(a) - Math.log1p(-a)) / 2;
    }

    /** Hipparchus squares the argument, which would underflow. */
    public static double erf(double a) {
        return Math.abs(a) > 1 / LARGE ? Erf.erf(a) : a * (2 / Math.sqrt(Math.PI));
    }

    /** {@link Math#hypot} is slow, so it gets only the sums that leave the range of doubles. */
    public static double hypot(double a, double b) {
        double sum = a * a + b * b;
        return sum > 1e-290 && sum < 1e290 ? Math.sqrt(sum) : Math.hypot(a, b);
    }

    public static double mod(double a, double b) {
        double remainder = a % b;
        return remainder != 0 && (remainder < 0) != (b < 0) ? remainder + b : remainder + 0.0;
    }

    public static double equal(double a, double b) {
        return a == b ? 1 : a < b || a > b ? 0 : Double.NaN;
    }

    public static double less(double a, double b) {
        return a < b ? 1 : a >= b ? 0 : Double.NaN;
    }

    public static double lessOrEqual(double a, double b) {
        return a <= b ? 1 : a > b ? 0 : Double.NaN;
    }

    /** One false operand settles it, so {@code x > 0 and log(x) < 1} is defined everywhere. */
    public static double and(double a, double b) {
        return a == 0 || b == 0 ? 0 : a * b;
    }

    public static double or(double a, double b) {
        return a == 1 || b == 1 ? 1 : a + b;
    }

    public static double not(double a) {
        return 1 - a;
    }

    public static double select(double condition, double whenTrue, double whenFalse) {
        return condition == 1 ? whenTrue : condition == 0 ? whenFalse : Double.NaN;
    }

    public static double chain(double a, double b) {
        double product = a * b;
        return Double.isNaN(product) && (a == 0 || b == 0) ? 0 : product;
    }

    public static double orElse(double value, double fallback) {
        return Double.isNaN(value) ? fallback : value;
    }

    /** Computes, for a generated kernel, a function that has no method of its name. */
    public static double interpret(double a, Operation function) {
        return function.apply(a, 0, 0);
    }

    public static double interpret(double a, double b, Operation function) {
        return function.apply(a, b, 0);
    }
}
