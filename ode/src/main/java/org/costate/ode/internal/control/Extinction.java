package org.costate.ode.internal.control;

import java.util.EnumSet;
import java.util.Set;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/**
 * Finds the states that the formulas keep at zero once they are all zero, as a population stays extinct. Their rates are
 * in proportion to them however small they get, so their relative error can be controlled without chasing rounding.
 */
final class Extinction {
    private static final Set<Operation> ZERO_AT_ZERO = EnumSet.of(
            Operation.NEGATE,
            Operation.SQRT,
            Operation.SIN,
            Operation.TAN,
            Operation.ASIN,
            Operation.ATAN,
            Operation.SINH,
            Operation.TANH,
            Operation.ABS,
            Operation.DIVIDE,
            Operation.POWER);

    private Extinction() {}

    /** Strikes from the candidates every state that something outside them feeds. */
    static void keepClosed(Tape rates, boolean[] candidates) {
        boolean[] zero = new boolean[rates.size()];
        for (boolean changed = true; changed; ) {
            changed = false;
            for (int node = 0; node < zero.length; node++) {
                zero[node] = isZero(rates, node, zero, candidates);
            }
            for (int state = 0; state < candidates.length; state++) {
                changed |= candidates[state] && !zero[rates.result(state)];
                candidates[state] &= zero[rates.result(state)];
            }
        }
    }

    private static boolean isZero(Tape rates, int node, boolean[] zero, boolean[] states) {
        Operation operation = rates.operation(node);
        return switch (operation) {
            case CONSTANT -> rates.value(node) == 0;
            case LOAD -> rates.port(node) == Port.STATE && states[rates.index(node)];
            case MULTIPLY, CHAIN -> zero[rates.operand(node, 0)] || zero[rates.operand(node, 1)];
            case ADD, SUBTRACT, MIN, MAX -> zero[rates.operand(node, 0)] && zero[rates.operand(node, 1)];
            case SELECT -> zero[rates.operand(node, 1)] && zero[rates.operand(node, 2)];
            default -> ZERO_AT_ZERO.contains(operation) && zero[rates.operand(node, 0)];
        };
    }
}
