package org.costate.ode.internal.transition;

/**
 * Lets another transition set some of the states anew.
 *
 * @param reset sets all of them, whatever they were
 * @param kept which stay as they are
 */
public record PartialReset(Transition reset, boolean[] kept) implements Transition {
    @Override
    public void apply(double[] state) {
        double[] before = state.clone();
        reset.apply(state);
        copyKept(before, state, 1);
    }

    @Override
    public void tangent(TangentSweep sweep) {
        double[] before = sweep.block().clone();
        reset.tangent(sweep);
        copyKept(before, sweep.block(), sweep.count());
    }

    @Override
    public void adjoint(AdjointSweep sweep) {
        double[] after = sweep.costate().clone();
        copyKept(new double[kept.length], sweep.costate(), 1);
        reset.adjoint(sweep);
        copyKept(after, sweep.costate(), 1);
    }

    private void copyKept(double[] source, double[] target, int count) {
        for (int i = 0; i < kept.length; i++) {
            if (kept[i]) {
                System.arraycopy(source, i * count, target, i * count, count);
            }
        }
    }

    @Override
    public long bytes() {
        return reset.bytes() + kept.length;
    }
}
