package org.costate.tape.internal.graph;

import java.util.BitSet;

/**
 * Arithmetic for rearranging a user's equations. Like that of {@link Graph} it drops zeros and ones, but never an
 * operand that may be undefined: 0/c is undefined where c is 0, and a proof must know. Not thread-safe.
 */
public final class Strict {
    private final Graph graph;

    /** Marks, among the nodes seen so far, those that are defined for all values of what they read. */
    private final BitSet total = new BitSet();

    private int seen;

    public Strict(Graph graph) {
        this.graph = graph;
    }

    public int multiply(int a, int b) {
        boolean drops = (graph.isZero(a) && !isTotal(b)) || (graph.isZero(b) && !isTotal(a));
        return drops ? graph.apply(Operation.MULTIPLY, a, b) : graph.multiply(a, b);
    }

    public int divide(int a, int b) {
        return graph.isZero(a) && !isNonzeroLiteral(b) ? graph.apply(Operation.DIVIDE, a, b) : graph.divide(a, b);
    }

    public int select(int condition, int whenTrue, int whenFalse) {
        return isTotal(condition)
                ? graph.select(condition, whenTrue, whenFalse)
                : graph.apply(Operation.SELECT, condition, whenTrue, whenFalse);
    }

    /** Tells whether a node is surely defined everywhere. Powers and smooth functions are not looked into. */
    public boolean isTotal(int node) {
        for (; seen <= node; seen++) {
            Operation operation = graph.operation(seen);
            boolean defined =
                    switch (operation.family()) {
                        case LEAF, KINK, STEP, COMPARISON, LOGIC, CHOICE -> true;
                        case ARITHMETIC -> operation != Operation.DIVIDE || isNonzeroLiteral(graph.operand(seen, 1));
                        case POWER, SMOOTH, REMAINDER -> false;
                    };
            for (int position = 0; position < operation.arity(); position++) {
                defined &= total.get(graph.operand(seen, position));
            }
            total.set(seen, defined);
        }
        return total.get(node);
    }

    private boolean isNonzeroLiteral(int node) {
        return graph.operation(node) == Operation.CONSTANT && graph.value(node) != 0;
    }
}
