package org.costate.ode.internal.transition;

import java.util.Arrays;
import org.costate.ode.internal.algebra.Blocks;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Formula;

/** Sets the state to its initial values, whatever it was. */
public final class Initialization implements Transition {
    private static final double[] NO_STATE = {};

    private final Context context;
    private final Formula initialValues;

    public Initialization(Context context, Formula initialValues) {
        this.context = context;
        this.initialValues = initialValues;
    }

    @Override
    public void apply(double[] state) {
        initialValues.evaluate(NO_STATE, state);
        int faulty = Blocks.firstNotFinite(state, 0, state.length);
        if (faulty >= 0) {
            throw initialValues.fault(state, faulty).failure(0);
        }
    }

    @Override
    public void tangent(TangentSweep sweep) {
        context.moveToStop(0);
        initialValues.tangent(NO_STATE, NO_STATE, sweep.directions(), sweep.block());
    }

    @Override
    public void adjoint(AdjointSweep sweep) {
        context.moveToStop(0);
        initialValues.adjoint(NO_STATE, sweep.costate(), NO_STATE, sweep.gradient());
        Arrays.fill(sweep.costate(), 0);
    }

    @Override
    public long bytes() {
        return 0;
    }
}
