package org.costate.interval.internal.flow;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.costate.interval.Interval;
import org.costate.interval.internal.arithmetic.Elementary;
import org.costate.interval.internal.arithmetic.IntervalMatrix;
import org.costate.interval.internal.inclusion.Grade;
import org.costate.interval.internal.inclusion.Valuation;
import org.costate.interval.internal.problem.Segment;
import org.costate.interval.internal.taylor.Expansion;
import org.costate.interval.internal.taylor.ModelAlgebra;
import org.costate.interval.internal.taylor.SeriesProgram;
import org.costate.interval.internal.taylor.TaylorModel;
import org.costate.interval.internal.taylor.TimeMonomials;
import org.jspecify.annotations.Nullable;

/**
 * Puts some curves into the equations over one step, in Taylor models whose last variable τ is the time, from -1 to 1.
 * The defect is the rate on a curve less the curve's own slope, both in τ. An input's error at any instant lies within
 * its signal's radius, so it needs no derivative.
 */
final class CurveDefect {
    private static final Interval HALF = Interval.of(0.5);

    final ModelAlgebra algebra;

    /** The slot of the first state's defect. */
    final int defects;

    private final SeriesProgram program;
    private final StateSet set;
    private final TimeMonomials monomials;
    private final int parameterSlots;
    private final int signalSlots;
    private final int offset;
    private final int sum;
    private final int term;
    private final Expansion rates;
    private final Expansion variations;
    private final Valuation values;
    private Interval[] signals = Valuation.NONE;
    private Interval halfStep = Interval.EMPTY;

    CurveDefect(ValidatedModel dynamics, StateSet set, TimeMonomials monomials) {
        this.program = dynamics.rates();
        this.set = set;
        this.monomials = monomials;
        this.algebra = new ModelAlgebra(monomials.all());
        this.defects = algebra.allocate(set.size);
        this.parameterSlots = algebra.allocate(2 * dynamics.model().parameterCount());
        this.signalSlots = algebra.allocate(dynamics.model().signalCount());
        this.offset = algebra.allocate(1);
        this.sum = algebra.allocate(1);
        this.term = algebra.allocate(1);
        this.rates = Expansion.of(program, algebra, 0).withSignalsAt(signalSlots);
        this.variations = Expansion.withVariations(program, algebra, 0).withSignalsAt(signalSlots);
        this.values = program.valuation();
    }

    /** Starts anew, with the set's parameters; the guide bounds the rates' nodes over them. */
    void prepare(Valuation guide) {
        set.writeParameters(algebra, parameterSlots);
        rates.prepare(guide, parameterSlots);
        variations.prepare(guide, parameterSlots);
    }

    /** Lays τ over a step. If time is frozen, the signals stay as they are at its start. */
    void span(Segment segment, Interval from, Interval to, boolean frozen) {
        halfStep = to.subtract(from).multiply(HALF);
        signals = segment.signals(frozen ? from : from.hull(to))[0];
        Interval[][] series = segment.signals(frozen ? from : from.add(to).multiply(HALF));
        algebra.setVariable(offset, monomials.all().variables() - 1, Elementary.UNIT);
        algebra.scale(offset, offset, frozen ? Interval.of(0) : halfStep);
        for (int signal = 0; signal < signals.length; signal++) {
            algebra.setBall(signalSlots + signal, 0, 0);
            for (int k = series.length - 1; k >= 0; k--) {
                algebra.multiply(sum, signalSlots + signal, offset);
                algebra.set(term, series[k][signal]);
                algebra.add(signalSlots + signal, sum, term);
            }
        }
    }

    /** Computes the defects, and tells whether they are finite. */
    boolean evaluate(double[][] curves) {
        if (!begin(rates, curves, new double[set.size])) {
            return false;
        }
        boolean finite = true;
        for (int state = 0; state < set.size; state++) {
            algebra.scale(defects + state, rates.result(state, 0), halfStep);
            algebra.setPolynomial(term, monomials.derivative(curves[state]), monomials.roundingError(curves[state]));
            algebra.subtract(defects + state, defects + state, term);
            finite &= Double.isFinite(algebra.radius(defects + state));
        }
        return finite;
    }

    /** Evaluates the rates within some radii of the curves, unless they may jump or be undefined there. */
    private boolean begin(Expansion expansion, double[][] curves, double[] radii) {
        Interval[] tube = set.hull();
        for (int state = 0; state < set.size; state++) {
            algebra.setPolynomial(expansion.state(state, 0), curves[state], radii[state]);
            tube[state] = set.held[state] ? tube[state] : algebra.range(expansion.state(state, 0));
        }
        if (!Arrays.stream(tube).allMatch(Interval::isBounded)) {
            return false;
        }
        values.evaluate(set.parameters, signals, tube);
        if (program.grade(values) < Grade.LIPSCHITZ) {
            return false;
        }
        expansion.begin(values, program.choices(values), new Interval[0][]);
        return true;
    }

    /** Returns the defect along one axis of some modes. What cancels between the states does so in the polynomial. */
    TaylorModel along(Modes modes, int axis) {
        return project(modes, axis, state -> defects + state);
    }

    /**
     * Encloses the Jacobian in τ within some radii of the curves, in the axes of some modes, or returns null. The axes go
     * through the formulas as typed, so a direction in which a fast exchange is at rest stays so for all parameters.
     */
    @Nullable
    IntervalMatrix jacobian(double[][] curves, double[] radii, Modes modes) {
        int size = set.size;
        for (int entry = 0; entry < size * size; entry++) {
            algebra.set(variations.state(size + entry, 0), modes.axes().entry(entry / size, entry % size));
        }
        if (!begin(variations, curves, radii)) {
            return null;
        }
        return IntervalMatrix.of(
                size,
                entry -> project(modes, entry / size, state -> variations.result(size + state * size + entry % size, 0))
                        .range()
                        .multiply(halfStep));
    }

    private TaylorModel project(Modes modes, int axis, IntUnaryOperator slots) {
        algebra.combine(sum, modes.inverse(), axis, slots);
        return algebra.model(sum);
    }
}
