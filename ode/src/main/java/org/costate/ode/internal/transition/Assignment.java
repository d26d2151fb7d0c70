package org.costate.ode.internal.transition;

import java.util.Arrays;
import org.costate.ode.internal.algebra.Blocks;
import org.costate.ode.internal.dynamics.Tracked;

/** Sets one state to a tracked number, or adds that number to it. */
public record Assignment(int target, Tracked value, boolean adds) implements Transition {
    private static final int BYTES = 56;

    @Override
    public void apply(double[] state) {
        state[target] = adds ? state[target] + value.value() : value.value();
    }

    @Override
    public void tangent(TangentSweep sweep) {
        int count = sweep.count();
        if (!adds) {
            Arrays.fill(sweep.block(), target * count, (target + 1) * count, 0);
        }
        if (value.varies()) {
            Blocks.addMultiple(sweep.block(), target * count, 1, sweep.registers(), value.register() * count, count);
        }
    }

    @Override
    public void adjoint(AdjointSweep sweep) {
        sweep.add(value.register(), sweep.costate()[target]);
        if (!adds) {
            sweep.costate()[target] = 0;
        }
    }

    @Override
    public long bytes() {
        return BYTES;
    }
}
