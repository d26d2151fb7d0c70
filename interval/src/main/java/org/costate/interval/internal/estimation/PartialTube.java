package org.costate.interval.internal.estimation;

import java.util.Arrays;
import org.costate.interval.Interval;
import org.costate.interval.internal.flow.Obstacle;
import org.costate.interval.internal.problem.BoundedMeasurement;
import org.jspecify.annotations.Nullable;

/**
 * The tube of one box of parameters.
 *
 * @param boxes the states at each output: unbounded where nothing was proved, and empty where nothing agrees
 * @param slack for each output and state, the width that a narrower box of parameters could take away
 * @param curvature for each parameter slot, how far from linear the states are in it
 * @param culprit the measurement at which the last trajectory was ruled out, if that happened
 */
record PartialTube(
        Interval[] parameters,
        Interval[][] boxes,
        double[][] slack,
        double[] curvature,
        @Nullable Obstacle obstacle,
        @Nullable BoundedMeasurement culprit) {
    /** Returns how many outputs from the first on are settled. */
    int reach() {
        int output = 0;
        while (output < boxes.length
                && Arrays.stream(boxes[output]).allMatch(side -> side.isBounded() || side.isEmpty())) {
            output++;
        }
        return output;
    }

    /** Narrows this by the tube of a box that holds its parameters. */
    void narrowBy(Interval[][] tube) {
        for (int output = 0; output < boxes.length; output++) {
            Interval[] box = boxes[output];
            Interval[] outer = tube[output];
            Arrays.setAll(box, state -> box[state].intersect(outer[state]));
            if (Arrays.stream(box).anyMatch(Interval::isEmpty)) {
                Arrays.fill(box, Interval.EMPTY);
            }
        }
    }
}
