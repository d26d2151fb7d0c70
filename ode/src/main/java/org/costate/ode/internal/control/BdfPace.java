package org.costate.ode.internal.control;

import java.util.function.IntToDoubleFunction;
import org.costate.ode.internal.multistep.BdfWeights;

/**
 * The order and the length of the pieces of a multistep curve. They stay the same for at least order + 1 pieces, unless one fails
 * or an instant must be met. The safety factors are those of Shampine and Reichelt (The MATLAB ODE Suite, 1997); BdfTest
 * holds the other constants.
 */
final class BdfPace {

    /** The safety factor for the next lower order, the same and the next higher. */
    private static final double[] SAFETY = {1 / 1.3, 1 / 1.2, 1 / 1.4};

    private static final double MOST_GROWTH = 10;
    private static final double LEAST_GROWTH = 1.2;
    private static final double MOST_SHRINKING = 0.1;

    /** Up to this order no oscillation that decays can grow. Where one does, each order has 0.6 of the last one's error, or more. */
    private static final int HIGHEST_STABLE_ORDER = 2;

    private static final double SMOOTH = 0.5;

    /** An error below this holds no step back. */
    private static final double NEGLIGIBLE = 1e-3;

    /** Above this error the steps shrink before one is rejected. */
    private static final double NARROW_ESCAPE = 0.7;

    /** So many equal steps at most lead up to an instant that must not be passed. */
    private static final int LANDING = 4;

    private final IntToDoubleFunction errors;

    private int order;
    private double length;
    private double proposal;

    /** How many pieces have had the present order and length. */
    private int equalPieces;

    /** Takes what gives the error that the last piece would have had at any order. */
    BdfPace(IntToDoubleFunction errors) {
        this.errors = errors;
    }

    void begin(double first) {
        order = 1;
        length = 0;
        proposal = rounded(first);
    }

    int order() {
        return order;
    }

    double length() {
        return length;
    }

    double proposal() {
        return proposal;
    }

    /** Tells whether the last piece was the first or the last of its length. */
    boolean isChanging() {
        return equalPieces <= 1;
    }

    /** Settles the length of the next piece, and returns its end. */
    double aim(double from, double horizon) {
        double way = horizon - from;
        double pieces = way > LANDING * proposal ? 0 : Math.max(1, Math.ceil(way / proposal - 0.02));
        double wanted = pieces == 0 ? proposal : way / pieces;
        if (Math.abs(wanted - length) > 4 * Math.ulp(from + wanted)) {
            length = wanted;
            equalPieces = 0;
        }
        proposal = length;
        return pieces == 1 ? horizon : from + length;
    }

    /**
     * Keeps four bits of a length. A small change of the parameters then seldom changes any, so the cost is smooth in them,
     * and has just the derivatives that the sweeps give.
     */
    private static double rounded(double length) {
        long last = 1L << (Double.SIZE - 15);
        return Double.longBitsToDouble((Double.doubleToRawLongBits(length) + last / 4) & -last);
    }

    /** Learns that a piece has failed, after so many other tries. */
    void shrink(double error, int failures, boolean isFirst) {
        double factor = Double.isFinite(error) ? growth(error, order, 0) : 0.25;
        // The first piece has no history that would limit how far its error can be trusted.
        proposal = rounded(length
                * (isFirst ? factor : Math.max(MOST_SHRINKING, Math.min(failures > 0 ? 0.5 : 1, factor))));
        order = failures > 2 ? Math.max(1, order - 1) : order;
    }

    /**
     * Learns that a piece was accepted.
     *
     * @param prefersHigh whether to take the highest of the orders that show no error at all, and not the lowest
     */
    void accept(double error, boolean hasFailed, boolean prefersHigh) {
        if (++equalPieces > order && !hasFailed) {
            reconsider(error, prefersHigh);
        }
    }

    /**
     * Takes the order that allows the longest steps.
     */
    private void reconsider(double error, boolean prefersHigh) {
        double own = growth(error, order, 0);
        if (equalPieces % (order + 1) != 0 && own < LEAST_GROWTH && error < NARROW_ESCAPE) {
            return;
        }
        double below = order > 1 ? errors.applyAsDouble(order - 1) : Double.POSITIVE_INFINITY;
        if (order > HIGHEST_STABLE_ORDER && !isSmooth(below, error)) {
            change(-1, growth(below, order - 1, 0));
            return;
        }
        double above = order < BdfWeights.HIGHEST_ORDER ? errors.applyAsDouble(order + 1) : Double.POSITIVE_INFINITY;
        double lower = order > 1 ? growth(below, order - 1, -1) : 0;
        double higher = isSmooth(error, above) ? growth(above, order + 1, 1) : 0;
        double best = Math.max(own, Math.max(lower, higher));
        if (best < LEAST_GROWTH && error < NARROW_ESCAPE) {
            return;
        }
        if (lower > Math.max(own, higher) || (lower == best && !prefersHigh)) {
            change(-1, best);
        } else if (own > higher || (own == best && !prefersHigh)) {
            change(0, best);
        } else {
            // The history has the slope of the old order, whose error a longer step would carry further.
            change(1, Math.min(best, Math.max(1, 1 / error)));
        }
    }

    /**
     * Compares the errors of two neighbouring orders. They are alike where a dead oscillation is kept alive at the edge of a
     * formula's stability, and only a lower order gets past that.
     */
    private static boolean isSmooth(double lowerError, double higherError) {
        return higherError <= SMOOTH * lowerError || higherError < NEGLIGIBLE;
    }

    private void change(int orders, double factor) {
        order += orders;
        proposal = rounded(length * Math.min(factor, BdfWeights.mostGrowth(order)));
        equalPieces = 0;
    }

    private static double growth(double error, int order, int change) {
        return Math.min(MOST_GROWTH, SAFETY[change + 1] * AdaptiveControl.inverseRoot(error, 1.0 / (order + 1)));
    }

    Runnable checkpoint() {
        double[] lengths = {length, proposal};
        int[] counts = {order, equalPieces};
        return () -> {
            length = lengths[0];
            proposal = lengths[1];
            order = counts[0];
            equalPieces = counts[1];
        };
    }
}
