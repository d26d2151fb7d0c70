package org.costate.ode.internal.algebra;

import java.util.Arrays;
import java.util.Optional;
import org.costate.tape.internal.graph.Arithmetic;
import org.costate.tape.internal.graph.Kernel;
import org.costate.tape.internal.graph.Lazy;
import org.jspecify.annotations.Nullable;

/**
 * Solves (I - cJ) x = b and its transpose, for one thread. The factorization follows a fixed plan and takes its pivots
 * from the diagonal, where I keeps them large for any model that does not grow faster than the step resolves; if one
 * is small after all, {@link PivotedSolver} takes over. Entries of J that are not finite count as zero.
 *
 * <p>The column of an algebraic state is that of -J alone, with no I and no c, so the matrix stays regular as c vanishes.
 */
public final class ShiftedSolver {
    /**
     * A pivot below this fraction of its natural size is refused, which is UMFPACK's tolerance for the diagonal. That
     * size is 1, or in an algebraic equation its largest derivative for an algebraic state.
     */
    static final double SMALLEST_PIVOT = 1e-3;

    private final EliminationPlan plan;
    /** L below the diagonal, the reciprocals of the pivots on it, and U above. */
    private final double[] factors;

    /** For each position, the diagonal of the mass matrix, and the smallest pivot allowed. */
    private final double[] masses;

    private final double[] smallestPivots;
    private final double[] factorized;
    private final int[] states;
    private final @Nullable Kernel factorization;
    private final Lazy<Kernel> solution;
    private final Lazy<Kernel> transposedSolution;
    private final double[] solved;
    private final double[] shifts = new double[1];

    private double shift = Double.NaN;
    private boolean regular;
    private boolean infiniteEntry;
    private int firstSmallPivot;
    private @Nullable PivotedSolver pivoted;
    private @Nullable PivotedSolver pivotedTranspose;

    public ShiftedSolver(EliminationPlan plan) {
        this(plan, Optional.empty());
    }

    /** Creates a solver that leaves to its loops only what some kernels give no finite number for. */
    public ShiftedSolver(EliminationPlan plan, Optional<FactorKernels> kernels) {
        this.plan = plan;
        factorization = kernels.map(all -> all.factorization().get()).orElse(null);
        solution = new Lazy<>(() -> kernels.orElseThrow().solution().get());
        transposedSolution =
                new Lazy<>(() -> kernels.orElseThrow().transposedSolution().get());
        solved = new double[plan.size + 1];
        factors = new double[plan.columns.length + 1];
        masses = Arrays.stream(plan.order)
                .mapToDouble(state -> plan.mass.isAlgebraic(state) ? 0 : 1)
                .toArray();
        smallestPivots = Arrays.stream(masses).map(mass -> SMALLEST_PIVOT).toArray();
        factorized = new double[plan.places.length];
        states = Arrays.stream(plan.columns)
                .map(position -> plan.order[position])
                .toArray();
    }

    /** Factorizes I - cJ from the Jacobian's entries, and tells whether it is regular. */
    public boolean factorize(double[] entries, double c) {
        if (c == shift && isUnchanged(entries)) {
            return regular;
        }
        shift = c;
        System.arraycopy(entries, 0, factorized, 0, factorized.length);
        pivoted = null;
        pivotedTranspose = null;
        if (!factorizeByKernel() && !eliminate()) {
            assemble();
            pivoted = new PivotedSolver(plan, factors, false);
        }
        regular = pivoted == null || pivoted.isRegular();
        return regular;
    }

    private boolean factorizeByKernel() {
        if (factorization == null) {
            return false;
        }
        shifts[0] = shift;
        infiniteEntry = false;
        factorization.run(shifts, factorized, factors);
        return Double.isFinite(factors[plan.entries()]);
    }

    /** Returns an action that brings back the present factors. */
    public Runnable checkpoint() {
        double[] entries = factorized.clone();
        double c = shift;
        return Double.isNaN(c) ? () -> {} : () -> factorize(entries, c);
    }

    /** Writes the matrix into the place of its factors. */
    private void assemble() {
        infiniteEntry = false;
        Arrays.fill(factors, 0);
        for (int entry = 0; entry < factorized.length; entry++) {
            if (plan.places[entry] >= 0) {
                boolean finite = Double.isFinite(factorized[entry]);
                infiniteEntry |= !finite;
                factors[plan.places[entry]] = finite ? -shift * factorized[entry] : 0;
            }
        }
        for (int entry : plan.algebraicEntries) {
            factors[plan.places[entry]] = Double.isFinite(factorized[entry]) ? -factorized[entry] : 0;
        }
        for (int row = 0; row < plan.size; row++) {
            factors[plan.diagonals[row]] += masses[row];
        }
        for (int state : plan.mass.algebraic()) {
            int row = plan.positions[state];
            double largest = Double.MIN_NORMAL;
            for (int entry = plan.rowStarts[row]; entry < plan.rowStarts[row + 1]; entry++) {
                largest = Math.max(largest, (1 - masses[plan.columns[entry]]) * Math.abs(factors[entry]));
            }
            smallestPivots[row] = SMALLEST_PIVOT * largest;
        }
    }

    /** A model that is linear in its states keeps its factors for as long as the step keeps its length. */
    private boolean isUnchanged(double[] entries) {
        for (int entry = 0; entry < factorized.length; entry++) {
            if (entries[entry] != factorized[entry] && plan.places[entry] >= 0) {
                return false;
            }
        }
        return true;
    }

    /** Tells whether the last Jacobian had an entry for a state that was not finite. */
    public boolean hasInfiniteEntry() {
        return infiniteEntry;
    }

    public boolean isRegular() {
        return regular;
    }

    /** Returns the state whose row first showed that the last matrix is singular, if it is. */
    public int firstSmallPivot() {
        return firstSmallPivot;
    }

    private boolean eliminate() {
        assemble();
        int[] starts = plan.rowStarts;
        int[] columns = plan.columns;
        int[] diagonals = plan.diagonals;
        double[] lu = factors;
        double[] open = solved;
        for (int row = 0; row < plan.size; row++) {
            // The row is spread out by column. Its pattern is filled, so it has every column of the rows that it meets.
            for (int entry = starts[row]; entry < starts[row + 1]; entry++) {
                open[columns[entry]] = lu[entry];
            }
            for (int entry = starts[row]; entry < diagonals[row]; entry++) {
                int above = columns[entry];
                double multiplier = open[above] * lu[diagonals[above]];
                lu[entry] = multiplier;
                for (int source = diagonals[above] + 1, end = multiplier == 0 ? 0 : starts[above + 1];
                        source < end;
                        source++) {
                    open[columns[source]] -= multiplier * lu[source];
                }
            }
            for (int entry = diagonals[row]; entry < starts[row + 1]; entry++) {
                lu[entry] = open[columns[entry]];
            }
            double pivot = factors[diagonals[row]];
            if (!(Math.abs(pivot) >= smallestPivots[row] && Double.isFinite(pivot))) {
                firstSmallPivot = plan.order[row];
                return false;
            }
            factors[diagonals[row]] = 1 / pivot;
        }
        return true;
    }

    /** Solves in place, for a block that holds this many consecutive right sides for each state. */
    public void solve(double[] block, int count) {
        if (pivoted != null) {
            pivoted.solve(block, count);
        } else if (count == 1 && factorization != null) {
            solution.get().run(shifts, block, factors, solved, solved);
            System.arraycopy(solved, 0, block, 0, plan.size);
        } else if (count == 1) {
            solveOne(block);
        } else {
            solveMany(block, count);
        }
    }

    private void solveOne(double[] vector) {
        int[] starts = plan.rowStarts;
        int[] diagonals = plan.diagonals;
        int[] order = plan.order;
        for (int row = 0; row < plan.size; row++) {
            double sum = vector[order[row]];
            for (int entry = starts[row]; entry < diagonals[row]; entry++) {
                sum -= factors[entry] * vector[states[entry]];
            }
            vector[order[row]] = sum;
        }
        for (int row = plan.size - 1; row >= 0; row--) {
            double sum = vector[order[row]];
            for (int entry = diagonals[row] + 1; entry < starts[row + 1]; entry++) {
                sum -= factors[entry] * vector[states[entry]];
            }
            vector[order[row]] = sum * factors[diagonals[row]];
        }
    }

    private void solveMany(double[] block, int count) {
        for (int row = 0; row < plan.size; row++) {
            subtractRows(block, count, plan.order[row] * count, plan.rowStarts[row], plan.diagonals[row]);
        }
        for (int row = plan.size - 1; row >= 0; row--) {
            int offset = plan.order[row] * count;
            subtractRows(block, count, offset, plan.diagonals[row] + 1, plan.rowStarts[row + 1]);
            double reciprocal = factors[plan.diagonals[row]];
            for (int i = offset; i < offset + count; i++) {
                block[i] *= reciprocal;
            }
        }
    }

    private void subtractRows(double[] block, int count, int offset, int firstEntry, int endEntry) {
        int entry = firstEntry;
        // The loops are bound by loads and stores, so three rows at a time are faster.
        for (; entry + 2 < endEntry; entry += 3) {
            double a = factors[entry];
            double b = factors[entry + 1];
            double c = factors[entry + 2];
            int x = states[entry] * count;
            int y = states[entry + 1] * count;
            int z = states[entry + 2] * count;
            for (int i = 0; i < count; i++) {
                block[offset + i] -= a * block[x + i] + b * block[y + i] + c * block[z + i];
            }
        }
        for (; entry < endEntry; entry++) {
            Blocks.addMultiple(block, offset, -factors[entry], block, states[entry] * count, count);
        }
    }

    /** Solves the transposed system in place. An infinite adjoint reaches only the states that really feed its own. */
    public void solveTransposed(double[] vector) {
        if (pivoted != null) {
            pivotedTranspose = pivotedTranspose == null ? new PivotedSolver(plan, factors, true) : pivotedTranspose;
            pivotedTranspose.solve(vector, 1);
            return;
        }
        if (factorization != null) {
            transposedSolution.get().run(shifts, vector, factors, solved, solved);
            if (Double.isFinite(solved[plan.size])) {
                System.arraycopy(solved, 0, vector, 0, plan.size);
                return;
            }
        }
        for (int row = 0; row < plan.size; row++) {
            double value = vector[plan.order[row]] * factors[plan.diagonals[row]];
            vector[plan.order[row]] = value;
            scatter(vector, value, plan.diagonals[row] + 1, plan.rowStarts[row + 1]);
        }
        for (int row = plan.size - 1; row >= 0; row--) {
            scatter(vector, vector[plan.order[row]], plan.rowStarts[row], plan.diagonals[row]);
        }
    }

    private void scatter(double[] vector, double value, int firstEntry, int endEntry) {
        for (int entry = firstEntry; entry < endEntry; entry++) {
            vector[states[entry]] -= Arithmetic.chain(factors[entry], value);
        }
    }
}
