package org.costate.estimation.internal.kalman;

import java.util.function.Supplier;
import org.costate.estimation.internal.experiment.ExperimentRun;

/** A filter's run through one experiment. Its residuals are the errors of predicting each measurement from earlier ones. */
interface FilterRun extends ExperimentRun {
    /**
     * Returns the estimate of the state after the last measurement of the last evaluation.
     *
     * @param simulated gives the state there without any noise, and its slopes
     * @param directions how many the last sweep of tangents had, or 0 for no slopes
     */
    StateEstimate end(Supplier<StateEstimate> simulated, int directions);
}
