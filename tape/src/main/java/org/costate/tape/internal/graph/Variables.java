package org.costate.tape.internal.graph;

/**
 * What derivatives are taken with respect to, numbered in one sequence: the states, the first parameters, and then a
 * run of signals.
 */
public record Variables(int states, int parameters, int firstSignal, int signals) {
    public int count() {
        return states + parameters + signals;
    }

    /** Returns the number of the variable that a load reads, or -1 if it reads none. */
    public int numberOf(Port port, int index) {
        return switch (port) {
            case STATE -> index < states ? index : -1;
            case PARAMETER -> index < parameters ? states + index : -1;
            case SIGNAL ->
                index >= firstSignal && index < firstSignal + signals ? states + parameters + index - firstSignal : -1;
            case SEED -> -1;
        };
    }
}
