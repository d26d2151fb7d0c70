package org.costate.ode.internal.dynamics;

/**
 * How one run, and the sweeps over it, are to be made.
 *
 * @param looseTolerance the relative error that a step may make, if that is more than the stepping allows
 * @param watcher what a long run calls now and then; it may end the run by throwing
 */
public record RunSettings(double looseTolerance, Runnable watcher) {
    /** Full accuracy, to the end. */
    public static final RunSettings DEFAULTS = new RunSettings(0, () -> {});
}
