package org.costate.ode.internal.scheme;

import java.util.Arrays;
import org.costate.core.Scheme;
import org.costate.ode.internal.algebra.Blocks;
import org.costate.ode.internal.algebra.ShiftedSolver;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Directions;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.ode.internal.dynamics.Fault;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.tape.internal.graph.Lazy;
import org.jspecify.annotations.Nullable;

/** Steps by any {@link Tableau}, in loops over the states. */
public final class RungeKutta implements EmbeddedStepper {
    private final Tableau tableau;
    private final Context context;
    private final Formula rates;
    private final @Nullable ErrorScale scale;
    private final int size;
    private final Stages stages;
    private final StageDerivatives derivatives;
    private final Lazy<ShiftedSolver> solver;
    private final Lazy<Newton> newton;
    private final double[] base;
    private final double[][] predictions;

    /** The signals at the last stage of the last step, whose slope the next one reuses if it starts just there. */
    private final double[] lastSignals;

    private long lastRevision = -1;
    private int faultyStage = -1;
    private double fastestRate;

    /**
     * Creates a stepper.
     *
     * @param scale what error control measures against; null on fixed steps
     */
    public RungeKutta(Tableau tableau, Dynamics dynamics, Context context, Formula rates, @Nullable ErrorScale scale) {
        this.tableau = tableau;
        this.context = context;
        this.rates = rates;
        this.scale = scale;
        size = dynamics.states();
        stages = new Stages(tableau, context, size);
        solver = new Lazy<>(() -> new ShiftedSolver(dynamics.elimination()));
        newton = new Lazy<>(() -> new Newton(rates, solver.get()));
        derivatives = new StageDerivatives(stages, rates, solver);
        base = new double[size];
        predictions = new double[tableau.isImplicit() ? tableau.stages() : 0][];
        lastSignals = new double[context.signals().length];
    }

    @Override
    public Scheme scheme() {
        return tableau.scheme();
    }

    @Override
    public boolean step(double from, double to, double[] state, double[] next) {
        stages.from = from;
        stages.to = to;
        faultyStage = -1;
        for (int stage = 0; stage < tableau.stages(); stage++) {
            stages.visit(stage);
            if (tableau.diagonal(stage) == 0) {
                explicitStage(stage, state);
            } else if (!implicitStage(stage, state)) {
                return fail(stage);
            }
        }
        System.arraycopy(state, 0, next, 0, size);
        Stages.addCombination(next, to - from, tableau.b(), stages.slopes, tableau.stages(), size);
        System.arraycopy(context.signals(), 0, lastSignals, 0, lastSignals.length);
        lastRevision = context.revision();
        return (Blocks.isFinite(next) && Blocks.isFinite(stages.slopes[tableau.stages() - 1]))
                || fail(tableau.stages() - 1);
    }

    private boolean fail(int lastStage) {
        faultyStage = lastStage;
        lastRevision = -1;
        return false;
    }

    private void explicitStage(int stage, double[] state) {
        int last = tableau.stages() - 1;
        boolean continues = stage == 0
                && lastRevision == context.revision()
                && tableau.resultStages() == last
                && Arrays.equals(context.signals(), lastSignals)
                && Arrays.equals(state, stages.states[last]);
        System.arraycopy(state, 0, stages.states[stage], 0, size);
        if (continues) {
            System.arraycopy(stages.slopes[last], 0, stages.slopes[0], 0, size);
        } else {
            Stages.addCombination(
                    stages.states[stage], stages.length(), tableau.a()[stage], stages.slopes, stage, size);
            rates.evaluate(stages.states[stage], stages.slopes[stage]);
        }
    }

    private boolean implicitStage(int stage, double[] state) {
        double c = stages.length() * tableau.diagonal(stage);
        System.arraycopy(state, 0, base, 0, size);
        Stages.addCombination(base, stages.length(), tableau.a()[stage], stages.slopes, stage, size);
        System.arraycopy(state, 0, stages.states[stage], 0, size);
        if (scale == null) {
            return newton.get().solveFully(base, c, stages.slopes[stage], stages.states[stage]);
        }
        if (predictions[stage] == null) {
            predictions[stage] = tableau.prediction(stage);
        }
        if (stage == 1) {
            double[] entries = rates.linearize(state);
            fastestRate = Spectrum.radius(rates.source().jacobian(), entries, stages.slopes[1], stages.slopes[2]);
            if (!newton.get().begin(entries, c)) {
                return false;
            }
        }
        Arrays.fill(stages.slopes[stage], 0);
        Stages.addCombination(stages.slopes[stage], 1, predictions[stage], stages.slopes, stage, size);
        return newton.get().solveQuickly(base, c, stages.slopes[stage], stages.states[stage], scale);
    }

    @Override
    public @Nullable Fault fault() {
        for (int stage = 0; stage <= faultyStage && Blocks.isFinite(stages.states[stage]); stage++) {
            stages.visit(stage);
            rates.evaluate(stages.states[stage], base);
            if (!Blocks.isFinite(base)) {
                return rates.fault(stages.states[stage], Blocks.firstNotFinite(base, 0, size));
            }
        }
        return null;
    }

    @Override
    public int errorOrder() {
        return tableau.errorOrder();
    }

    @Override
    public void error(double[] result) {
        Arrays.fill(result, 0);
        Stages.addCombination(result, stages.length(), tableau.errors(), stages.slopes, tableau.stages(), size);
        if (tableau.isImplicit()) {
            // The embedded method does not damp fast modes as the step does, so it overstates their error (Shampine's
            // filter).
            solver.get().solve(result, 1);
        }
    }

    @Override
    public double stiffness() {
        if (tableau.isImplicit()) {
            return stages.length() * fastestRate;
        }
        // The last two stages share their time, and differ mostly along the fastest mode.
        int last = tableau.stages() - 1;
        double slopes = 0;
        double states = 0;
        for (int i = 0; i < size; i++) {
            slopes += Math.abs(stages.slopes[last][i] - stages.slopes[last - 1][i]);
            states += Math.abs(stages.states[last][i] - stages.states[last - 1][i]);
        }
        return states == 0 ? 0 : stages.length() * slopes / states;
    }

    @Override
    public int recordLength() {
        return tableau.resultStages() * size;
    }

    @Override
    public void save(double[] store, int offset) {
        for (int stage = 0; stage < tableau.resultStages(); stage++) {
            System.arraycopy(stages.states[stage], 0, store, offset + stage * size, size);
        }
    }

    @Override
    public void restore(double from, double to, double[] store, int offset) {
        stages.from = from;
        stages.to = to;
        lastRevision = -1;
        for (int stage = 0; stage < tableau.resultStages(); stage++) {
            System.arraycopy(store, offset + stage * size, stages.states[stage], 0, size);
        }
    }

    /** Takes over a step that another stepper has just taken, from the states of all its stages. */
    public void restoreAllStages(double from, double to, double[] store) {
        restore(from, to, store, 0);
        int last = tableau.stages() - 1;
        System.arraycopy(store, last * size, stages.states[last], 0, size);
    }

    @Override
    public void tangent(double[] block, Directions directions) {
        derivatives.tangent(block, directions, null);
    }

    @Override
    public void tangentWithError(double[] tangent, Directions direction, double[] error) {
        derivatives.tangent(tangent, direction, error);
    }

    @Override
    public void adjoint(double[] costate, double[] gradient) {
        derivatives.adjoint(costate, gradient);
    }

    @Override
    public void shift(double fromSpeed, double toSpeed, double[] result) {
        derivatives.shift(fromSpeed, toSpeed, result);
    }
}
