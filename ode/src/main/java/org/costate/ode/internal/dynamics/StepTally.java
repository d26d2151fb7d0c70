package org.costate.ode.internal.dynamics;

import org.costate.core.StepCounts;

/** Counts the work of one run, the runs nested in it and the sweeps over it, for one thread. */
public final class StepTally {

    private long steps;
    private long rejections;
    private long jacobians;
    private long factorizations;

    public void clear() {
        steps = 0;
        rejections = 0;
        jacobians = 0;
        factorizations = 0;
    }

    public void countSteps(int count) {
        steps += count;
    }

    public void countRejection() {
        rejections++;
    }

    public void countJacobians(int count) {
        jacobians += count;
    }

    public void countFactorizations(int count) {
        factorizations += count;
    }

    /** Adds what another has counted, and clears that. */
    public void takeOver(StepTally other) {
        steps += other.steps;
        rejections += other.rejections;
        jacobians += other.jacobians;
        factorizations += other.factorizations;
        other.clear();
    }

    /** Returns how many steps were tried. */
    public long attempts() {
        return steps + rejections;
    }

    public StepCounts counts() {
        return new StepCounts(steps, rejections, jacobians, factorizations);
    }
}
