package org.costate.tape.internal.bytecode;

import org.costate.tape.internal.graph.Port;

/** Where generated code keeps a number. */
enum Store {
    /** The first argument: the parameters in {@code prepare}, and the signals in {@code run}. */
    FIRST(1),
    STATE(2),
    SEED(3),
    RESULTS(4),
    /** Added to, not assigned. */
    SUMS(5),
    /** The kernel's own array: constants, what {@code prepare} computed, and the values that large kernels share. */
    MEMORY(6),
    /** A constant that also stands in the memory, where a loop can find it. */
    CONSTANT(6),
    /** A local variable, which HotSpot keeps in a register. */
    LOCAL(-1);

    private final int variable;

    Store(int variable) {
        this.variable = variable;
    }

    static Store of(Port port) {
        return switch (port) {
            case PARAMETER, SIGNAL -> FIRST;
            case STATE -> STATE;
            case SEED -> SEED;
        };
    }

    /** Returns the number of the local variable that holds this array. */
    int variable() {
        return variable;
    }
}
