package org.costate.ode.internal.control;

import org.costate.ode.internal.dynamics.Context;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/**
 * Tells whether a parameter of zero hides a part of the rates from error control. In a*sin(50 t) it does. As the rate
 * constant of a reaction, in k*x*y, it hides only a product of states, and those are resolved anyway.
 */
final class Masking {
    /** A product of more states than this may change much faster than any of them. */
    private static final int HIGHEST_DEGREE = 2;

    private static final int OTHER = HIGHEST_DEGREE + 1;

    private final Tape rates;

    /** For each node, how many states it is a product of, apart from parameters; {@link #OTHER} if it is no such thing. */
    private final int[] degrees;

    private final boolean[] zero;

    private Masking(Tape rates) {
        this.rates = rates;
        degrees = new int[rates.size()];
        zero = new boolean[rates.size()];
    }

    /** Looks at the rates with the context's parameters. The state does not change the answer. */
    static boolean hidesAnything(Tape rates, Context context, double[] state) {
        return new Masking(rates).search(rates.trace(context.values(), context.signals(), state));
    }

    private boolean search(double[] values) {
        for (int node = 0; node < rates.size(); node++) {
            degrees[node] = Math.min(OTHER, degree(node));
            zero[node] = rates.isSteady(node) ? values[node] == 0 : staysZero(node);
            if (!rates.isSteady(node) && hides(node)) {
                return true;
            }
        }
        return false;
    }

    private int degree(int node) {
        if (rates.isSteady(node)) {
            return 0;
        }
        return switch (rates.operation(node)) {
            case LOAD -> rates.isLoad(node, Port.STATE) ? 1 : OTHER;
            case NEGATE -> degrees[first(node)];
            case MULTIPLY -> degrees[first(node)] + degrees[second(node)];
            case DIVIDE -> rates.isSteady(second(node)) ? degrees[first(node)] : OTHER;
            case POWER -> rates.isExactly(second(node), 2) ? 2 * degrees[first(node)] : OTHER;
            default -> OTHER;
        };
    }

    private boolean staysZero(int node) {
        return switch (rates.operation(node)) {
            case ADD, SUBTRACT -> zero[first(node)] && zero[second(node)];
            case MULTIPLY -> zero[first(node)] || zero[second(node)];
            case NEGATE, DIVIDE -> zero[first(node)];
            default -> false;
        };
    }

    private boolean hides(int node) {
        Operation operation = rates.operation(node);
        boolean meetsZero = false;
        for (int position = 0; position < operation.arity(); position++) {
            meetsZero |= zero[rates.operand(node, position)];
        }
        boolean isSum = operation == Operation.ADD || operation == Operation.SUBTRACT || operation == Operation.NEGATE;
        return meetsZero && !isSum && !(zero[node] && degrees[node] < OTHER);
    }

    private int first(int node) {
        return rates.operand(node, 0);
    }

    private int second(int node) {
        return rates.operand(node, 1);
    }
}
