package org.costate.interval.internal.flow;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.interval.Interval;
import org.costate.interval.internal.arithmetic.IntervalMatrix;
import org.costate.interval.internal.inclusion.Valuation;
import org.costate.interval.internal.taylor.ModelAlgebra;
import org.costate.interval.internal.taylor.Monomials;
import org.costate.interval.internal.taylor.TaylorModel;

/**
 * The states at one instant. For each value of the uncertain quantities that is still possible, they lie in a box, and
 * within a {@link Deviation} of polynomials in those quantities. For the mean value forms the polynomials are constants.
 */
final class StateSet {

    /** Terms matter from this share of the largest state on. */
    private static final double TRUNCATED = 1e-8;

    final ModelAlgebra algebra;
    final int size;
    final int polynomials;

    /** Where a stepper writes the Taylor models that {@link #accept} then takes. */
    final int next;

    final int parameterSlots;
    final Interval[] box;
    final double[] peaks;
    Interval[] parameters = Valuation.NONE;
    private final Deviation deviation;
    private final int[] varying;
    private final List<Warp> warps;

    /** Marks the held values. Their bounds stay as they are between events, so a flag stays exactly 0 or 1. */
    final boolean[] held;

    /** Makes room for a set whose first variables stand for some parameter slots. */
    StateSet(ValidatedModel dynamics, int[] varying, Monomials monomials) {
        this.varying = varying;
        this.warps = dynamics.warps();
        this.algebra = new ModelAlgebra(monomials);
        this.size = dynamics.rates().states();
        this.polynomials = algebra.allocate(size);
        this.next = algebra.allocate(size);
        this.parameterSlots = algebra.allocate(2 * dynamics.model().parameterCount());
        this.box = new Interval[size];
        this.peaks = new double[size];
        this.held = dynamics.held();
        this.deviation = new Deviation(dynamics.integration().method());
    }

    /** Starts from the models in {@link #next}, and tells whether they are finite. */
    boolean reset() {
        Arrays.fill(peaks, 0);
        Arrays.fill(box, Interval.ENTIRE);
        deviation.reset(takeNext());
        return enclose();
    }

    /**
     * Takes a step, and tells whether the set is still finite.
     *
     * @param jacobian encloses that of the map which gave {@link #next}, between the polynomials and the states
     */
    boolean accept(IntervalMatrix jacobian) {
        return accept(jacobian, jacobian.stretch(deviations()));
    }

    /** Takes a step for which it is also known how far the Jacobian can stretch the {@link #deviations}. */
    boolean accept(IntervalMatrix jacobian, double[] stretched) {
        deviation.map(jacobian, stretched, takeNext());
        return enclose();
    }

    /** Takes a step after which the states differ from the models in {@link #next} by some sizes in some modes. */
    boolean accept(Modes modes, double[] sizes) {
        deviation.reset(modes, sizes, takeNext());
        return enclose();
    }

    /** Bounds how far the states may be from their polynomials, in each of some modes. */
    double[] deviationsIn(Modes modes) {
        return deviation.sizesIn(modes);
    }

    /**
     * Writes the Taylor model of each parameter, and after it that of its reciprocal, into an algebra whose first variables
     * are those of this set.
     */
    void writeParameters(ModelAlgebra target, int slots) {
        for (int slot = 0; slot < parameters.length; slot++) {
            target.set(slots + 2 * slot, parameters[slot]);
            target.set(
                    slots + 2 * slot + 1,
                    parameters[slot].contains(0)
                            ? Interval.ENTIRE
                            : Interval.of(1).divide(parameters[slot]));
        }
        for (int variable = 0; variable < varying.length; variable++) {
            int slot = varying[variable];
            warps.get(slot).write(target, variable, parameters[slot], slots + 2 * slot, slots + 2 * slot + 1);
        }
    }

    /** Takes the step of an event, after which the states are known to lie in some bounds. */
    boolean jump(IntervalMatrix jacobian, Interval[] bounds) {
        Arrays.fill(box, Interval.ENTIRE);
        boolean finite = accept(jacobian);
        narrow(bounds);
        return finite;
    }

    /** Returns how far each state may be from its polynomial. */
    double[] deviations() {
        return IntStream.range(0, size).mapToDouble(deviation::radius).toArray();
    }

    private double[] takeNext() {
        double[] errors = new double[size];
        for (int state = 0; state < size; state++) {
            errors[state] = algebra.radius(next + state);
            algebra.copy(polynomials + state, next + state);
            algebra.setRadius(polynomials + state, 0);
        }
        return errors;
    }

    private boolean enclose() {
        boolean finite = true;
        for (int state = 0; state < size; state++) {
            Interval range = algebra.range(polynomials + state);
            Interval reached = range.add(reach(state));
            box[state] = held[state] && reached.intersects(box[state]) ? reached.intersect(box[state]) : reached;
            peaks[state] = Math.max(peaks[state], range.magnitude());
            finite &= box[state].isBounded();
        }
        return finite;
    }

    private Interval reach(int state) {
        return TaylorModel.ball(0, deviation.radius(state));
    }

    /** Narrows the box by bounds that hold for every trajectory which is still possible. */
    void narrow(Interval[] bounds) {
        for (int state = 0; state < bounds.length; state++) {
            box[state] = box[state].intersects(bounds[state]) ? box[state].intersect(bounds[state]) : box[state];
        }
    }

    /**
     * Returns a box around the states and the values of their polynomials. The mean value theorem needs the Jacobian
     * between the two, and after a correction the polynomials may lie outside the states' own box.
     */
    Interval[] hull() {
        Interval[] hull = new Interval[size];
        for (int state = 0; state < size; state++) {
            Interval values = held[state] && algebra.spread(polynomials + state) == 0
                    ? Interval.of(algebra.centre(polynomials + state))
                    : algebra.range(polynomials + state);
            hull[state] = box[state].hull(values.intersect(box[state].add(reach(state))));
        }
        return hull;
    }

    /** Writes the Taylor model of a state, with the deviation as its radius. */
    void writeState(int out, int state) {
        algebra.copy(out, polynomials + state);
        algebra.setRadius(out, deviation.radius(state));
    }

    /** Tells whether the deviation is so many times the largest that any state has been. */
    boolean isLost(double times) {
        double largest = largest();
        return largest > 0 && IntStream.range(0, size).anyMatch(state -> deviation.radius(state) > times * largest);
    }

    /** Tells whether the polynomials' highest terms matter, so that narrower ranges would give a smaller deviation. */
    boolean isTruncated() {
        double largest = largest();
        return IntStream.range(0, size)
                .anyMatch(state -> algebra.highestTerms(polynomials + state) > TRUNCATED * largest);
    }

    private double largest() {
        double largest = 0;
        for (double peak : peaks) {
            largest = Math.max(largest, peak);
        }
        return largest;
    }
}
