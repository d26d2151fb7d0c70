package org.costate.ode.internal.transition;

import org.costate.ode.internal.dynamics.Tracked;
import org.costate.tape.internal.graph.Arithmetic;

/**
 * The instant τ at which a step ends because a switch's function g reaches a threshold c. Its derivative follows from
 * g(τ, y(τ), p) = c, where y(τ) is the result of the step as its end moves.
 *
 * @param functions the functions of all switches at that instant
 * @param index which of them crossed
 * @param register where the derivative of τ goes
 */
public record Crossing(Snapshot functions, int index, Tracked threshold, int register) {
    /** Returns the derivative of τ for g. A function that only grazes its threshold gives τ no derivative. */
    private double slope(double[] byEnd) {
        double slope = -1 / (functions.timeDerivatives()[index] + functions.derivativesAlong(byEnd)[index]);
        return Double.isFinite(slope) ? slope : 0;
    }

    /** Writes the tangents of τ, from those of the state that the step reaches at a fixed instant. */
    void tangent(TangentSweep sweep, double[] byEnd) {
        int count = sweep.count();
        double slope = slope(byEnd);
        double[] tangents = functions.tangents(sweep.block(), sweep.directions());
        for (int direction = 0; direction < count; direction++) {
            double moved = threshold.varies() ? sweep.registers()[threshold.register() * count + direction] : 0;
            sweep.registers()[register * count + direction] =
                    Arithmetic.chain(slope, tangents[index * count + direction] - moved);
        }
    }

    void adjoint(AdjointSweep sweep, double[] byEnd) {
        double[] weights = new double[functions.size()];
        weights[index] = Arithmetic.chain(slope(byEnd), sweep.registers()[register]);
        sweep.add(threshold.register(), -weights[index]);
        functions.adjoint(weights, sweep);
    }
}
