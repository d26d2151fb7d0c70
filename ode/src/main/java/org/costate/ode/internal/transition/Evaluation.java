package org.costate.ode.internal.transition;

import java.util.Arrays;
import org.costate.ode.internal.algebra.Blocks;
import org.costate.ode.internal.dynamics.Tracked;

/**
 * Evaluates a formula, and keeps its results as tracked numbers. The state stays as it is.
 *
 * @param timeRegister the register of the present instant
 * @param first the register of the first result; the others follow it
 */
record Evaluation(Snapshot formula, int timeRegister, int first) implements Transition {
    @Override
    public void apply(double[] state) {
        // The values are kept by whoever asked for them.
    }

    @Override
    public void tangent(TangentSweep sweep) {
        double[] tangents = formula.tangents(sweep.block(), sweep.directions());
        if (timeRegister != Tracked.NONE) {
            sweep.addEffect(tangents, formula.timeDerivatives(), timeRegister);
        }
        System.arraycopy(tangents, 0, sweep.registers(), first * sweep.count(), tangents.length);
    }

    @Override
    public void adjoint(AdjointSweep sweep) {
        double[] weights = Arrays.copyOfRange(sweep.registers(), first, first + formula.size());
        if (timeRegister != Tracked.NONE) {
            sweep.add(timeRegister, Blocks.dot(weights, formula.timeDerivatives(), weights.length));
        }
        formula.adjoint(weights, sweep);
    }

    @Override
    public long bytes() {
        return formula.bytes();
    }
}
