package org.costate.ode.internal.scheme;

import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.costate.core.ModelFailureException;
import org.costate.core.internal.text.Numbers;
import org.costate.core.internal.text.Setting;
import org.costate.ode.internal.algebra.Blocks;
import org.costate.ode.internal.algebra.ShiftedSolver;
import org.costate.ode.internal.dynamics.Directions;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.tape.internal.graph.Arithmetic;
import org.costate.tape.internal.graph.SparseJacobian;
import org.jspecify.annotations.Nullable;

/**
 * The tangent and the adjoint of a Runge-Kutta step, for any tableau. With J and P the derivatives of f for the state
 * and the parameters at stage i, and M = I - h a[i][i] J:
 *
 * <pre>
 * tangent, forward:   M dk[i] = J (dy + h Σ a[i][j] dk[j]) + P da      (j &lt; i);   dy' = dy + h Σ b[i] dk[i]
 * adjoint, backward:  Mᵀ w[i] = h (b[i] λ' + Σ a[j][i] v[j])           (j &gt; i);   v[i] = Jᵀ w[i]
 *                     λ = λ' + Σ v[i];   gradient += Σ Pᵀ w[i]
 * </pre>
 *
 * Both use the same stages, so one is the exact transpose of the other however well Newton's method converged.
 */
final class StageDerivatives {
    private final Stages stages;
    private final Tableau tableau;
    private final Formula rates;
    private final Supplier<ShiftedSolver> solver;
    private final int size;
    private final double[][] stageBlocks;
    private final double[] ones;

    /** The adjoint of each stage, and then that of the result. */
    private final double[][] vectors;

    private double[][] columns = {};
    private double[] base;

    StageDerivatives(Stages stages, Formula rates, Supplier<ShiftedSolver> solver) {
        this.stages = stages;
        this.rates = rates;
        this.solver = solver;
        tableau = stages.tableau;
        size = stages.size;
        stageBlocks = new double[tableau.stages()][size];
        base = new double[size];
        vectors = new double[tableau.stages() + 1][];
        ones = new double[tableau.stages()];
        Arrays.fill(ones, 1);
    }

    /** Carries tangents through the step. Where an error is wanted, there is one direction. */
    void tangent(double[] block, Directions directions, double @Nullable [] error) {
        int length = size * directions.count();
        int count = error == null ? tableau.resultStages() : tableau.stages();
        base = Blocks.atLeast(base, length);
        for (int stage = 0; stage < count; stage++) {
            stageBlocks[stage] = Blocks.atLeast(stageBlocks[stage], length);
            System.arraycopy(block, 0, base, 0, length);
            Stages.addCombination(base, stages.length(), tableau.a()[stage], stageBlocks, stage, length);
            stages.visit(stage);
            double[] entries = rates.linearize(stages.states[stage]);
            rates.multiply(stages.states[stage], base, directions, stageBlocks[stage]);
            solveStage(stage, entries, directions.count());
        }
        Stages.addCombination(block, stages.length(), tableau.b(), stageBlocks, count, length);
        if (error != null) {
            Arrays.fill(error, 0);
            Stages.addCombination(error, stages.length(), tableau.errors(), stageBlocks, count, size);
        }
    }

    /** The tangent for the step's own ends: the stages move in time, and the length in every h k changes. */
    void shift(double fromSpeed, double toSpeed, double[] result) {
        double stretch = toSpeed - fromSpeed;
        Directions none = Directions.single(stages.context.coordinateCount());
        int count = tableau.resultStages();
        for (int stage = 0; stage < count; stage++) {
            stages.visit(stage);
            rates.evaluate(stages.states[stage], stages.slopes[stage]);
            Arrays.fill(base, 0, size, 0);
            Stages.addCombination(base, stages.length(), tableau.a()[stage], stageBlocks, stage, size);
            Stages.addCombination(base, stretch, tableau.a()[stage], stages.slopes, stage + 1, size);
            double[] entries = rates.linearize(stages.states[stage]);
            rates.multiply(stages.states[stage], base, none, stageBlocks[stage]);
            rates.drift(stages.states[stage], result);
            double speed = fromSpeed + tableau.c()[stage] * stretch;
            for (int i = 0; i < size; i++) {
                stageBlocks[stage][i] += Arithmetic.chain(speed, result[i]);
            }
            solveStage(stage, entries, 1);
        }

        Arrays.fill(result, 0);
        Stages.addCombination(result, stages.length(), tableau.b(), stageBlocks, count, size);
        Stages.addCombination(result, stretch, tableau.b(), stages.slopes, count, size);
    }

    private void solveStage(int stage, double[] entries, int count) {
        if (tableau.diagonal(stage) == 0) {
            return;
        }
        double[] block = stageBlocks[stage];
        ShiftedSolver matrix = factorized(stage, entries);
        matrix.solve(block, count);
        if (matrix.isSteep()) {
            forEachSteepEntry(entries, (entry, row, column) -> {
                for (int direction = 0; direction < count; direction++) {
                    if (block[column * count + direction] != 0) {
                        block[row * count + direction] = Double.NaN;
                        rates.blame(entry, stages.states[stage]);
                    }
                }
            });
        }
    }

    private ShiftedSolver factorized(int stage, double[] entries) {
        ShiftedSolver matrix = solver.get();
        if (!matrix.factorize(entries, stages.length() * tableau.diagonal(stage))) {
            throw new ModelFailureException(stages.context.model().text().name() + ": the implicit step at t = "
                    + Numbers.brief(stages.from) + " is singular; take a shorter " + Setting.STEP);
        }
        return matrix;
    }

    void adjoint(double[] costate, double[] gradient) {
        int count = tableau.resultStages();
        double length = stages.length();
        if (columns.length == 0) {
            columns = IntStream.range(0, count).mapToObj(tableau::column).toArray(double[][]::new);
        }
        System.arraycopy(stageBlocks, 0, vectors, 0, count);
        vectors[count] = costate;
        for (int stage = count - 1; stage >= 0; stage--) {
            Arrays.fill(base, 0, size, 0);
            Stages.addCombination(base, length, columns[stage], vectors, length == 0 ? 0 : count + 1, size);
            stages.visit(stage);
            if (tableau.diagonal(stage) != 0) {
                solveTransposed(stage);
            }
            rates.adjoint(stages.states[stage], base, stageBlocks[stage], gradient);
        }
        Stages.addCombination(costate, 1, ones, stageBlocks, count, size);
    }

    private void solveTransposed(int stage) {
        double[] entries = rates.linearize(stages.states[stage]);
        ShiftedSolver matrix = factorized(stage, entries);
        double[] right = matrix.isSteep() ? base.clone() : base;
        matrix.solveTransposed(base);
        if (matrix.isSteep()) {
            forEachSteepEntry(
                    entries, (entry, row, column) -> right[column] = base[row] == 0 ? right[column] : Double.NaN);
            System.arraycopy(right, 0, base, 0, size);
            matrix.solveTransposed(base);
        }
    }

    /** The matrix leaves out infinite slopes. That is right where nothing moves, and this finds where something does. */
    private void forEachSteepEntry(double[] entries, EntryAction action) {
        SparseJacobian pattern = rates.source().jacobian();
        for (int row = 0; row < size; row++) {
            for (int entry = pattern.rowStarts()[row]; entry < pattern.rowStarts()[row + 1]; entry++) {
                if (pattern.columns()[entry] < size && !Double.isFinite(entries[entry])) {
                    action.accept(entry, row, pattern.columns()[entry]);
                }
            }
        }
    }

    private interface EntryAction {
        void accept(int entry, int row, int column);
    }
}
