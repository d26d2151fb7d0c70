package org.costate.ode.internal.scheme;

import org.costate.core.Scheme;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Directions;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.ode.internal.dynamics.Fault;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.tableau.Recurrence;
import org.costate.ode.internal.tableau.StepVector;
import org.costate.ode.internal.tableau.StepVector.Role;
import org.costate.ode.internal.tableau.Tableau;
import org.jspecify.annotations.Nullable;

/** Steps by any {@link Tableau}: it carries out the tableau's {@link Recurrence} in arrays, with loops over the states. */
public final class RungeKutta implements EmbeddedStepper {
    /**
     * Unless its values are read, the polynomial of an algebraic state need only keep steps short enough to show its
     * crossings and to stay on one branch of its equation. AlgebraicEquationsTest holds both.
     */
    private static final double WEIGHT_OF_DEFECT = 1e-3;

    /** A defect sums five stages with weights of about 3 in all, and each stage may be off by twice its bound. */
    private static final double ROUNDINGS_IN_DEFECT = 8;

    private final Tableau tableau;
    private final Recurrence recurrence;
    private final Stages stages;
    private final StageValues values;
    private final StageTangents tangents;
    private final StageAdjoints adjoints;
    private final ContinuousOutput continuousOutput;
    private final int size;
    private final boolean implicit;

    /**
     * Creates a stepper.
     *
     * @param scale what error control measures against; null on fixed steps
     */
    public RungeKutta(Tableau tableau, Dynamics dynamics, Context context, Formula rates, @Nullable ErrorScale scale) {
        this(tableau, dynamics, context, rates, scale, new int[0]);
    }

    private RungeKutta(
            Tableau tableau,
            Dynamics dynamics,
            Context context,
            Formula rates,
            @Nullable ErrorScale scale,
            int[] followed) {
        this.tableau = tableau;
        size = dynamics.states();
        implicit = tableau.isImplicit();
        recurrence = Recurrence.of(tableau, dynamics.mass().isSingular(), followed.length > 0);
        stages = new Stages(tableau, dynamics, context, rates);
        values = new StageValues(stages, recurrence, scale);
        tangents = new StageTangents(stages);
        adjoints = new StageAdjoints(stages);
        continuousOutput = new ContinuousOutput(followed, stages.values, tangents.tangents, adjoints.adjoints);
    }

    /** Returns a stepper whose {@link #continuousOutput} follows these states. */
    public static RungeKutta continuous(
            Tableau tableau,
            Dynamics dynamics,
            Context context,
            Formula rates,
            @Nullable ErrorScale scale,
            int[] states) {
        return new RungeKutta(tableau, dynamics, context, rates, scale, states);
    }

    public ContinuousOutput continuousOutput() {
        return continuousOutput;
    }

    @Override
    public Scheme scheme() {
        return tableau.scheme();
    }

    @Override
    public boolean step(double from, double to, double[] state, double[] next) {
        stages.from = from;
        stages.to = to;
        return values.step(state, next);
    }

    @Override
    public @Nullable Fault fault() {
        return values.fault();
    }

    @Override
    public int errorOrder() {
        return tableau.errorOrder();
    }

    @Override
    public double stabilityLimit() {
        return recurrence.stabilityLimit();
    }

    @Override
    public void error(double[] result) {
        double[] estimate = stages.values.get(StepVector.ERROR);
        System.arraycopy(estimate, 0, result, 0, size);
        if (implicit) {
            // The embedded method does not damp fast modes as the step does, so it overstates their error. Shampine's
            // remedy is to pass the estimate through the step's matrix.
            stages.mass.multiply(result, 1);
            stages.matrix.solver().solve(result, 1);
        }
        if (stages.mass.isSingular()) {
            weighDefects(estimate, result);
        }
    }

    /**
     * An algebraic state is as accurate as the others at the ends of a step. Its error is how far its polynomial strays
     * in between, beyond what rounding explains.
     */
    private void weighDefects(double[] defects, double[] errors) {
        double[] noise = stages.rounding.get().inStates(stages.matrix.solver());
        for (int i : stages.mass.algebraic()) {
            double weight = continuousOutput.follows(i) ? 1 : WEIGHT_OF_DEFECT;
            errors[i] = weight * Math.max(0, Math.abs(defects[i]) - ROUNDINGS_IN_DEFECT * Math.abs(noise[i]));
        }
    }

    @Override
    public int recordLength() {
        return recurrence.stages() * size;
    }

    @Override
    public void save(double[] store, int offset) {
        saveStages(recurrence.stages(), store, offset);
    }

    /** Writes the states of the first few stages, one after another. */
    public void saveStages(int count, double[] store, int offset) {
        for (int stage = 0; stage < count; stage++) {
            System.arraycopy(stages.values.get(Role.STAGE, stage), 0, store, offset + stage * size, size);
        }
    }

    @Override
    public void restore(double from, double to, double[] store, int offset) {
        restoreStages(recurrence.stages(), from, to, store, offset);
    }

    /** Takes over a step from the states of its first few stages. The error of a tangent needs all of them. */
    public void restoreStages(int count, double from, double to, double[] store, int offset) {
        stages.from = from;
        stages.to = to;
        values.forgetLastSlope();
        for (int stage = 0; stage < count; stage++) {
            System.arraycopy(store, offset + stage * size, stages.values.get(Role.STAGE, stage), 0, size);
        }
    }

    @Override
    public void tangent(double[] block, Directions directions) {
        recurrence.forward(tangents.of(block, directions));
    }

    @Override
    public void tangentWithError(double[] tangent, Directions direction, double[] error) {
        recurrence.forwardWithError(tangents.of(tangent, direction));
        System.arraycopy(tangents.tangents.get(StepVector.ERROR), 0, error, 0, size);
        stages.mass.multiply(error, 1);
    }

    @Override
    public void adjoint(double[] costate, double[] gradient) {
        recurrence.backward(adjoints.of(costate, gradient));
        continuousOutput.clearSeeds();
    }

    @Override
    public void shift(double fromSpeed, double toSpeed, double[] result) {
        // The record of a step leaves out the slopes, which nothing else needs.
        for (int stage = 0; stage < recurrence.stages(); stage++) {
            stages.visit(stage);
            values.evaluateSlope(stage);
        }
        recurrence.shifted(tangents.ofEnds(fromSpeed, toSpeed, result));
    }
}
