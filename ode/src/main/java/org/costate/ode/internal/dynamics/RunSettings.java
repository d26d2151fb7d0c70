package org.costate.ode.internal.dynamics;

/**
 * How one run, and the sweeps over it, are to be made.
 *
 * @param looseTolerance the relative error that a step may make, if that is more than the stepping allows
 * @param watcher what a long run calls now and then; it may end the run by throwing
 * @param mostSteps how many steps the run may try, with those nested in it; it fails soon after that many
 * @param work what counts them
 */
public record RunSettings(double looseTolerance, Runnable watcher, long mostSteps, Work work) {
    /** Full accuracy, to the end. */
    public static RunSettings defaults() {
        return new RunSettings(0, () -> {}, Long.MAX_VALUE, new Work());
    }

    public RunSettings withLooseTolerance(double tolerance) {
        return new RunSettings(tolerance, watcher, mostSteps, work);
    }
}
