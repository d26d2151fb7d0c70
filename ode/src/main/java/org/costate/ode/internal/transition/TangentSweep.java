package org.costate.ode.internal.transition;

import org.costate.ode.internal.dynamics.Directions;
import org.costate.ode.internal.dynamics.Tracked;
import org.costate.tape.internal.graph.Arithmetic;

/**
 * What a sweep of tangents carries forward.
 *
 * @param block the tangents of the state, laid out as {@link Directions} says
 * @param registers those of the {@link Tracked} numbers, laid out likewise
 */
public record TangentSweep(Directions directions, double[] block, double[] registers, StopVisitor visitor) {
    public int count() {
        return directions.count();
    }

    /** Adds to tangents the effect of a tracked number, given the derivative of each of their rows for it. */
    public void addEffect(double[] tangents, double[] slopes, int register) {
        int count = count();
        for (int row = 0; register != Tracked.NONE && row < slopes.length; row++) {
            for (int direction = 0; direction < count; direction++) {
                tangents[row * count + direction] +=
                        Arithmetic.chain(slopes[row], registers[register * count + direction]);
            }
        }
    }
}
