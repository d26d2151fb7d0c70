package org.costate.tape.internal.graph;

/** A tape compiled to bytecode, with its own working memory. One thread uses it at a time; it allocates nothing. */
public interface Kernel {
    /** Computes what depends on {@link Port#PARAMETER} alone. Call it again whenever the parameters change. */
    void prepare(double[] parameters);

    /**
     * Runs the rest of the tape. Any array may stand for one that the tape does not touch, but an element that is
     * written must not be one that is read.
     */
    void run(double[] signals, double[] state, double[] seed, double[] results, double[] sums);

    /** Runs a tape that has no seed and no sums. */
    default void run(double[] signals, double[] state, double[] results) {
        run(signals, state, state, results, results);
    }
}
