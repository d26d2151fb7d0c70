package org.costate.ode.internal.scheme;

import org.costate.core.ModelFailureException;
import org.costate.core.internal.text.Numbers;
import org.costate.core.internal.text.Setting;
import org.costate.ode.internal.algebra.MassMatrix;
import org.costate.ode.internal.algebra.ShiftedSolver;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.ode.internal.dynamics.Fault;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.tableau.StepVector.Role;
import org.costate.ode.internal.tableau.Tableau;
import org.costate.tape.internal.graph.Lazy;
import org.costate.tape.internal.graph.SparseJacobian;

/** The Runge-Kutta step that was last taken or restored, and the model that its values and derivatives apply. */
final class Stages {
    final Tableau tableau;
    final Context context;
    final Formula rates;
    final MassMatrix mass;
    final int size;
    final Lazy<ShiftedSolver> solver;
    final Lazy<ResidualRounding> rounding;

    /** Of a step that was restored, only the states of the stages are known. */
    final StepArrays values;

    double from;
    double to;

    Stages(Tableau tableau, Dynamics dynamics, Context context, Formula rates) {
        this.tableau = tableau;
        this.context = context;
        this.rates = rates;
        mass = dynamics.mass();
        size = dynamics.states();
        solver = new Lazy<>(() -> new ShiftedSolver(dynamics.elimination()));
        rounding = new Lazy<>(() -> new ResidualRounding(dynamics, context));
        values = newArrays();
    }

    StepArrays newArrays() {
        return new StepArrays(tableau.stages(), size);
    }

    double length() {
        return to - from;
    }

    /** Returns the factor of a stage's own slope in its state. */
    double diagonal(int stage) {
        return length() * tableau.diagonal(stage);
    }

    /** Moves the context to the time of a stage, and returns the stage's state. */
    double[] visit(int stage) {
        context.moveTo(tableau.time(stage, from, to));
        return values.get(Role.STAGE, stage);
    }

    /** Returns the solver, with the matrix of an implicit stage factorized from the entries of its Jacobian. */
    ShiftedSolver factorized(int stage, double[] entries) {
        ShiftedSolver matrix = solver.get();
        context.work().countJacobians(1);
        context.work().countFactorizations(1);
        if (!matrix.factorize(entries, diagonal(stage))) {
            int state = matrix.firstSmallPivot();
            if (mass.isAlgebraic(state)) {
                throw Fault.ofAlgebraicEquation(state, true, context, values.get(Role.STAGE, stage))
                        .failure(0);
            }
            throw new ModelFailureException(context.model().text().name() + ": the implicit step at t = "
                    + Numbers.brief(from) + " is singular; take a shorter " + Setting.STEP);
        }
        return matrix;
    }

    /** The matrix leaves out infinite slopes. That is right where nothing moves, so derivatives must look at each. */
    void forEachInfiniteEntry(double[] entries, EntryAction action) {
        SparseJacobian pattern = rates.source().jacobian();
        for (int row = 0; row < size; row++) {
            for (int entry = pattern.rowStarts()[row]; entry < pattern.rowStarts()[row + 1]; entry++) {
                if (pattern.columns()[entry] < size && !Double.isFinite(entries[entry])) {
                    action.accept(entry, row, pattern.columns()[entry]);
                }
            }
        }
    }

    interface EntryAction {
        void accept(int entry, int row, int column);
    }
}
