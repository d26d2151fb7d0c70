package org.costate.interval.internal.estimation;

import java.util.Arrays;
import java.util.List;
import org.costate.interval.internal.flow.Dynamics;
import org.costate.interval.internal.problem.Reading;
import org.costate.interval.internal.problem.Schedule;
import org.costate.interval.internal.problem.Trial;

/**
 * What every sweep of one estimation shares.
 *
 * @param outputs the instants of the schedule at which the states are wanted
 */
record Plan(Trial trial, Dynamics dynamics, Schedule schedule, int[] outputs, boolean smoothing) {
    int states() {
        return trial.model().states().size();
    }

    List<Reading> readingsAt(int instant) {
        return trial.readings().subList(schedule.firstReading(instant), schedule.firstReading(instant + 1));
    }

    boolean isOutput(int instant) {
        return Arrays.binarySearch(outputs, instant) >= 0;
    }
}
