package org.costate.ode.internal.dynamics;

/**
 * How one run, and the sweeps over it, are to be made.
 *
 * @param looseTolerance the relative error that a step may make, if that is more than the stepping allows
 * @param watcher what a long run calls now and then; it may end the run by throwing
 * @param mostSteps how many steps the run may try, with those nested in it; it fails soon after that many
 * @param isSwept whether derivatives may follow, so that error control must think of them
 * @param work what counts them
 */
public record RunSettings(double looseTolerance, Runnable watcher, long mostSteps, boolean isSwept, StepTally work) {
    /** Full accuracy, to the end. */
    public static RunSettings defaults() {
        return new RunSettings(0, () -> {}, Long.MAX_VALUE, true, new StepTally());
    }

    public RunSettings withLooseTolerance(double tolerance) {
        return new RunSettings(tolerance, watcher, mostSteps, isSwept, work);
    }

    public RunSettings withWork(StepTally other) {
        return new RunSettings(looseTolerance, watcher, mostSteps, isSwept, other);
    }
}
