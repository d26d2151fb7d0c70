package org.costate.estimation.internal.objective;

import org.costate.ode.internal.dynamics.RunSettings;

/**
 * How one evaluation, and the derivatives taken after it, are to be run.
 *
 * @param looseTolerance the relative error at which an adaptive scheme may save time; 0 for the model's own
 * @param watcher what long work calls now and then; it may end the work by throwing
 * @param tasks what runs independent parts, such as experiments; no result depends on it
 */
public record EvaluationOptions(double looseTolerance, Runnable watcher, Tasks tasks) {
    /** Full accuracy, on the calling thread, to the end. */
    public static final EvaluationOptions DEFAULTS = new EvaluationOptions(0, () -> {}, Tasks.IN_TURN);

    /** Returns the part that concerns one run through time. */
    public RunSettings settings() {
        return new RunSettings(looseTolerance, watcher);
    }

    public EvaluationOptions withLooseTolerance(double tolerance) {
        return new EvaluationOptions(tolerance, watcher, tasks);
    }

    public EvaluationOptions withWatcher(Runnable newWatcher) {
        return new EvaluationOptions(looseTolerance, newWatcher, tasks);
    }

    public EvaluationOptions withTasks(Tasks newTasks) {
        return new EvaluationOptions(looseTolerance, watcher, newTasks);
    }
}
