package org.costate.interval.internal.flow;

import java.util.Arrays;
import java.util.Collections;
import java.util.stream.IntStream;
import org.costate.interval.Interval;
import org.costate.interval.internal.arithmetic.Elementary;
import org.costate.interval.internal.arithmetic.Rounding;
import org.costate.interval.internal.inclusion.Grade;
import org.costate.interval.internal.inclusion.Valuation;
import org.costate.interval.internal.problem.Segment;
import org.costate.interval.internal.problem.SegmentGrid;
import org.costate.interval.internal.taylor.AffineRates;
import org.jspecify.annotations.Nullable;

/**
 * Carries a box of states between two {@link Barrier}s, on one thread. It takes linear models in which no state lowers the
 * rate of another, such as heat and mass balances. Its bounds are crude, since they let the parameters change with time,
 * but they hold up on ranges that are far too wide for a Taylor model.
 */
public final class CooperativeFlow {
    /** Newton's matrix has two rows for each state, and a correction moves two corners for each. */
    private static final int MOST_STATES = 12;

    /** A side is wide from this share of its magnitude on. */
    private static final double WIDE = 0.3;

    private static final Interval HALF = Interval.of(0.5);

    private final ValidatedModel dynamics;
    private final int size;
    private final AffineRates rates;
    private final Barrier barrier;
    private final Valuation values;
    private final Valuation initialValues;
    private final Interval[] rest;
    private final boolean linearTerms;
    private Interval[] parameters = Valuation.NONE;

    private double doubt;

    /** The last segment: half its length, the rates' terms at its start, middle and end, and the box before it. */
    private Interval halfStep = Interval.EMPTY;

    private final double[][] terms = new double[3][];
    private Interval[] before = Valuation.NONE;
    private Interval[] box = Valuation.NONE;

    public static boolean takes(ValidatedModel dynamics) {
        return dynamics.usesTaylorModels()
                && dynamics.rates().isLinear()
                && dynamics.rates().states() <= MOST_STATES;
    }

    /** Tells whether a box is so wide that Taylor models may do worse. */
    public static boolean paysOn(Interval[] box) {
        return Arrays.stream(box).anyMatch(side -> side.width() > WIDE * side.magnitude());
    }

    public CooperativeFlow(ValidatedModel dynamics) {
        this.dynamics = dynamics;
        this.size = dynamics.rates().states();
        this.rates = new AffineRates(dynamics.rates());
        this.barrier = new Barrier(rates, size);
        this.values = dynamics.rates().valuation();
        this.initialValues = dynamics.initialValues().valuation();
        this.rest = Collections.nCopies(size, Interval.of(0)).toArray(Interval[]::new);
        this.linearTerms = rates.hasLinearTerms();
    }

    /** Starts from the model's initial values, and tells whether they are defined and bounded. */
    public boolean start(Interval[] newParameters) {
        parameters = newParameters;
        initialValues.evaluate(parameters, Valuation.NONE, Valuation.NONE);
        before = Valuation.NONE;
        doubt = Double.NaN;
        box = IntStream.range(0, size)
                .mapToObj(state -> initialValues.value(dynamics.initialValues().result(state)))
                .toArray(Interval[]::new);
        return dynamics.initialValues().grade(initialValues) > Grade.PARTIAL
                && Arrays.stream(box).allMatch(Interval::isBounded);
    }

    /** Returns the bounds on the states, in a new array. */
    public Interval[] box() {
        return box.clone();
    }

    /** Goes from an instant to the next, and tells whether it could. If not, as at an event, the flow must start anew. */
    public boolean advance(SegmentGrid grid, int instant) {
        return grid.jumpAfter(instant) == null && grid.after(instant).stream().allMatch(this::cross);
    }

    private boolean cross(Segment segment) {
        values.evaluate(parameters, segment.signals(segment.start().hull(segment.end()))[0], rest);
        int grade = dynamics.rates().grade(values);
        if (grade == Grade.PARTIAL || !rates.takeFactors(values)) {
            return false;
        }
        Arrays.fill(terms, rates.terms(values));
        if (linearTerms && grade == Grade.SMOOTH) {
            terms[0] = termsAt(segment, segment.start());
            terms[2] = termsAt(segment, segment.end());
            Arrays.setAll(
                    terms[1], entry -> Rounding.multiplyUp(Rounding.addUp(terms[0][entry], terms[2][entry]), 0.5));
        }
        halfStep = segment.end().subtract(segment.start()).multiply(HALF).intersect(Elementary.NOT_NEGATIVE);
        doubt = Double.isNaN(doubt) ? rates.doubt(2 * halfStep.upper()) : doubt;
        before = box;
        double[] lower = follow(-1, -1);
        double[] upper = follow(1, -1);
        if (lower == null || upper == null) {
            return false;
        }
        box = IntStream.range(0, size)
                .mapToObj(state -> Interval.of(lower[state], upper[state]))
                .toArray(Interval[]::new);
        return true;
    }

    /** Tells how far from a polynomial in the parameters the first step is, as the logarithm of a factor; NaN before any. */
    public double doubt() {
        return doubt;
    }

    private double[] termsAt(Segment segment, Interval time) {
        values.evaluate(parameters, segment.signals(time)[0], rest);
        return rates.terms(values);
    }

    /** Bounds from one side where that side's corner of the box before goes, with one state, if any, at its other end. */
    private double @Nullable [] follow(int side, int flipped) {
        double[] corner = new double[size];
        Arrays.setAll(
                corner, state -> (side > 0) == (state != flipped) ? before[state].upper() : before[state].lower());
        return barrier.cross(corner, side, halfStep, terms[0], terms[1])
                        && barrier.cross(corner, side, halfStep, terms[1], terms[2])
                ? corner
                : null;
    }

    /**
     * Gives up the trajectories that are now outside a part of the box, and tells whether any may be left. What that says
     * of where the other states were before the last segment narrows them too.
     */
    public boolean narrow(Interval[] part) {
        Interval[] narrowed = part.clone();
        boolean changed = before.length > 0 && !Arrays.equals(part, box);
        for (int state = 0; changed && state < size; state++) {
            if (part[state].equals(box[state]) && before[state].width() > 0) {
                narrowThrough(state, narrowed);
            }
        }
        box = narrowed;
        before = Valuation.NONE;
        return Arrays.stream(box).noneMatch(Interval::isEmpty);
    }

    /**
     * For any one value of the parameters, the states now are affine in how far along its range one state was before. So they
     * lie above the chord between two lower bounds, and below that between two upper ones.
     */
    private void narrowThrough(int hidden, Interval[] narrowed) {
        double[] lowerAtTop = follow(-1, hidden);
        double[] upperAtBottom = follow(1, hidden);
        if (lowerAtTop == null || upperAtBottom == null) {
            return;
        }
        Interval share = Interval.of(0, 1);
        Interval[] rise = new Interval[size];
        Interval[] fall = new Interval[size];
        for (int state = 0; state < size; state++) {
            Interval lowerAtBottom = Interval.of(box[state].lower());
            rise[state] = Interval.of(lowerAtTop[state]).subtract(lowerAtBottom);
            fall[state] = Interval.of(box[state].upper()).subtract(Interval.of(upperAtBottom[state]));
            if (rise[state].lower() > 0) {
                share = share.intersect(narrowed[state]
                        .subtract(lowerAtBottom)
                        .divide(rise[state])
                        .subtract(Elementary.NOT_NEGATIVE));
            }
            if (fall[state].lower() > 0) {
                share = share.intersect(narrowed[state]
                        .subtract(Interval.of(upperAtBottom[state]))
                        .divide(fall[state])
                        .add(Elementary.NOT_NEGATIVE));
            }
        }
        for (int state = 0; state < size; state++) {
            narrowed[state] = narrowed[state]
                    .intersect(share.multiply(rise[state])
                            .add(Interval.of(box[state].lower()))
                            .add(Elementary.NOT_NEGATIVE))
                    .intersect(share.multiply(fall[state])
                            .add(Interval.of(upperAtBottom[state]))
                            .subtract(Elementary.NOT_NEGATIVE));
        }
    }
}
