package org.costate.interval.internal.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.interval.Interval;
import org.costate.interval.internal.arithmetic.IntervalMatrix;
import org.costate.interval.internal.inclusion.Valuation;
import org.costate.interval.internal.taylor.Expansion;
import org.costate.interval.internal.taylor.ModelAlgebra;
import org.costate.interval.internal.taylor.SeriesProgram;
import org.costate.interval.internal.taylor.TaylorModel;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * The matrices that carry linear equations across a step. Loggers repeat a few step lengths, so they are kept.
 *
 * <p>Scaling and squaring doubles the errors of a slow mode as often as a fast one asks for it. Where that would swamp the
 * result, as it does on wide ranges, the matrices are those of the equations in {@link Modes}, which keep the two apart.
 */
final class Propagators {
    private static final int MOST_KEPT = 64;

    /** Fewer steps are kept of a model so large that they would take more slots than this. */
    private static final int MOST_SLOTS = 1 << 14;

    /** Decimal instants give steps that differ by roundings. A kept step is this much wider, so that it serves all. */
    private static final double LEEWAY = 4;

    /** A step counts as stiff if the norm of hA exceeds this. Its rates then say little of how far the states go. */
    private static final double STIFF = 4;

    /** Modes are tried on a stiff step if an entry of exp(hA) has this radius, in a model of up to so many states. */
    private static final double BLURRED = 1e-6;

    private static final int MOST_STATES_IN_MODES = 40;

    private final SeriesProgram program;
    private final StateSet set;
    private final ModelAlgebra algebra;
    private final int size;
    private final int terms;
    private final boolean mayUseModes;
    private final MatrixExponential exponential;
    private final int matrix;
    private final int inModes;
    private final List<Integer> storage = new ArrayList<>();
    private final List<Propagator> kept = new ArrayList<>();
    private @Nullable Expansion variations;
    private int computed;

    /**
     * The slots hold the matrix A, and then the rows that multiply (x, b₀, b₁, ...).
     *
     * @param modes the axes of those rows and of the Jacobian, or null for the states
     * @param fromRates whether the step is best taken from the rates at the states
     */
    record Propagator(
            Interval step,
            int slots,
            IntervalMatrix jacobian,
            @Nullable Modes modes,
            boolean fromRates) {}

    Propagators(SeriesProgram program, StateSet set, int terms, boolean mayUseModes) {
        this.program = program;
        this.set = set;
        this.algebra = set.algebra;
        this.size = set.size;
        this.terms = terms;
        this.mayUseModes = mayUseModes && size > 1 && size <= MOST_STATES_IN_MODES;
        this.exponential = new MatrixExponential(algebra, size, terms);
        this.matrix = algebra.allocate(size * size);
        this.inModes = algebra.allocate(this.mayUseModes ? size * size : 0);
    }

    void clear() {
        kept.clear();
        computed = 0;
    }

    /** Returns the first slot of a row. */
    int row(Propagator propagator, int index) {
        return row(propagator.slots, index);
    }

    private int row(int slots, int index) {
        return slots + size * (size + index * terms);
    }

    /** Returns the matrices for an equation that was expanded with a guide and some signals, or null if it is too large. */
    @Nullable
    Propagator of(Expansion equation, Interval step, Valuation guide, Interval[][] signals) {
        for (int index = 0; index < size * size; index++) {
            algebra.copy(matrix + index, equation.matrixEntry(index));
        }
        for (Propagator candidate : kept) {
            if (candidate.step.contains(step)
                    && candidate.step.width() <= 4 * LEEWAY * step.width()
                    && algebra.areEqual(candidate.slots, matrix, size * size)) {
                return candidate;
            }
        }
        Interval wider = step.add(TaylorModel.ball(0, LEEWAY * step.radius()));
        if (!exponential.compute(matrix, wider)) {
            return null;
        }
        int place = computed++ % Math.max(2, Math.min(MOST_KEPT, MOST_SLOTS / (size * size * (terms + 1))));
        if (place == storage.size()) {
            storage.add(algebra.allocate(size * size * (terms + 1)));
        }
        boolean stiff = exponential.norm(matrix) * step.magnitude() > STIFF;
        Propagator propagator = store(wider, storage.get(place), null, !stiff);
        double blur = blur();
        if (stiff && mayUseModes && blur > BLURRED) {
            Modes modes = writeInModes(guide, signals);
            propagator = exponential.compute(inModes, wider) && blur() < blur / 2
                    ? store(wider, propagator.slots, modes, true)
                    : propagator;
        }
        if (place == kept.size()) {
            kept.add(propagator);
        }
        kept.set(place, propagator);
        return propagator;
    }

    /** Returns the greatest radius on the diagonal of the last exponential, which does not depend on the states' units. */
    private double blur() {
        return IntStream.range(0, size)
                .mapToDouble(index -> algebra.radius(exponential.entry(0, index * (size + 1))))
                .max()
                .orElse(0);
    }

    /** The axes go through the formulas as typed, so a direction in which a fast exchange is at rest stays so. */
    private Modes writeInModes(Valuation guide, Interval[][] signals) {
        DMatrixRMaj centre = new DMatrixRMaj(size, size);
        Arrays.setAll(centre.data, index -> algebra.centre(matrix + index));
        Modes modes = Modes.of(centre);
        Expansion along = variations == null ? Expansion.withVariations(program, algebra, 0) : variations;
        variations = along;
        for (int index = 0; index < size * size; index++) {
            algebra.set(along.state(size + index, 0), modes.axes().entry(index / size, index % size));
        }
        along.prepare(guide, set.parameterSlots);
        along.begin(guide, program.choices(guide), signals);
        for (int index = 0; index < size * size; index++) {
            int column = index % size;
            algebra.combine(
                    inModes + index,
                    modes.inverse(),
                    index / size,
                    state -> along.result(size + state * size + column, 0));
        }
        return modes;
    }

    private Propagator store(Interval step, int slots, @Nullable Modes modes, boolean fromRates) {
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
                        index -> algebra.model(exponential.entry(0, index)).range()),
                modes,
                fromRates);
    }
}
