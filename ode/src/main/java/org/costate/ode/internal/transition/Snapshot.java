package org.costate.ode.internal.transition;

import org.costate.ode.internal.algebra.Blocks;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Directions;
import org.costate.ode.internal.dynamics.Formula;

/** A formula at one instant of a run, with the state there, kept so that a sweep can differentiate it. */
public final class Snapshot {
    static final int OWN_BYTES = 160;

    private final Context context;
    private final Formula formula;
    private final double[] state;
    private final int interval;
    private final double[] positions;
    private final int knownSteps;
    private final double time;

    /** Keeps where the context stands now. */
    public Snapshot(Context context, Formula formula, double time, double[] state) {
        this.context = context;
        this.formula = formula;
        this.state = state.clone();
        this.time = time;
        interval = context.interval();
        positions = context.positions();
        knownSteps = context.knownSteps();
    }

    private void restore() {
        context.returnTo(interval, positions, knownSteps);
        context.moveTo(time);
    }

    int size() {
        return formula.size();
    }

    long bytes() {
        return OWN_BYTES + (long) Double.BYTES * state.length;
    }

    /** Returns the derivative of each result for t, at a fixed state. */
    double[] timeDerivatives() {
        restore();
        double[] derivatives = new double[size()];
        formula.timeDerivative(state, derivatives);
        return derivatives;
    }

    /** Returns how fast the results change while the state moves at this velocity and all else is fixed. */
    double[] derivativesAlong(double[] velocity) {
        return tangents(velocity, Directions.single(context.coordinateCount()));
    }

    /** Returns the tangents of the results at a fixed instant, given those of the state. */
    double[] tangents(double[] block, Directions directions) {
        restore();
        double[] tangents = new double[size() * directions.count()];
        formula.tangent(state, block, directions, tangents);
        return tangents;
    }

    /** Passes the adjoints of the results on to the state and the coordinates. */
    void adjoint(double[] weights, AdjointSweep sweep) {
        restore();
        double[] byState = new double[state.length];
        formula.adjoint(state, weights, byState, sweep.gradient());
        Blocks.addMultiple(sweep.costate(), 1, byState, byState.length);
    }
}
