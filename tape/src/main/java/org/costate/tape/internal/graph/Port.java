package org.costate.tape.internal.graph;

/** The arrays that a tape reads. */
public enum Port {
    /** Fixed through a run, so what depends on it alone is computed once. */
    PARAMETER,
    /** What varies with time but is no state: t, inputs, unknown functions, the positions of switches. */
    SIGNAL,
    STATE,
    /** The vector that a derived tape multiplies by a derivative. */
    SEED;

    /** Returns this port's bit in a set of dependencies. */
    public int bit() {
        return 1 << ordinal();
    }
}
