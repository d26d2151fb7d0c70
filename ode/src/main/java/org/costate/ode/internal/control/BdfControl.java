package org.costate.ode.internal.control;

import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Grid;
import org.costate.ode.internal.multistep.Bdf;
import org.costate.ode.internal.multistep.BdfCurve;
import org.costate.ode.internal.multistep.BdfWeights;

/**
 * Chooses the orders and lengths with which a {@link Bdf} extends its curve, and says when a stiff model is better served by
 * a one-step method. A curve ends with each <em>stretch</em> of the run: at a jump, a switch or an input's sample. It begins
 * again with tiny steps of order 1, which pays only if the stretch is long.
 *
 * <p>The safety factors are those of Shampine and Reichelt (The MATLAB ODE Suite, 1997). BdfTest holds the other constants.
 */
final class BdfControl {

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

    /** A stretch is too short for a curve if it has so few pieces, and long enough once it has taken so many other steps. */
    private static final int FEW_PIECES = 40;

    private static final int MANY_STEPS = 4;

    /** A stretch at rest is short too, and says nothing about the next. */
    private static final int MOST_SHORT_CURVES = 4;

    private static final int PIECES_PER_LOOK = 6;
    private static final double LONG = 2e-3;

    /** Near rest the higher orders keep a barely damped oscillation alive, so a run to rest that takes so long goes on without them. */
    private static final int MOST_PIECES_TO_REST = 5000;

    /** A piece sees the rates at one instant, so it must be this much shorter than a step with stages to resolve as much. */
    private static final int STAGES = 4;

    /** The first piece has order 1, and is shorter by this factor than a step of another method would be. */
    private static final double FIRST = 1e-3;

    /** So many equal steps at most lead up to an instant that must not be passed. */
    private static final int LANDING = 4;

    private final Context context;
    private final Bdf bdf;
    private final TangentControl tangent;
    private final BdfCurve tangentCurve;
    private final Resolution resolution;
    private final double[] smoothUntil;

    /** It does unless the user has limited the length of a step. */
    private final boolean passesStops;

    private double[] positions = {};
    private double stretchEnd;
    private boolean isRunning;

    /** The steps of this stretch, or the pieces of its curve; and after how many steps a curve begins. */
    private int count;

    private int wait;
    private int shortCurves;
    private int order;
    private double length;
    private double proposal;

    /** How many pieces have had the present order and length. */
    private int equalPieces;

    BdfControl(Bdf bdf, Method method, Context context, TangentControl tangent, Resolution resolution) {
        this.bdf = bdf;
        this.context = context;
        this.tangent = tangent;
        this.resolution = resolution;
        passesStops = Double.isInfinite(method.stepping().step());
        tangentCurve = new BdfCurve(method.dynamics().states(), tangent::slopes, tangent.scale());
        smoothUntil = context.grid().smoothUntil(method.dynamics().inputsRead());
    }

    Bdf stepper() {
        return bdf;
    }

    void start() {
        isRunning = false;
        shortCurves = 0;
        endStretch();
    }

    void endStretch() {
        shortCurves = !isRunning ? shortCurves : count < FEW_PIECES ? shortCurves + 1 : 0;
        wait = shortCurves < MOST_SHORT_CURVES ? 0 : MANY_STEPS;
        isRunning = false;
        count = 0;
        stretchEnd = Double.NEGATIVE_INFINITY;
    }

    /** Tells whether the curve has been extended past an instant, so that a step from there need only read it. */
    @SuppressWarnings("ReferenceEquality")
    boolean isAhead(double from) {
        if (positions != context.positions() || from >= stretchEnd) {
            endStretch();
            positions = context.positions();
            stretchEnd = leadsToRest() ? Grid.FAR : smoothUntil[context.interval()];
        }
        return isRunning && from < bdf.reached();
    }

    private boolean leadsToRest() {
        return context.grid().leadsToRest(context.interval());
    }

    /** Returns the length of the last piece. */
    double length() {
        return length;
    }

    /** Returns how many pieces the curve has. */
    int pieces() {
        return count;
    }

    /** Tells whether what is far below the tolerance may have changed its ways: the length is new, or great, or some pieces old. */
    boolean deservesLook() {
        return equalPieces <= 1
                || count % PIECES_PER_LOOK == 0
                || length > LONG * context.grid().span();
    }

    /** Learns that another stepper takes the next step. */
    void yieldStep() {
        count = isRunning ? 1 : count + 1;
        isRunning = false;
    }

    /**
     * Extends the curve by a piece, or begins one, and tells whether it did. If not, another stepper must take the step.
     *
     * @param first the length to try if it begins
     */
    boolean extend(double from, double limit, double[] state, double first, double shortest) {
        if (limit - from <= 2 * shortest || !(isRunning || count >= wait)) {
            return false;
        }
        if (isRunning && count >= MOST_PIECES_TO_REST && leadsToRest()) {
            wait = Integer.MAX_VALUE;
            return false;
        }
        if (!isRunning) {
            begin(from, state, first, shortest);
        }
        boolean isStop = limit == context.grid().stop(context.interval() + 1);
        double horizon = isStop && passesStops ? stretchEnd : limit;
        for (int failures = 0; proposal > shortest; failures++) {
            double to = aim(from, horizon);
            double error = attempt(from, to);
            if (error <= 1) {
                accept(error, failures > 0);
                return true;
            }
            context.work().countRejection();
            // The rates need not be defined past a switch that lies ahead.
            horizon = Double.isNaN(error) ? limit : horizon;
            shrink(error, failures);
        }
        wait = 2 * wait + FEW_PIECES;
        return false;
    }

    private void begin(double time, double[] state, double first, double shortest) {
        bdf.begin(time, state);
        if (tangent.follows(state)) {
            tangentCurve.begin(tangent.vector());
        }
        isRunning = true;
        count = 0;
        order = 1;
        length = 0;
        proposal = rounded(Math.max(FIRST * first, 16 * shortest));
    }

    /** Settles the length of the next piece, and returns its end. */
    private double aim(double from, double horizon) {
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

    private double attempt(double from, double to) {
        double error = bdf.attempt(to, length, order);
        double[] next = bdf.curve().value();
        if (error <= 1 && tangent.follows(next)) {
            error = Math.max(error, tangent.weigh(bdf.attempt(tangentCurve)));
        }
        boolean isResolved = !(error <= 1)
                || resolution.judge(from, from + STAGES * (to - from), bdf.latest(), next)
                        == Resolution.Verdict.NOTHING;
        return isResolved ? error : Math.scalb(1.0, order + 1);
    }

    private void shrink(double error, int failures) {
        double factor = Double.isFinite(error) ? growth(error, order, 0) : 0.25;
        // The first piece has no history that would limit how far its error can be trusted.
        proposal = rounded(length
                * (count == 0 ? factor : Math.max(MOST_SHRINKING, Math.min(failures > 0 ? 0.5 : 1, factor))));
        order = failures > 2 ? Math.max(1, order - 1) : order;
    }

    private void accept(double error, boolean hasFailed) {
        bdf.accept(bdf.curve());
        if (tangent.isActive()) {
            bdf.accept(tangentCurve);
            tangent.accept(bdf.latest(), tangentCurve.value());
        }
        count++;
        if (++equalPieces > order && !hasFailed) {
            reconsider(error);
        }
    }

    /**
     * Takes the order that allows the longest steps. Where the states show no error at all, the lowest comes to rest soonest, and
     * the highest follows a wave or a pulse that is too faint for them.
     */
    private void reconsider(double error) {
        double own = growth(error, order, 0);
        if (equalPieces % (order + 1) != 0 && own < LEAST_GROWTH && error < NARROW_ESCAPE) {
            return;
        }
        double below = order > 1 ? errorAt(order - 1) : Double.POSITIVE_INFINITY;
        if (order > HIGHEST_STABLE_ORDER && !isSmooth(below, error)) {
            change(-1, growth(below, order - 1, 0));
            return;
        }
        double above = order < BdfWeights.HIGHEST_ORDER ? errorAt(order + 1) : Double.POSITIVE_INFINITY;
        double lower = order > 1 ? growth(below, order - 1, -1) : 0;
        double higher = isSmooth(error, above) ? growth(above, order + 1, 1) : 0;
        double best = Math.max(own, Math.max(lower, higher));
        if (best < LEAST_GROWTH && error < NARROW_ESCAPE) {
            return;
        }
        boolean prefersHigh = resolution.watchesTime() && !leadsToRest();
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

    private double errorAt(int other) {
        double error = bdf.curve().errorAt(other);
        return tangent.isActive() ? Math.max(error, tangentCurve.errorAt(other)) : error;
    }

    private static double growth(double error, int order, int change) {
        return Math.min(MOST_GROWTH, SAFETY[change + 1] * AdaptiveControl.inverseRoot(error, 1.0 / (order + 1)));
    }

    Runnable checkpoint() {
        double[] savedPositions = positions;
        boolean wasRunning = isRunning;
        double[] numbers = {stretchEnd, length, proposal};
        int[] counts = {count, wait, order, equalPieces, shortCurves};
        Runnable curves = bdf.checkpoint(tangentCurve);
        return () -> {
            positions = savedPositions;
            isRunning = wasRunning;
            stretchEnd = numbers[0];
            length = numbers[1];
            proposal = numbers[2];
            count = counts[0];
            wait = counts[1];
            order = counts[2];
            equalPieces = counts[3];
            shortCurves = counts[4];
            curves.run();
        };
    }
}
