package org.costate.language.internal.elaboration;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Operation;
import org.hipparchus.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/**
 * Works out constant nodes in fractions, where their literals are exact. The shape of a model must not follow from a
 * rounding error: in doubles {@code 3*0.1 <= 0.3} is false.
 */
final class ExactValues {
    /** Repeated squaring would otherwise fill the memory. */
    private static final int MOST_BITS = 2200;

    /** The share by which an inexact number must miss a jump. An index is rounded by as much. */
    private static final double MARGIN = 1e-9;

    private final Graph graph;
    private final Map<Integer, BigFraction> values = new HashMap<>();
    private final BitSet doubtful = new BitSet();
    private int seen;

    ExactValues(Graph graph) {
        this.graph = graph;
    }

    /** Tells whether a node is proved to be the number 0. */
    boolean isZero(int node) {
        if (!graph.isConstant(node) || graph.value(node) != 0) {
            return false;
        }
        evaluateUpTo(node);
        return BigFraction.ZERO.equals(values.get(node));
    }

    /** Tells whether a constant node holds a comparison or a jump that rounding may have sent the wrong way. */
    boolean hingesOnRounding(int node) {
        evaluateUpTo(node);
        return doubtful.get(node);
    }

    private void evaluateUpTo(int last) {
        for (; seen <= last; seen++) {
            if (!graph.isConstant(seen)) {
                continue;
            }
            BigFraction value = evaluate(seen);
            if (value != null
                    && value.getNumerator().bitLength() + value.getDenominator().bitLength() <= MOST_BITS) {
                values.put(seen, value);
            }
            boolean inDoubt = mayJumpWrongly(seen, value);
            for (int position = 0; position < graph.operation(seen).arity(); position++) {
                inDoubt |= doubtful.get(graph.operand(seen, position));
            }
            doubtful.set(seen, inDoubt);
        }
    }

    private boolean mayJumpWrongly(int node, @Nullable BigFraction exact) {
        Operation operation = graph.operation(node);
        if (!operation.isSwitch() || operation.family() == Operation.Family.KINK) {
            return false;
        }
        double a = graph.value(graph.operand(node, 0));
        double b = graph.value(graph.operand(node, 1));
        double tolerance = 4 * MARGIN * (operation == Operation.MOD ? Math.abs(a) : 1);
        if (exact != null) {
            return Math.abs(exact.doubleValue() - graph.value(node)) > tolerance;
        }
        // Two literals are in the order of their doubles, and count as equal if those are.
        if (graph.operation(graph.operand(node, 0)) == Operation.CONSTANT
                && (operation.arity() == 1 || graph.operation(graph.operand(node, 1)) == Operation.CONSTANT)
                && operation != Operation.MOD) {
            return false;
        }
        return Math.abs(operation.apply(a * (1 - MARGIN), b, 0) - graph.value(node)) > tolerance
                || Math.abs(operation.apply(a * (1 + MARGIN), b, 0) - graph.value(node)) > tolerance;
    }

    /** Returns null if the value is not known to be a fraction. */
    private @Nullable BigFraction evaluate(int node) {
        Operation operation = graph.operation(node);
        if (operation == Operation.CONSTANT) {
            return graph.rounding(node) == 0 && Double.isFinite(graph.value(node))
                    ? new BigFraction(graph.value(node))
                    : null;
        }
        BigFraction a = values.get(graph.operand(node, 0));
        if (a != null && operation == Operation.SELECT) {
            return values.get(graph.operand(node, a.signum() != 0 ? 1 : 2));
        }
        BigFraction b = operation.arity() > 1 ? values.get(graph.operand(node, 1)) : BigFraction.ZERO;
        return a == null || b == null ? null : apply(operation, a, b);
    }

    private static @Nullable BigFraction apply(Operation operation, BigFraction a, BigFraction b) {
        return switch (operation) {
            case ADD -> a.add(b);
            case SUBTRACT -> a.subtract(b);
            case NEGATE -> a.negate();
            case MULTIPLY -> a.multiply(b);
            case DIVIDE -> b.signum() == 0 ? null : a.divide(b);
            case POWER -> b.signum() > 0 && b.equals(floor(b)) && b.doubleValue() <= 64 ? a.pow(b.intValue()) : null;
            case ABS -> a.abs();
            case MIN -> a.compareTo(b) <= 0 ? a : b;
            case MAX -> a.compareTo(b) >= 0 ? a : b;
            case FLOOR -> floor(a);
            case MOD -> b.signum() == 0 ? null : a.subtract(b.multiply(floor(a.divide(b))));
            case SIGN, LESS, LESS_OR_EQUAL, EQUAL -> new BigFraction(operation.apply(a.compareTo(b), 0, 0));
            case AND, OR, NOT -> new BigFraction(operation.apply(a.signum(), b.signum(), 0));
            default -> null;
        };
    }

    private static BigFraction floor(BigFraction x) {
        return new BigFraction(x.getNumerator().subtract(x.getNumerator().mod(x.getDenominator())), x.getDenominator());
    }
}
