package org.costate.ode.internal.transition;

import org.costate.ode.internal.algebra.Blocks;
import org.costate.ode.internal.dynamics.Context;

/** Shows the state at a stop to the visitor of each sweep. It changes nothing. The log reuses these. */
final class Visit implements Transition {
    private static final int OWN_BYTES = 32;

    private final TransitionLog log;
    private final Context context;
    private final int size;
    private int stop;
    private int offset;
    private int knownSteps;

    Visit(TransitionLog log, Context context, int size) {
        this.context = context;
        this.log = log;
        this.size = size;
    }

    Visit at(int newStop) {
        stop = newStop;
        return this;
    }

    @Override
    public void apply(double[] state) {
        knownSteps = context.knownSteps();
        offset = log.reserve(size);
        Blocks.copy(state, 0, log.numbers(), offset, size);
    }

    @Override
    public void tangent(TangentSweep sweep) {
        show(sweep.visitor());
    }

    @Override
    public void adjoint(AdjointSweep sweep) {
        show(sweep.visitor());
    }

    private void show(StopVisitor visitor) {
        context.setKnownSteps(knownSteps);
        visitor.visit(stop, log.state(offset));
    }

    @Override
    public long bytes() {
        return OWN_BYTES + (long) Double.BYTES * size;
    }
}
