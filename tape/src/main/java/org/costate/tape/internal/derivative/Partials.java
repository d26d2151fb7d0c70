package org.costate.tape.internal.derivative;

import java.util.ArrayList;
import java.util.List;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Tape;
import org.costate.tape.internal.graph.Variables;

/** A copy of a tape in a new graph, with the derivative of each piece with respect to the values that enter it. */
final class Partials {
    private final Graph graph = new Graph();
    private final Tape tape;
    private final Pieces pieces;
    private final RuleCache rules;
    private final int[] copies;

    Partials(Tape tape, Variables variables, RuleCache rules) {
        this.tape = tape;
        this.rules = rules;
        pieces = new Pieces(tape, variables);
        copies = graph.copy(tape);
    }

    /**
     * The derivative of a piece with respect to one value.
     *
     * @param operand that value's node in the tape
     * @param slope the derivative's node in the graph
     */
    record Edge(int operand, int slope) {}

    Graph graph() {
        return graph;
    }

    /** Returns the edges into the piece at this node, or none if no piece ends there. */
    List<Edge> edges(int node) {
        if (!pieces.isRoot(node)) {
            return List.of();
        }
        graph.setLine(tape.line(node));
        List<Edge> edges = new ArrayList<>();
        if (pieces.isGuarded(node)) {
            for (int position = 0; position < tape.operation(node).arity(); position++) {
                if (pieces.isActive(tape.operand(node, position))) {
                    edges.add(new Edge(tape.operand(node, position), guardedSlope(copies[node], position)));
                }
            }
            return edges;
        }
        List<Integer> leaves = new ArrayList<>();
        List<Term> derivatives = rules.derivativesOf(pieces.shape(node, leaves));
        Substitution substitution = new Substitution(
                graph, leaves.stream().mapToInt(leaf -> copies[leaf]).toArray());
        for (int i = 0; i < leaves.size(); i++) {
            if (pieces.isActive(leaves.get(i))) {
                edges.add(new Edge(leaves.get(i), substitution.of(derivatives.get(i))));
            }
        }
        return edges;
    }

    /** A branch that is not taken gets the slope zero, which wins over whatever that branch's own derivative is. */
    private int guardedSlope(int node, int position) {
        int a = graph.operand(node, 0);
        int b = graph.operand(node, 1);
        return switch (graph.operation(node)) {
            case POWER -> position == 0 ? baseSlope(a, b) : graph.chain(node, graph.apply(Operation.LOG, a));
            case ABS -> graph.apply(Operation.SIGN, a);
            case MIN -> indicator(graph.apply(Operation.LESS_OR_EQUAL, a, b), position == 0);
            case MAX -> indicator(graph.apply(Operation.LESS_OR_EQUAL, b, a), position == 0);
            case SELECT -> indicator(a, position == 1);
            default -> position == 0 ? b : a;
        };
    }

    private int indicator(int condition, boolean whenTrue) {
        return graph.select(condition, graph.constant(whenTrue ? 1 : 0), graph.constant(whenTrue ? 0 : 1));
    }

    private int baseSlope(int base, int exponent) {
        double value = graph.value(exponent);
        boolean isShort =
                graph.isExactly(exponent, value) && Math.abs(value) < 1e6 && Math.rint(1024 * value) == 1024 * value;
        int lowered = isShort ? graph.constant(value - 1) : graph.subtract(exponent, graph.one());
        if (graph.isZero(lowered) || graph.isExactly(lowered, 1)) {
            return graph.isZero(lowered) ? graph.one() : graph.chain(exponent, base);
        }
        return graph.chain(exponent, graph.apply(Operation.POWER, base, lowered));
    }
}
