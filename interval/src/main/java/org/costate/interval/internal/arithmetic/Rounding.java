package org.costate.interval.internal.arithmetic;

/**
 * The five basic operations, correctly rounded down or up. Java only rounds to nearest, so each finds the sign of its
 * rounding error exactly, and steps to the next double where it must. NaN passes through.
 */
public final class Rounding {
    /** Below this, the error of a product may underflow and lose its sign. */
    private static final double SMALL = 0x1p-960;

    private static final double HALF_LIFT = 0x1p550;

    private Rounding() {}

    public static double addDown(double a, double b) {
        double sum = a + b;
        return sumError(a, b, sum) < 0 ? Math.nextDown(sum) : sum;
    }

    public static double addUp(double a, double b) {
        double sum = a + b;
        return sumError(a, b, sum) > 0 ? Math.nextUp(sum) : sum;
    }

    /** Returns a + b - sum exactly, where {@code sum} is the rounded sum. */
    public static double sumError(double a, double b, double sum) {
        return Math.abs(a) >= Math.abs(b) ? b - (sum - a) : a - (sum - b);
    }

    /** Multiplies bounds: an infinite one stands for large finite numbers, so zero times it is zero. */
    public static double multiplyDown(double a, double b) {
        double product = a * b;
        if (Math.abs(product) >= SMALL) {
            return Math.fma(a, b, -product) < 0 ? Math.nextDown(product) : product;
        }
        if (a == 0 || b == 0) {
            return Double.isNaN(a + b) ? Double.NaN : 0;
        }
        return excess(a, b, product) < 0 ? Math.nextDown(product) : product;
    }

    public static double multiplyUp(double a, double b) {
        return -multiplyDown(-a, b);
    }

    /** Divides by a number that is not zero. */
    public static double divideDown(double a, double b) {
        double quotient = a / b;
        double excess = excess(quotient, b, a);
        return (b > 0 ? excess > 0 : excess < 0) ? Math.nextDown(quotient) : quotient;
    }

    public static double sqrtDown(double a) {
        double root = Math.sqrt(a);
        return excess(root, root, a) > 0 ? Math.nextDown(root) : root;
    }

    public static double sqrtUp(double a) {
        double root = Math.sqrt(a);
        return excess(root, root, a) < 0 ? Math.nextUp(root) : root;
    }

    /** Returns the least product of a number in [a, b] and one in [c, d], rounded down. */
    public static double leastProduct(double a, double b, double c, double d) {
        if (a >= 0) {
            return multiplyDown(c >= 0 ? a : b, c);
        }
        if (b <= 0) {
            return multiplyDown(d >= 0 ? a : b, d);
        }
        return Math.min(multiplyDown(a, d), multiplyDown(b, c));
    }

    /** Returns the greatest product of a number in [a, b] and one in [c, d], rounded up. */
    public static double greatestProduct(double a, double b, double c, double d) {
        return -leastProduct(-b, -a, c, d);
    }

    /**
     * Turns an error bound that was computed to nearest, from up to a million sums and products of numbers that are not
     * negative, into a true one. The added constant pays for underflow.
     */
    public static double inflate(double bound) {
        return bound * (1 + 0x1p-30) + 0x1p-1000;
    }

    /** Returns a number with the sign of a·b - c, or NaN if an infinite operand makes that meaningless. */
    private static double excess(double a, double b, double c) {
        double product = a * b;
        if (product != c) {
            return product - c;
        }
        if (Math.abs(product) >= SMALL) {
            return Math.fma(a, b, -c);
        }
        boolean firstIsSmaller = Math.abs(a) < Math.abs(b);
        double lifted = (firstIsSmaller ? a : b) * HALF_LIFT * HALF_LIFT;
        return Math.fma(lifted, firstIsSmaller ? b : a, -c * HALF_LIFT * HALF_LIFT);
    }
}
