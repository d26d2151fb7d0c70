package org.costate.ode.internal.dynamics;

import org.costate.core.StepCounts;

/** Counts the work of one run, the runs nested in it and the sweeps over it, for one thread. */
public final class StepTally {

    private long steps;
    private long rejections;
    private long matrices;

    public void clear() {
        steps = 0;
        rejections = 0;
        matrices = 0;
    }

    public void countSteps(int count) {
        steps += count;
    }

    public void countRejection() {
        rejections++;
    }

    /** Counts matrices of implicit steps. Each takes one Jacobian and one factorization. */
    public void countMatrices(int count) {
        matrices += count;
    }

    /** Adds what another has counted, and clears that. */
    public void takeOver(StepTally other) {
        steps += other.steps;
        rejections += other.rejections;
        matrices += other.matrices;
        other.clear();
    }

    /** Returns how many steps were tried. */
    public long attempts() {
        return steps + rejections;
    }

    public StepCounts counts() {
        return new StepCounts(steps, rejections, matrices, matrices);
    }
}
