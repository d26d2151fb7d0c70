package org.costate.ode.internal.unrolled;

import java.util.Arrays;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.ode.internal.tableau.Tableau;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/**
 * The layout of the array that the kernels of one step share: the state at each stage, the step's result, its error
 * estimate, its last slope, its corrections, its length, the signals at each stage, and the parameters.
 *
 * @param signals the signals that the rates read
 * @param parameters the parameters that they read, of which the first {@code slots} have derivatives
 * @param functions how many unknown functions the model has
 */
record Frame(int states, int stages, int[] signals, int[] parameters, int slots, int functions) {
    static Frame of(Dynamics dynamics, Tableau tableau) {
        Tape rates = dynamics.rates().tape();
        int[] parameters = rates.elementsRead(Port.PARAMETER);
        long slots = Arrays.stream(parameters)
                .filter(index -> index < dynamics.model().slots().size())
                .count();
        return new Frame(
                dynamics.states(),
                tableau.stages(),
                rates.elementsRead(Port.SIGNAL),
                parameters,
                (int) slots,
                dynamics.model().functions().size());
    }

    /** Returns the place of a function's value at a stage among what has derivatives, after the slots. */
    int functionAt(int stage, int function) {
        return slots + stage * functions + function;
    }

    /** Returns how many numbers have derivatives, apart from the states. */
    int variables() {
        return functionAt(stages, 0);
    }

    int stateAt(int stage) {
        return stage * states;
    }

    int result() {
        return stages * states;
    }

    int error() {
        return result() + states;
    }

    int lastSlope() {
        return error() + states;
    }

    /** Returns the place of how much Newton's first iterations changed the slopes, followed by the second ones. */
    int corrections() {
        return lastSlope() + states;
    }

    int length() {
        return corrections() + 2 * states;
    }

    int signalsAt(int stage) {
        return length() + 1 + stage * signals.length;
    }

    int firstParameter() {
        return signalsAt(stages);
    }

    int size() {
        return firstParameter() + parameters.length;
    }
}
