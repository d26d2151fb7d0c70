package org.costate.estimation.internal.objective;

import org.costate.ode.internal.dynamics.RunSettings;
import org.costate.ode.internal.dynamics.StepTally;

/**
 * How one evaluation, and the derivatives taken after it, are to be run.
 *
 * @param looseTolerance the relative error at which an adaptive scheme may save time; 0 for the model's own
 * @param watcher what long work calls now and then; it may end the work by throwing
 * @param tasks what runs independent parts, such as experiments; no result depends on it
 * @param mostSteps how many steps the run of one experiment may try; it fails soon after that many
 * @param isSwept whether derivatives may follow
 */
public record EvaluationOptions(double looseTolerance, Runnable watcher, Tasks tasks, long mostSteps, boolean isSwept) {
    /** Full accuracy, on the calling thread, to the end. */
    public static final EvaluationOptions DEFAULTS =
            new EvaluationOptions(0, () -> {}, Tasks.IN_TURN, Long.MAX_VALUE, true);

    /** Returns the part that concerns one run through time. */
    public RunSettings settings(StepTally work) {
        return new RunSettings(looseTolerance, watcher, mostSteps, isSwept, work);
    }

    public EvaluationOptions withLooseTolerance(double tolerance) {
        return new EvaluationOptions(tolerance, watcher, tasks, mostSteps, isSwept);
    }

    public EvaluationOptions withWatcher(Runnable newWatcher) {
        return new EvaluationOptions(looseTolerance, newWatcher, tasks, mostSteps, isSwept);
    }

    public EvaluationOptions withTasks(Tasks newTasks) {
        return new EvaluationOptions(looseTolerance, watcher, newTasks, mostSteps, isSwept);
    }

    public EvaluationOptions withMostSteps(long count) {
        return new EvaluationOptions(looseTolerance, watcher, tasks, count, isSwept);
    }

    /** Promises that no derivative will be taken. The values may then differ within the tolerance. */
    public EvaluationOptions forValuesAlone() {
        return new EvaluationOptions(looseTolerance, watcher, tasks, mostSteps, false);
    }
}
