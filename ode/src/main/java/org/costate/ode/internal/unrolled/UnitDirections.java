package org.costate.ode.internal.unrolled;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.costate.ode.internal.dynamics.Directions;

/**
 * The directions of a Jacobian, as a kernel can know them in advance.
 *
 * @param columns for each of the frame's slots, the direction in which it moves at a speed of 1, or -1 for none
 */
record UnitDirections(int count, List<Integer> columns) {
    /** There are none with unknown functions, since the knots that matter change from step to step. */
    static Optional<UnitDirections> of(Directions directions, Frame frame) {
        int[] slots = Arrays.copyOf(frame.parameters(), frame.slots());
        boolean suits = frame.functions() == 0
                && Arrays.stream(slots)
                        .allMatch(slot ->
                                directions.columns()[slot] < 0 || directions.weights()[slot] == 1);
        return suits
                ? Optional.of(new UnitDirections(
                        directions.count(),
                        Arrays.stream(slots)
                                .mapToObj(slot -> directions.columns()[slot])
                                .toList()))
                : Optional.empty();
    }

    boolean moves(int slot, int direction) {
        return columns.get(slot) == direction;
    }
}
