package org.costate.interval.internal.flow;

import org.costate.interval.Interval;
import org.costate.interval.internal.arithmetic.Rounding;
import org.costate.interval.internal.inclusion.Grade;
import org.costate.interval.internal.inclusion.Valuation;
import org.costate.interval.internal.problem.Segment;
import org.costate.interval.internal.taylor.AffineRates;
import org.costate.interval.internal.taylor.Expansion;
import org.costate.interval.internal.taylor.ModelAlgebra;
import org.costate.interval.internal.taylor.SeriesProgram;
import org.costate.interval.internal.taylor.TaylorModel;
import org.jspecify.annotations.Nullable;

/**
 * Crosses a segment of x' = A·x + Σ bₖ·τᵏ in one step: x(h) = exp(hA)·x + Σ k!·hᵏ⁺¹·φₖ₊₁(hA)·bₖ.
 *
 * <p>Where it can, it takes that as x + h·φ₁(hA)·x' + the same terms from k = 1 on. The errors of the matrices then multiply
 * the change of the states, and not their size.
 *
 * <p>An input's error is in the radii of the bₖ. It may change within the step, which does no more than a constant one
 * only if exp(τA) has no negative entry. Other models with such an input are left to other steppers.
 */
final class LinearStepper {
    private final SeriesProgram program;
    private final StateSet set;
    private final ModelAlgebra algebra;
    private final int terms;
    private final Expansion forcing;
    private final Valuation values;
    private final @Nullable AffineRates signs;
    private final Propagators propagators;
    private final int vector;
    private final int changes;
    private final int sum;
    private final int term;

    /** Whether the equation is expanded about the states, and not about zero. */
    private boolean fromRates;

    private Propagators.@Nullable Propagator propagator;

    LinearStepper(ValidatedModel dynamics, StateSet set) {
        this.program = dynamics.rates();
        this.set = set;
        this.algebra = set.algebra;
        this.terms = program.forcingDegree() + 2;
        this.forcing = Expansion.ofForcing(program, algebra);
        this.values = program.valuation();
        this.signs = dynamics.isDisturbed() ? new AffineRates(program) : null;
        this.propagators = new Propagators(program, set, terms, signs == null);
        this.vector = algebra.allocate(set.size * terms);
        this.changes = algebra.allocate(set.size);
        this.sum = algebra.allocate(1);
        this.term = algebra.allocate(1);
    }

    /** Starts anew, with the set's parameters; the guide bounds the rates' nodes over them. */
    void prepare(Valuation guide) {
        forcing.prepare(guide, set.parameterSlots);
        propagators.clear();
        fromRates = false;
    }

    /** Expands the equation on a segment, and tells whether it keeps one form throughout, as {@link #cross} needs. */
    boolean expand(Segment segment, boolean backward) {
        Interval[][] signals = segment.signals(backward ? segment.end() : segment.start());
        if (!expand(segment, signals) || (signs != null && (backward || !signs.takeFactors(values)))) {
            return false;
        }
        Interval length = segment.end().subtract(segment.start());
        propagator = propagators.of(forcing, backward ? length.negate() : length, values, signals);
        if (propagator == null || propagator.fromRates() == fromRates) {
            return true;
        }
        fromRates = !fromRates;
        return expand(segment, signals);
    }

    private boolean expand(Segment segment, Interval[][] signals) {
        Interval[] states = new Interval[set.size];
        for (int state = 0; state < set.size; state++) {
            states[state] = fromRates ? algebra.range(set.polynomials + state) : Interval.of(0);
            if (fromRates) {
                algebra.copy(forcing.state(state, 0), set.polynomials + state);
            } else {
                algebra.setBall(forcing.state(state, 0), 0, 0);
            }
        }
        values.evaluate(set.parameters, segment.signals(segment.start().hull(segment.end()))[0], states);
        if (program.grade(values) < Grade.SMOOTH) {
            return false;
        }
        forcing.begin(values, program.choices(values), signals);
        for (int order = 1; order < terms - 1; order++) {
            forcing.extend(order);
        }
        return true;
    }

    /** Carries the set across the segment last expanded, and tells whether it stayed finite. */
    boolean cross() {
        Propagators.Propagator step = propagator;
        if (step == null) {
            return false;
        }
        int size = set.size;
        Modes modes = step.modes();
        for (int state = 0; state < size; state++) {
            algebra.copy(vector + state, set.polynomials + state);
            for (int k = 1; k < terms; k++) {
                int order = k - 1;
                if (modes == null) {
                    algebra.copy(vector + k * size + state, forcing.result(state, order));
                } else {
                    algebra.combine(
                            vector + k * size + state, modes.inverse(), state, other -> forcing.result(other, order));
                }
            }
        }
        int first = fromRates ? size : 0;
        for (int state = 0; state < size; state++) {
            algebra.sumOfProducts(
                    changes + state, propagators.row(step, state) + first, vector + first, 1, size * terms - first);
        }
        return modes == null ? acceptInStates(step) : acceptInModes(step, modes);
    }

    private boolean acceptInStates(Propagators.Propagator step) {
        for (int state = 0; state < set.size; state++) {
            algebra.copy(set.next + state, changes + state);
            if (fromRates) {
                algebra.add(set.next + state, set.next + state, set.polynomials + state);
            }
        }
        return set.accept(step.jacobian(), stretch(step));
    }

    private boolean acceptInModes(Propagators.Propagator step, Modes modes) {
        double[] errors = new double[set.size];
        for (int axis = 0; axis < set.size; axis++) {
            errors[axis] = algebra.radius(changes + axis);
            algebra.setRadius(changes + axis, 0);
        }
        for (int state = 0; state < set.size; state++) {
            algebra.combine(set.next + state, modes.axes(), state, axis -> changes + axis);
            algebra.add(set.next + state, set.next + state, set.polynomials + state);
        }
        return set.accept(
                modes,
                Deviation.plus(modes.stretch(step.jacobian(), modes, set.deviationsIn(modes)), modes.sizes(errors)));
    }

    /**
     * Bounds Σ |exp(hA)ᵢⱼ|·deviationⱼ as one Taylor model. The entries of a heat balance's row vary with the parameters
     * while their sum stays below 1; bounded one by one, they would multiply the deviation at every step.
     */
    private double[] stretch(Propagators.Propagator step) {
        double[] deviations = set.deviations();
        double[] stretched = step.jacobian().stretch(deviations);
        for (int row = 0; row < set.size; row++) {
            algebra.setBall(sum, 0, 0);
            double excess = 0;
            for (int column = 0; column < set.size; column++) {
                // |e| is e plus twice its negative part, and likewise for -e.
                Interval entry = step.jacobian().entry(row, column);
                double sign = entry.midpoint() < 0 ? -1 : 1;
                excess += 2 * Math.max(0, sign > 0 ? -entry.lower() : entry.upper()) * deviations[column];
                algebra.scale(
                        term, propagators.row(step, row) + column, TaylorModel.ball(sign * deviations[column], 0));
                algebra.add(sum, sum, term);
            }
            double bound = Rounding.addUp(algebra.range(sum).upper(), Rounding.inflate(excess));
            stretched[row] = bound < stretched[row] ? bound : stretched[row];
        }
        return stretched;
    }
}
