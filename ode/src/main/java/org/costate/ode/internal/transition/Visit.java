package org.costate.ode.internal.transition;

/** Shows the state at a stop to the visitor of each sweep. It changes nothing. The log reuses these. */
final class Visit implements Transition {
    private static final int OWN_BYTES = 32;

    private final TransitionLog log;
    private final int size;
    private int stop;
    private int offset;

    Visit(TransitionLog log, int size) {
        this.log = log;
        this.size = size;
    }

    Visit at(int newStop) {
        stop = newStop;
        return this;
    }

    @Override
    public void apply(double[] state) {
        offset = log.reserve(size);
        System.arraycopy(state, 0, log.numbers(), offset, size);
    }

    @Override
    public void tangent(TangentSweep sweep) {
        sweep.visitor().visit(stop, log.state(offset));
    }

    @Override
    public void adjoint(AdjointSweep sweep) {
        sweep.visitor().visit(stop, log.state(offset));
    }

    @Override
    public long bytes() {
        return OWN_BYTES + (long) Double.BYTES * size;
    }
}
