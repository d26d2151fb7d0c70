package org.costate.ode.internal.linear;

/**
 * How exp(hM) is computed, wherever that is done in doubles: a Taylor series over a part of h, and then squarings, each
 * of which doubles the time. Both work on D = exp(hM) - I, since beside I a slow mode would be rounded away whenever
 * another mode is fast. From D = 0, the operations are
 *
 * <pre>
 * a term of the series, by Horner's rule:   D ← factor M (I + D)
 * a squaring:                               D ← 2D + D²
 * </pre>
 *
 * The callers differ only in what they hold for D: a vector times it, a generated kernel's array, or numbers with their
 * derivatives. They differentiate these very operations, so the derivatives are those of the computed result.
 *
 * @param part the time that the series covers, which may be negative
 */
public record ScalingAndSquaring(double part, int terms, int squarings) {
    /** No time passes. */
    static final ScalingAndSquaring NOTHING = new ScalingAndSquaring(0, 0, 0);

    /** The norm of hM up to which the series is used. Its terms then fall from the first on, so none cancel. */
    private static final double REACH = 0.5;

    /** A tenth of the rounding of 1. ExponentialTest holds the accuracy. */
    private static final double TRUNCATION = 1e-17;

    /**
     * Plans the exponential for a time.
     *
     * @param norm a norm of M, or of that block of it which is not nilpotent
     * @param lateTerms how many terms pass before the rest of M, or a derivative that is wanted, first shows
     */
    public static ScalingAndSquaring of(double norm, double length, int lateTerms) {
        // The exponents keep a product that overflows out of it. They are at most one too high.
        int squarings = norm * length <= REACH
                ? 0
                : Math.getExponent(norm) + Math.getExponent(length) + 2 - Math.getExponent(REACH);
        double part = Math.scalb(length, -squarings);
        return new ScalingAndSquaring(part, series(norm, part, lateTerms).terms, squarings);
    }

    /** Plans it for a time within {@link #reach}, which needs no squaring. */
    public static ScalingAndSquaring series(double norm, double length, int lateTerms) {
        double size = norm * Math.abs(length);
        int terms = 1;
        for (double term = size; term > TRUNCATION; term *= size / terms) {
            terms++;
        }
        return new ScalingAndSquaring(length, terms + lateTerms, 0);
    }

    /** Returns the longest time that the series alone covers. */
    public static double reach(double norm) {
        return REACH / norm;
    }

    /** Returns how many operations there are: first the terms, then the squarings. */
    public int operations() {
        return terms + squarings;
    }

    /** Returns the factor of M in an operation that is a term. */
    public double factor(int operation) {
        return part / (terms - operation);
    }
}
