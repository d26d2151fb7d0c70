package org.costate.ode.internal.scheme;

import java.util.Arrays;
import org.costate.ode.internal.algebra.Blocks;
import org.costate.ode.internal.dynamics.Fault;
import org.costate.ode.internal.tableau.Recurrence;
import org.costate.ode.internal.tableau.StageAlgebra;
import org.costate.ode.internal.tableau.StepEquation;
import org.costate.ode.internal.tableau.StepVector.Role;
import org.costate.tape.internal.graph.Lazy;
import org.jspecify.annotations.Nullable;

/** Computes the values of a step in arrays: an explicit stage evaluates the rates, and an implicit one iterates. */
final class StageValues implements StageAlgebra {
    private final Stages stages;
    private final Recurrence recurrence;
    private final StepArrays values;
    private final @Nullable ErrorScale scale;
    private final Lazy<Newton> newton;
    private final int size;
    private final int last;
    private final boolean firstSameAsLast;
    private final double[] known;

    /** The signals at the last stage of the last step, whose slope the next one reuses if it starts just there. */
    private final double[] lastSignals;

    private double[] start = {};
    private long lastRevision = -1;
    private int stagesBegun;
    private boolean solved = true;
    private double factorizedDiagonal;

    StageValues(Stages stages, Recurrence recurrence, @Nullable ErrorScale scale) {
        this.stages = stages;
        this.recurrence = recurrence;
        this.scale = scale;
        newton = new Lazy<>(() -> new Newton(stages));
        values = stages.values;
        size = stages.size;
        last = stages.tableau.stages() - 1;
        firstSameAsLast = stages.tableau.isFirstSameAsLast();
        known = new double[size];
        lastSignals = new double[stages.context.signals().length];
    }

    /** Takes the step between the times that the stages hold, and tells whether it gave finite numbers. */
    boolean step(double[] state, double[] next) {
        start = state;
        values.bind(Role.START, 0, state);
        values.bind(Role.END, 0, next);
        factorizedDiagonal = 0;
        solved = recurrence.forwardWithError(this);
        for (int i : stages.mass.algebraic()) {
            // The sum of the start and the change is this but for a rounding, which the equation might not forgive.
            next[i] = values.get(Role.STAGE, last)[i];
        }
        // A last slope that is not in the result is in the error estimate, which step control checks.
        boolean finite = solved && Blocks.isFinite(next);
        if (firstSameAsLast) {
            System.arraycopy(stages.context.signals(), 0, lastSignals, 0, lastSignals.length);
            lastRevision = finite ? stages.context.revision() : -1;
        }
        return finite;
    }

    /** Keeps the next step from reusing a slope, since the stages are about to be those of another step. */
    void forgetLastSlope() {
        lastRevision = -1;
    }

    @Override
    public void combine(StepEquation equation) {
        values.combine(equation, stages.length(), 0, values);
    }

    @Override
    public boolean solve(int stage) {
        stagesBegun = stage + 1;
        double[] state = stages.visit(stage);
        if (stages.tableau.diagonal(stage) != 0) {
            return solveImplicit(stage, state);
        }
        if (stage == 0 && continuesLastStep(state)) {
            System.arraycopy(values.get(Role.SLOPE, last), 0, values.get(Role.SLOPE, 0), 0, size);
        } else {
            evaluateSlope(stage);
        }
        return true;
    }

    /** Sets the slope of the stage that was last visited to the rates at its state. */
    void evaluateSlope(int stage) {
        stages.rates.evaluate(values.get(Role.STAGE, stage), values.get(Role.SLOPE, stage));
        stages.mass.multiply(values.get(Role.SLOPE, stage), 1);
    }

    private boolean continuesLastStep(double[] state) {
        return lastRevision == stages.context.revision()
                && Arrays.equals(stages.context.signals(), lastSignals)
                && Arrays.equals(state, values.get(Role.STAGE, last));
    }

    private boolean solveImplicit(int stage, double[] state) {
        double[] slope = values.get(Role.SLOPE, stage);
        System.arraycopy(state, 0, known, 0, size);
        System.arraycopy(start, 0, state, 0, size);
        boolean converged = scale == null
                ? newton.get().solveFully(known, stages.diagonal(stage), slope, state)
                : solveFromGuess(stage, slope, state, scale);
        for (int i : stages.mass.algebraic()) {
            values.get(Role.ALGEBRAIC, stage)[i] = state[i] - start[i];
        }
        return converged;
    }

    /** Stages with the same diagonal share a matrix, which has the Jacobian at the state that the step starts from. */
    private boolean solveFromGuess(int stage, double[] slope, double[] state, ErrorScale allowed) {
        if (factorizedDiagonal != stages.tableau.diagonal(stage)) {
            factorizedDiagonal = stages.tableau.diagonal(stage);
            if (!newton.get().begin(state, stages.diagonal(stage))) {
                return false;
            }
        }
        recurrence.guess(stage, this);
        for (int i : stages.mass.algebraic()) {
            known[i] += values.get(Role.ALGEBRAIC, stage)[i];
        }
        double c = stages.diagonal(stage);
        return newton.get().solveQuickly(known, c, slope, state, allowed)
                && (stage < last || !stages.mass.isSingular() || newton.get().polish(known, c, slope, state, allowed));
    }

    /** Returns the first formula that gave no finite number in the last step, or the equation that it could not solve. */
    @Nullable
    Fault fault() {
        for (int stage = 0; stage < stagesBegun && Blocks.isFinite(values.get(Role.STAGE, stage)); stage++) {
            double[] state = stages.visit(stage);
            stages.rates.evaluate(state, known);
            if (!Blocks.isFinite(known)) {
                return stages.rates.fault(state, Blocks.firstNotFinite(known, 0, size));
            }
        }
        return solved ? null : newton.get().fault(start);
    }
}
