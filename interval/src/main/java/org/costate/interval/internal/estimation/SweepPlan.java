package org.costate.interval.internal.estimation;

import java.util.Arrays;
import java.util.List;
import org.costate.interval.internal.flow.ValidatedModel;
import org.costate.interval.internal.problem.BoundedMeasurement;
import org.costate.interval.internal.problem.EnclosedExperiment;
import org.costate.interval.internal.problem.SegmentGrid;

/**
 * What every sweep of one estimation shares.
 *
 * @param outputs the instants of the schedule at which the states are wanted
 */
record SweepPlan(
        EnclosedExperiment experiment,
        ValidatedModel dynamics,
        SegmentGrid schedule,
        int[] outputs,
        boolean smoothing) {
    int states() {
        return experiment.model().states().size();
    }

    List<BoundedMeasurement> readingsAt(int instant) {
        return experiment.readings().subList(schedule.firstReading(instant), schedule.firstReading(instant + 1));
    }

    boolean isOutput(int instant) {
        return Arrays.binarySearch(outputs, instant) >= 0;
    }
}
