package org.costate.interval.internal.flow;

import org.costate.interval.Integration;
import org.costate.interval.Interval;

/** Chooses the order and length of Taylor steps. Nothing here bears on truth, only on width and time. */
final class TaylorStepControl {
    /** The remainder of a step should be about this share of the width of the set, or else a rounding error. */
    private static final double SHARE_OF_WIDTH = 1e-7;

    /** A polynomial loses more than this share of its highest terms in every product, so a step may too. */
    private static final double SHARE_OF_HIGHEST_TERMS = 1e-3;

    private static final double ROUNDING = 0x1p-56;
    private static final double LENIENCE = 8;

    /** Across a jump the error grows with the time spent on it, however that is cut up. So steps there may be long. */
    private static final double SHARE_AT_A_JUMP = 0.125;

    private static final double SHARE_AT_A_KINK = 1e-3;
    private static final double ROUGH = 1e-12;

    /** States below this are zero but for the allowance for underflow. */
    private static final double NOTHING = 1e-250;

    final int highestOrder;
    private final boolean fixedOrder;
    private final double fixedStep;
    private final double relative;
    private final StateSet set;
    private double proposal;

    TaylorStepControl(Integration integration, StateSet set) {
        this.set = set;
        this.highestOrder = integration.order().orElse(set.algebra.monomials().variables() == 0 ? 20 : 12);
        this.fixedOrder = integration.order().isPresent();
        this.fixedStep = integration.step().orElse(0);
        this.relative = Math.max(ROUNDING, Math.pow(1e-3, highestOrder));
    }

    /** Forgets the steps so far, so that a result does not depend on what a thread did before. */
    void reset() {
        proposal = Double.POSITIVE_INFINITY;
    }

    /** Returns the lowest order that should cross the rest of a segment in one step, or else the highest. */
    int order(APriori series, double remaining) {
        double length = fixedStep > 0 ? Math.min(fixedStep, remaining) : remaining;
        int order = fixedOrder ? highestOrder : 3;
        while (order < highestOrder && longest(series, order) < length) {
            order++;
        }
        return order;
    }

    /** Returns the length to try first. */
    double length(APriori series, int order, boolean smooth) {
        if (fixedStep > 0) {
            return fixedStep;
        }
        double longest = smooth ? longest(series, order) : 0;
        return longest > 0 ? Math.min(proposal, longest) : proposal;
    }

    private double longest(APriori series, int order) {
        double floor = floor(set.box);
        double ratio = 0;
        for (int state = 0; state < set.size; state++) {
            double tolerance = tolerance(state, set.box[state], floor);
            ratio = Math.max(
                    ratio, floor > NOTHING ? series.coefficient(state, order).magnitude() / tolerance : 0);
        }
        return Math.pow(ratio, -1.0 / order);
    }

    /** A state that is zero has no scale of its own, and borrows one from the others. */
    private static double floor(Interval[] box) {
        double largest = 0;
        for (Interval side : box) {
            largest = Math.max(largest, side.magnitude());
        }
        return 1e-6 * largest;
    }

    private double tolerance(int state, Interval range, double floor) {
        return relative * Math.max(floor, range.magnitude())
                + SHARE_OF_WIDTH * set.box[state].width()
                + SHARE_OF_HIGHEST_TERMS * set.algebra.highestTerms(set.polynomials + state)
                + NOTHING * ROUNDING;
    }

    /** Returns how many times too wide the remainder of a proved step is; up to 1 is good. */
    double excess(APriori step, int wantedOrder) {
        if (fixedStep > 0) {
            return 0;
        }
        double floor = floor(step.reached);
        double excess = 0;
        for (int state = 0; state < set.size; state++) {
            double tolerance = LENIENCE * tolerance(state, step.reached[state], floor);
            if (step.order < wantedOrder) {
                tolerance += ROUGH * Math.max(set.peaks[state], Math.max(floor, step.reached[state].magnitude()))
                        + (step.order == 1 ? SHARE_AT_A_JUMP : SHARE_AT_A_KINK) * set.box[state].width();
            }
            excess = Math.max(excess, step.remainder[state].radius() / tolerance);
        }
        return excess;
    }

    /** Returns the factor by which a step with this excess should have been longer. */
    static double factor(double excess, int order) {
        return Math.max(0.25, Math.min(2, 0.9 * Math.pow(excess, -1.0 / (order + 1))));
    }

    /** Learns from a step. One that was short only because a segment ended says nothing against longer ones. */
    void accepted(double length, double factor, boolean endsSegment) {
        proposal = endsSegment ? Math.max(proposal, length * factor) : length * factor;
    }
}
