package org.costate.ode.internal.integration;

import org.costate.ode.internal.dynamics.Blocks;
import org.costate.ode.internal.dynamics.Directions;
import org.costate.ode.internal.scheme.Stepper;
import org.costate.tape.internal.graph.Arithmetic;

/**
 * What a switch that is thrown at a time τ does to derivatives, when τ depends on the state or the unknowns. The step
 * before ends at τ and the step after begins there, so both change as τ moves.
 *
 * @param byState the derivative of τ for the state that the step before reaches at a fixed time
 * @param coordinates those on which τ depends directly
 * @param byCoordinate its derivative for each of them
 * @param before the derivative of the step before for its end
 * @param after the derivative of the step after for its start
 */
record Crossing(double[] byState, int[] coordinates, double[] byCoordinate, double[] before, double[] after) {
    /** Returns this crossing with the step that was just taken as the one after it. */
    Crossing followedBy(Stepper stepper) {
        double[] shift = new double[before.length];
        stepper.shift(1, 0, shift);
        return new Crossing(byState, coordinates, byCoordinate, before, shift);
    }

    long bytes() {
        return 160 + 24L * before.length + 12L * coordinates.length;
    }

    /** Carries tangents through the crossing and the step after it. */
    void tangent(Stepper stepper, double[] block, Directions directions) {
        int count = directions.count();
        double[] delay = new double[count];
        for (int state = 0; state < byState.length; state++) {
            Blocks.addMultiple(delay, 0, byState[state], block, state * count, count);
        }
        for (int i = 0; i < coordinates.length; i++) {
            directions.add(delay, 0, coordinates[i], byCoordinate[i]);
        }
        spread(before, delay, block);
        stepper.tangent(block, directions);
        spread(after, delay, block);
    }

    private static void spread(double[] shift, double[] delay, double[] block) {
        for (int state = 0; state < shift.length; state++) {
            for (int direction = 0; direction < delay.length; direction++) {
                block[state * delay.length + direction] += Arithmetic.chain(shift[state], delay[direction]);
            }
        }
    }

    /** Carries the adjoint back through the step after the crossing, and the crossing. */
    void adjoint(Stepper stepper, double[] costate, double[] gradient) {
        double delay = Blocks.dot(costate, after, after.length);
        stepper.adjoint(costate, gradient);
        delay += Blocks.dot(costate, before, before.length);
        for (int state = 0; state < byState.length; state++) {
            costate[state] += Arithmetic.chain(delay, byState[state]);
        }
        for (int i = 0; i < coordinates.length; i++) {
            gradient[coordinates[i]] += delay * byCoordinate[i];
        }
    }
}
