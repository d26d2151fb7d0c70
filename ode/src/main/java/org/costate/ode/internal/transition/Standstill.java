package org.costate.ode.internal.transition;

import java.util.Arrays;
import org.costate.core.Scheme;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Directions;
import org.costate.ode.internal.dynamics.Fault;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.scheme.Stepper;
import org.jspecify.annotations.Nullable;

/**
 * The stepper for a step of no length. Several things may happen at one instant for different reasons, so that their
 * instants move apart when the unknowns change. Between them the state then moves at its rate.
 */
public final class Standstill implements Stepper {
    private final Scheme scheme;
    private final Context context;
    private final Formula rates;
    private final double[] state;
    private double time;

    public Standstill(Scheme scheme, Context context, Formula rates) {
        this.scheme = scheme;
        this.context = context;
        this.rates = rates;
        state = new double[rates.size()];
    }

    @Override
    public Scheme scheme() {
        return scheme;
    }

    @Override
    public boolean step(double from, double to, double[] start, double[] next) {
        restore(from, to, start, 0);
        save(next, 0);
        return true;
    }

    @Override
    public @Nullable Fault fault() {
        return null;
    }

    @Override
    public int recordLength() {
        return state.length;
    }

    @Override
    public void save(double[] store, int offset) {
        System.arraycopy(state, 0, store, offset, state.length);
    }

    @Override
    public void restore(double from, double to, double[] store, int offset) {
        time = from;
        System.arraycopy(store, offset, state, 0, state.length);
    }

    @Override
    public void tangent(double[] block, Directions directions) {
        // With its ends fixed, the step is the identity.
    }

    @Override
    public void adjoint(double[] costate, double[] gradient) {
        // With its ends fixed, the step is the identity.
    }

    @Override
    public void shift(double fromSpeed, double toSpeed, double[] result) {
        context.moveTo(time);
        rates.evaluate(state, result);
        Arrays.setAll(result, i -> (toSpeed - fromSpeed) * result[i]);
    }
}
