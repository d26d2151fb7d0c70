package org.costate.ode.internal.scheme;

import org.costate.core.ModelFailureException;
import org.costate.core.internal.text.Numbers;
import org.costate.core.internal.text.Setting;
import org.costate.ode.internal.algebra.ShiftedSolver;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.ode.internal.dynamics.Fault;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.tape.internal.graph.Lazy;
import org.costate.tape.internal.graph.SparseJacobian;

/**
 * The matrix I - cJ at the solution of an implicit stage, with which its derivatives are solved. It leaves out infinite
 * slopes. That is right where nothing moves, so each solution looks at them.
 */
public final class StageMatrix {

    private final Dynamics dynamics;
    private final Context context;
    private final Formula rates;
    private final Lazy<ShiftedSolver> solver;
    private double[] state = {};
    private double[] entries = {};

    public StageMatrix(Dynamics dynamics, Context context, Formula rates) {
        this.dynamics = dynamics;
        this.context = context;
        this.rates = rates;
        solver = new Lazy<>(dynamics::newSolver);
    }

    /** Returns the solver, which Newton's method may use between the derivatives. */
    ShiftedSolver solver() {
        return solver.get();
    }

    /** Factorizes the matrix from the entries of the Jacobian at a state, and at the context's time. */
    public void factorize(double[] newState, double[] newEntries, double c) {
        state = newState;
        entries = newEntries;
        context.work().countMatrices(1);
        if (!solver().factorize(entries, c)) {
            int singular = solver().firstSmallPivot();
            if (dynamics.mass().isAlgebraic(singular)) {
                throw Fault.ofAlgebraicEquation(singular, true, context, state).failure(0);
            }
            throw new ModelFailureException(context.model().text().name() + ": the implicit step at t = "
                    + Numbers.brief(context.time()) + " is singular; take a shorter " + Setting.STEP);
        }
    }

    /** Solves in place for a block of tangents. */
    public void solve(double[] block, int count) {
        solver().solve(block, count);
        if (solver().hasInfiniteEntry()) {
            forEachInfiniteEntry((entry, row, column) -> {
                for (int direction = 0; direction < count; direction++) {
                    if (block[column * count + direction] != 0) {
                        block[row * count + direction] = Double.NaN;
                        rates.blame(entry, state);
                    }
                }
            });
        }
    }

    /** Solves in place for an adjoint. */
    public void solveTransposed(double[] weights) {
        ShiftedSolver matrix = solver();
        double[] right = matrix.hasInfiniteEntry() ? weights.clone() : weights;
        matrix.solveTransposed(weights);
        if (matrix.hasInfiniteEntry()) {
            forEachInfiniteEntry(
                    (entry, row, column) -> right[column] = weights[row] == 0 ? right[column] : Double.NaN);
            System.arraycopy(right, 0, weights, 0, dynamics.states());
            matrix.solveTransposed(weights);
        }
    }

    private void forEachInfiniteEntry(EntryAction action) {
        SparseJacobian pattern = rates.source().jacobian();
        for (int row = 0; row < pattern.rows(); row++) {
            for (int entry = pattern.rowStarts()[row]; entry < pattern.rowStarts()[row + 1]; entry++) {
                if (pattern.columns()[entry] < pattern.rows() && !Double.isFinite(entries[entry])) {
                    action.accept(entry, row, pattern.columns()[entry]);
                }
            }
        }
    }

    private interface EntryAction {
        void accept(int entry, int row, int column);
    }
}
