package org.costate.thermal.internal;

import java.time.Duration;
import org.costate.solvers.Control;

/** One control's time limit, shared among several runs. */
public final class Deadline {
    private final Control control;
    private final long start = System.nanoTime();

    public Deadline(Control control) {
        this.control = control;
    }

    /** Returns the control with the time that is left. */
    public Control remaining() {
        return control.timeLimit()
                .map(limit -> limit.minusNanos(System.nanoTime() - start))
                .map(left -> control.withTimeLimit(left.isNegative() ? Duration.ZERO : left))
                .orElse(control);
    }

    public boolean hasPassed() {
        return control.isCancelled()
                || Thread.currentThread().isInterrupted()
                || remaining().timeLimit().filter(Duration::isZero).isPresent();
    }
}
