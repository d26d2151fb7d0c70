package org.costate.solvers;

import java.util.Locale;

/** Why a solver stopped. */
public enum Status {
    /** The point passed the test of optimality. It is a local optimum, and not always the best one. */
    CONVERGED,
    /** A looser stop that the caller asked for was met first: a target cost, or a relative gradient. */
    TARGET_REACHED,
    /** No step lowers the cost, yet the point fails the test of optimality. */
    STALLED,
    /** The iterations or generations ran out. */
    ITERATION_LIMIT,
    /** The time ran out. */
    TIME_LIMIT,
    /** The caller cancelled the run, or interrupted its thread. */
    CANCELLED;

    /** Tells whether the run was ended from outside. */
    public boolean isInterrupted() {
        return this == TIME_LIMIT || this == CANCELLED;
    }

    /** Returns the name that the command uses, such as {@code time-limit}. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
