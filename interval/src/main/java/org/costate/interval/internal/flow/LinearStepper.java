package org.costate.interval.internal.flow;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.interval.Interval;
import org.costate.interval.internal.arithmetic.IntervalMatrix;
import org.costate.interval.internal.arithmetic.Rounding;
import org.costate.interval.internal.inclusion.Grade;
import org.costate.interval.internal.inclusion.Valuation;
import org.costate.interval.internal.problem.Segment;
import org.costate.interval.internal.taylor.Expansion;
import org.costate.interval.internal.taylor.IntervalAlgebra;
import org.costate.interval.internal.taylor.ModelAlgebra;
import org.costate.interval.internal.taylor.SeriesProgram;
import org.costate.interval.internal.taylor.TaylorModel;
import org.jspecify.annotations.Nullable;

/**
 * Crosses a segment of x' = A·x + Σ bₖ·τᵏ in one step: x(h) = exp(hA)·x + Σ k!·hᵏ⁺¹·φₖ₊₁(hA)·bₖ. Loggers repeat a few
 * step lengths, so the matrices are kept.
 *
 * <p>Unless the step is stiff, it is taken as x + h·φ₁(hA)·x' + the same terms from k = 1 on. The errors of the matrices
 * then multiply the change of the states, and not their size.
 *
 * <p>An input's error is in the radii of the bₖ. It may change within the step, which does no more than a constant one
 * only if exp(τA) has no negative entry. Other models with such an input are left to other steppers.
 */
final class LinearStepper {
    private static final int MOST_KEPT = 64;

    /** Fewer steps are kept of a model so large that they would take more slots than this. */
    private static final int MOST_SLOTS = 1 << 14;

    /** Decimal instants give steps that differ by roundings. A kept step is this much wider, so that it serves all. */
    private static final double LEEWAY = 4;

    /** A step counts as stiff if the norm of hA exceeds this. */
    private static final double STIFF = 4;

    private final SeriesProgram program;
    private final StateSet set;
    private final ModelAlgebra algebra;
    private final int terms;
    private final Expansion forcing;
    private final Valuation values;
    private final Interval[] rest;
    private final @Nullable Expansion signs;
    private final MatrixExponential exponential;
    private final int matrix;
    private final int vector;
    private final int sum;
    private final int term;
    private final List<Integer> storage = new ArrayList<>();
    private final List<Propagator> kept = new ArrayList<>();
    private int computed;
    private boolean fromRates;

    /** The slots hold the matrix A, and then the rows that multiply (x, b₀, b₁, ...). */
    private record Propagator(Interval step, int slots, IntervalMatrix jacobian) {}

    LinearStepper(ValidatedModel dynamics, StateSet set) {
        this.program = dynamics.rates();
        this.signs = dynamics.isDisturbed() ? Expansion.ofForcing(program, new IntervalAlgebra()) : null;
        this.set = set;
        this.algebra = set.algebra;
        this.terms = program.forcingDegree() + 2;
        this.forcing = Expansion.ofForcing(program, algebra);
        this.values = program.valuation();
        this.rest = Collections.nCopies(set.size, Interval.of(0)).toArray(Interval[]::new);
        this.exponential = new MatrixExponential(algebra, set.size, terms);
        this.matrix = algebra.allocate(set.size * set.size);
        this.vector = algebra.allocate(set.size * terms);
        this.sum = algebra.allocate(1);
        this.term = algebra.allocate(1);
    }

    /** Starts anew, with the set's parameters; the guide bounds the rates' nodes over them. */
    void prepare(Valuation guide) {
        forcing.prepare(guide, set.parameterSlots);
        kept.clear();
        computed = 0;
    }

    /** Expands the equation on a segment, and tells whether it keeps one form throughout, as {@link #cross} needs. */
    boolean expand(Segment segment, boolean backward) {
        Interval span = segment.start().hull(segment.end());
        // Either form is true, so the matrix of the last step may decide. The first step is expanded twice to learn it.
        if (kept.isEmpty() && !expand(segment, backward, span, false)) {
            return false;
        }
        return expand(segment, backward, span, exponential.norm(matrix) * span.width() <= STIFF);
    }

    private boolean expand(Segment segment, boolean backward, Interval span, boolean atStates) {
        fromRates = atStates;
        Interval[] states = rest.clone();
        for (int state = 0; state < set.size; state++) {
            if (fromRates) {
                algebra.copy(forcing.state(state, 0), set.polynomials + state);
                states[state] = algebra.range(set.polynomials + state);
            } else {
                algebra.setBall(forcing.state(state, 0), 0, 0);
            }
        }
        Interval[][] throughout = segment.signals(span);
        values.evaluate(set.parameters, throughout[0], states);
        if (program.grade(values) < Grade.SMOOTH
                || (signs != null && (backward || !isCooperative(signs, throughout)))) {
            return false;
        }
        forcing.begin(values, program.choices(values), segment.signals(backward ? segment.end() : segment.start()));
        for (int order = 1; order < terms - 1; order++) {
            forcing.extend(order);
        }
        for (int index = 0; index < set.size * set.size; index++) {
            algebra.copy(matrix + index, forcing.matrixEntry(index));
        }
        return true;
    }

    private boolean isCooperative(Expansion intervals, Interval[][] signals) {
        intervals.begin(values, program.choices(values), signals);
        return IntStream.range(0, set.size * set.size)
                .allMatch(entry -> entry % (set.size + 1) == 0
                        || intervals
                                        .algebra()
                                        .range(intervals.matrixEntry(entry))
                                        .lower()
                                >= 0);
    }

    /** Carries the set across the segment last expanded, and tells whether it stayed finite. */
    boolean cross(Interval step) {
        int size = set.size;
        Propagator propagator = propagator(step);
        if (propagator == null) {
            return false;
        }
        for (int state = 0; state < size; state++) {
            algebra.copy(vector + state, set.polynomials + state);
            for (int k = 1; k < terms; k++) {
                algebra.copy(vector + k * size + state, forcing.result(state, k - 1));
            }
        }
        for (int state = 0; state < size; state++) {
            int first = fromRates ? size : 0;
            algebra.sumOfProducts(
                    set.next + state, row(propagator.slots, state) + first, vector + first, 1, size * terms - first);
            if (fromRates) {
                algebra.add(set.next + state, set.next + state, set.polynomials + state);
            }
        }
        return set.accept(propagator.jacobian, stretch(propagator));
    }

    /**
     * Bounds Σ |exp(hA)ᵢⱼ|·deviationⱼ as one Taylor model. The entries of a heat balance's row vary with the parameters
     * while their sum stays below 1; bounded one by one, they would multiply the deviation at every step.
     */
    private double[] stretch(Propagator propagator) {
        double[] deviations = set.deviations();
        double[] stretched = propagator.jacobian.stretch(deviations);
        for (int row = 0; row < set.size; row++) {
            algebra.setBall(sum, 0, 0);
            double excess = 0;
            for (int column = 0; column < set.size; column++) {
                // |e| is e plus twice its negative part, and likewise for -e.
                Interval entry = propagator.jacobian.entry(row, column);
                double sign = entry.midpoint() < 0 ? -1 : 1;
                excess += 2 * Math.max(0, sign > 0 ? -entry.lower() : entry.upper()) * deviations[column];
                algebra.scale(
                        term, row(propagator.slots, row) + column, TaylorModel.ball(sign * deviations[column], 0));
                algebra.add(sum, sum, term);
            }
            double bound = Rounding.addUp(algebra.range(sum).upper(), Rounding.inflate(excess));
            stretched[row] = bound < stretched[row] ? bound : stretched[row];
        }
        return stretched;
    }

    private int row(int slots, int state) {
        return slots + set.size * (set.size + state * terms);
    }

    private @Nullable Propagator propagator(Interval step) {
        for (Propagator candidate : kept) {
            if (candidate.step.contains(step)
                    && candidate.step.width() <= 4 * LEEWAY * step.width()
                    && algebra.areEqual(candidate.slots, matrix, set.size * set.size)) {
                return candidate;
            }
        }
        Interval wider = step.add(TaylorModel.ball(0, LEEWAY * step.radius()));
        if (!exponential.compute(matrix, wider)) {
            return null;
        }
        int place = computed++ % Math.max(2, Math.min(MOST_KEPT, MOST_SLOTS / (set.size * set.size * (terms + 1))));
        if (place == storage.size()) {
            storage.add(algebra.allocate(set.size * set.size * (terms + 1)));
        }
        Propagator propagator = store(wider, storage.get(place));
        if (place == kept.size()) {
            kept.add(propagator);
        }
        kept.set(place, propagator);
        return propagator;
    }

    private Propagator store(Interval step, int slots) {
        int size = set.size;
        Interval weight = Interval.of(1);
        for (int k = 0; k < terms; k++) {
            for (int index = 0; index < size * size; index++) {
                algebra.copy(slots + index, matrix + index);
                algebra.scale(row(slots, index / size) + k * size + index % size, exponential.entry(k, index), weight);
            }
            weight = weight.multiply(step).multiply(Interval.of(Math.max(1, k)));
        }
        return new Propagator(
                step,
                slots,
                IntervalMatrix.of(
                        size,
                        index -> algebra.model(exponential.entry(0, index)).range()));
    }
}
