package org.costate.interval.internal.flow;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.costate.interval.Interval;
import org.costate.interval.internal.arithmetic.IntervalMatrix;
import org.costate.interval.internal.arithmetic.Rounding;
import org.costate.interval.internal.inclusion.Valuation;
import org.costate.interval.internal.problem.Segment;
import org.costate.interval.internal.taylor.TaylorModel;
import org.costate.interval.internal.taylor.TimeMonomials;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * Takes steps that no fast decay limits, and that need no derivative of an input. {@link Collocation} proposes curves. A
 * solution differs from its curve by some e with e' = J·e + the defect, where J is a mean of the Jacobian between the
 * two. In {@link Modes} a {@link ComparisonSystem} bounds e. If that bound stays strictly inside the tube on which J was
 * enclosed, no solution can leave the tube, and so all exist through the step.
 */
final class ImplicitStepper {
    /** The error that a shorter step would avoid should be this share of a state, or of what is uncertain anyway. */
    private static final double SHARE_OF_STATE = 1e-8;

    private static final double SHARE_OF_EXACT_STATE = 1e-11;
    private static final double SHARE_OF_UNCERTAINTY = 0.01;
    private static final double CONVERGED = 0.1;
    private static final int MOST_ITERATIONS = 16;
    private static final int GUESSES = 4;
    private static final double ROOM = 1.3;

    private final StateSet set;
    private final TimeMonomials monomials;
    private final Collocation collocation;
    private final CurveDefect defect;
    private final CentreJacobian centre;
    private final Map<Integer, ComparisonSystem> comparisons = new HashMap<>();

    ImplicitStepper(ValidatedModel dynamics, StateSet set, CentreJacobian centre, int order) {
        this.set = set;
        this.centre = centre;
        this.monomials = new TimeMonomials(set.algebra.monomials(), order);
        this.collocation = new Collocation(monomials, set.held);
        this.defect = new CurveDefect(dynamics, set, monomials);
    }

    /** Starts anew, with the set's parameters; the guide bounds the rates' nodes over them. */
    void prepare(Valuation guide) {
        defect.prepare(guide);
    }

    /** Returns the power of the step's length with which its error grows. */
    int order() {
        return collocation.highestDegree;
    }

    /**
     * Tries a step, and returns how many times too large its error is, which is infinite if it cannot be proved. Up to
     * 1, the set has moved.
     */
    double take(Segment segment, Interval from, Interval to) {
        collocation.startAt(set);
        defect.span(segment, from, to, true);
        if (!defect.evaluate(collocation.curves)) {
            return Double.POSITIVE_INFINITY;
        }
        double[] floors = IntStream.range(0, set.size)
                .mapToDouble(state -> defect.algebra.radius(defect.defects + state))
                .toArray();
        defect.span(segment, from, to, false);
        Modes modes = collocate(segment, from, to);
        return modes == null ? Double.POSITIVE_INFINITY : prove(modes, floors);
    }

    /** Finds the curves and their defects, and returns the modes in the middle of the step, or null if it fails. */
    private @Nullable Modes collocate(Segment segment, Interval from, Interval to) {
        double halfStep = (to.midpoint() - from.midpoint()) / 2;
        DMatrixRMaj jacobian = null;
        boolean converged = false;
        for (int iteration = 0; defect.evaluate(collocation.curves); iteration++) {
            if (jacobian != null && (converged || iteration == MOST_ITERATIONS)) {
                return CentreJacobian.modesOf(jacobian, halfStep);
            }
            // The first correction brings the curves near enough to take the Jacobian in their middle.
            if (iteration < 2) {
                jacobian = centre.at(
                        segment, from.midpoint() + iteration * halfStep, state -> collocation.curves[state][0]);
                if (jacobian == null || !collocation.factorize(jacobian, halfStep)) {
                    return null;
                }
            }
            converged = excess(collocation.correct(defect.algebra, defect.defects), set.deviations()) < CONVERGED;
        }
        return null;
    }

    /** Bounds the solutions about the curves. The floors are the radii that the defects have however short a step is. */
    private double prove(Modes modes, double[] floors) {
        double[] whole = new double[set.size];
        double[] avoidable = new double[set.size];
        double[] unavoidable = modes.inverse().stretch(floors);
        for (int axis = 0; axis < set.size; axis++) {
            TaylorModel along = defect.along(modes, axis);
            whole[axis] = along.range().magnitude();
            avoidable[axis] = monomials.sizeOfCurve(along) + Math.max(0, along.radius() - 2 * unavoidable[axis]);
        }
        double[] forcing = modes.sizes(whole);
        double[] start = Deviation.plus(set.deviationsIn(modes), modes.fromStates(gapsAtStart()));
        ComparisonSystem comparison = comparisons.computeIfAbsent(modes.count(), ComparisonSystem::new);
        if (!findTube(comparison, modes, start, forcing)) {
            return Double.POSITIVE_INFINITY;
        }
        double[] end = comparison.atEnd(start, forcing);
        double excess = excess(modes.toStates(comparison.response(modes.sizes(avoidable))), modes.toStates(end));
        if (!(excess <= 1 && Arrays.stream(modes.toStates(end)).allMatch(Double::isFinite))) {
            return excess > 1 ? excess : Double.POSITIVE_INFINITY;
        }
        for (int state = 0; state < set.size; state++) {
            double[] curve = collocation.curves[state];
            set.algebra.setPolynomial(set.next + state, monomials.atEnd(curve, 1), monomials.roundingError(curve));
        }
        // Should this overflow, the set's box is unbounded, which is true, and the next step ends the run.
        set.accept(modes, end);
        return excess;
    }

    /** Bounds how far roundings have taken the start of each curve from the set's polynomial. */
    private double[] gapsAtStart() {
        double[] gaps = new double[set.size];
        for (int state = 0; state < set.size; state++) {
            double[] start = monomials.atEnd(collocation.curves[state], -1);
            double gap = monomials.roundingError(collocation.curves[state]);
            for (int monomial = 0; monomial < start.length; monomial++) {
                gap += Math.abs(start[monomial] - set.algebra.coefficient(set.polynomials + state, monomial));
            }
            gaps[state] = Rounding.inflate(gap);
        }
        return gaps;
    }

    /** Leaves in the comparison an equation that holds on a tube which no solution leaves, if it finds one. */
    private boolean findTube(ComparisonSystem comparison, Modes modes, double[] start, double[] forcing) {
        double[] reached = modes.toStates(start);
        for (int guess = 0; guess < GUESSES; guess++) {
            double[] radii = Arrays.stream(reached).map(radius -> ROOM * radius).toArray();
            IntervalMatrix jacobian = defect.jacobian(collocation.curves, radii, modes);
            if (jacobian == null || !comparison.bound(jacobian, modes)) {
                return false;
            }
            double[] bounds = modes.toStates(comparison.throughout(start, forcing));
            if (IntStream.range(0, set.size).allMatch(state -> bounds[state] < radii[state])) {
                return true;
            }
            reached = bounds;
        }
        return false;
    }

    /** Returns how many times the greatest of some errors exceeds what its state tolerates. */
    private double excess(double[] errors, double[] deviations) {
        double[] sizes = Arrays.stream(collocation.curves)
                .mapToDouble(curve -> Arrays.stream(curve).map(Math::abs).sum())
                .toArray();
        double floor = 1e-6 * Arrays.stream(sizes).max().orElse(0) + 1e-250;
        double share = monomials.others() == 1 ? SHARE_OF_EXACT_STATE : SHARE_OF_STATE;
        double excess = 0;
        for (int state = 0; state < set.size; state++) {
            double uncertain = deviations[state] + monomials.sizeOfHighest(collocation.curves[state]);
            excess = Math.max(
                    excess, errors[state] / (share * Math.max(floor, sizes[state]) + SHARE_OF_UNCERTAINTY * uncertain));
        }
        return excess;
    }
}
