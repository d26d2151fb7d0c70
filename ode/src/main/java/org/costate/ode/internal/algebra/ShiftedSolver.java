package org.costate.ode.internal.algebra;

import java.util.Arrays;
import org.costate.tape.internal.graph.Arithmetic;
import org.jspecify.annotations.Nullable;

/**
 * Solves (I - cJ) x = b and its transpose, for one thread. The factorization follows a fixed plan and takes its pivots
 * from the diagonal, where I keeps them large for any model that does not grow faster than the step resolves; if one
 * is small after all, {@link PivotedSolver} takes over. Entries of J that are not finite count as zero.
 */
public final class ShiftedSolver {
    static final double SMALLEST_PIVOT = 1e-3;

    private final EliminationPlan plan;
    /** L below the diagonal, the reciprocals of the pivots on it, and U above. */
    private final double[] factors;

    private final double[] work;
    private final double[] factorized;
    private final int[] states;
    private double shift = Double.NaN;
    private boolean regular;
    private boolean steep;
    private @Nullable PivotedSolver pivoted;

    public ShiftedSolver(EliminationPlan plan) {
        this.plan = plan;
        factors = new double[plan.columns.length];
        work = new double[plan.size];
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
        steep = false;
        Arrays.fill(factors, 0);
        for (int entry = 0; entry < factorized.length; entry++) {
            factorized[entry] = entries[entry];
            if (plan.places[entry] >= 0) {
                boolean finite = Double.isFinite(entries[entry]);
                steep |= !finite;
                factors[plan.places[entry]] = finite ? -c * entries[entry] : 0;
            }
        }
        pivoted = eliminate() ? null : new PivotedSolver(plan.jacobian, entries, c);
        regular = pivoted == null || pivoted.isRegular();
        return regular;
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
    public boolean isSteep() {
        return steep;
    }

    private boolean eliminate() {
        int[] starts = plan.rowStarts;
        int[] columns = plan.columns;
        int[] diagonals = plan.diagonals;
        for (int row = 0; row < plan.size; row++) {
            factors[diagonals[row]] += 1;
            for (int entry = starts[row]; entry < diagonals[row]; entry++) {
                int above = columns[entry];
                double multiplier = factors[entry] * factors[diagonals[above]];
                factors[entry] = multiplier;
                // The pattern is filled, so every column of the row above also stands further on in this one.
                for (int source = diagonals[above] + 1, target = entry + 1; source < starts[above + 1]; source++) {
                    while (columns[target] != columns[source]) {
                        target++;
                    }
                    factors[target] -= multiplier * factors[source];
                }
            }
            double pivot = factors[diagonals[row]];
            if (!(Math.abs(pivot) >= SMALLEST_PIVOT && Double.isFinite(pivot))) {
                return false;
            }
            factors[diagonals[row]] = 1 / pivot;
        }
        return true;
    }

    /** Solves in place, for a block that holds this many consecutive right sides for each state. */
    public void solve(double[] block, int count) {
        if (pivoted != null) {
            pivoted.solve(block, count, false, work);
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
        for (int entry = firstEntry; entry < endEntry; entry++) {
            Blocks.addMultiple(block, offset, -factors[entry], block, states[entry] * count, count);
        }
    }

    /** Solves the transposed system in place. An infinite adjoint reaches only the states that really feed its own. */
    public void solveTransposed(double[] vector) {
        if (pivoted != null) {
            pivoted.solve(vector, 1, true, work);
            return;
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
