package org.costate.tape.internal.graph;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Derives, from a tape, one that bounds its results while signals and states run through ranges. It finds a switch
 * that is thrown and thrown back within one step. Rounding is not directed, for nothing is proved with it.
 *
 * <p>The derived tape reads the two ends of signal or state i from elements 2i and 2i + 1, and gives results likewise.
 */
public final class RangeTape {
    private final Graph graph = new Graph();
    private final Tape tape;
    private final int[] lows;
    private final int[] highs;

    private RangeTape(Tape tape) {
        this.tape = tape;
        lows = new int[tape.size()];
        highs = new int[tape.size()];
    }

    public static Tape of(Tape tape) {
        RangeTape ranges = new RangeTape(tape);
        for (int node = 0; node < tape.size(); node++) {
            ranges.bound(node);
        }
        return ranges.graph.tape(Arrays.stream(tape.results())
                .flatMap(result -> IntStream.of(ranges.lows[result], ranges.highs[result]))
                .toArray());
    }

    private void bound(int node) {
        Operation operation = tape.operation(node);
        int a = tape.operand(node, 0);
        int b = tape.operand(node, 1);
        if (tape.isSteady(node) || operation.isCondition() || operation == Operation.SIGN) {
            // Conditions are frozen, so either end will do.
            int value = graph.copyNode(tape, node, lows);
            set(node, value, value);
            return;
        }
        switch (operation) {
            case LOAD -> set(node, graph.load(tape.port(node), 2 * b), graph.load(tape.port(node), 2 * b + 1));
            case ADD, MIN, MAX ->
                set(node, graph.apply(operation, lows[a], lows[b]), graph.apply(operation, highs[a], highs[b]));
            case SUBTRACT ->
                set(node, graph.apply(operation, lows[a], highs[b]), graph.apply(operation, highs[a], lows[b]));
            case MULTIPLY, CHAIN -> corners(node);
            case DIVIDE -> unboundedIf(holdsZero(b), corners(node));
            case ATAN2 -> unboundedIf(holdsZero(a), corners(node));
            case POWER -> power(node, a, b);
            case ABS, COSH -> even(node, a);
            case SIN, COS -> wave(node, a);
            case TAN -> unboundedIf(passesPole(a), ends(node, lows[a], highs[a]));
            case SELECT -> set(node, graph.copyNode(tape, node, lows), graph.copyNode(tape, node, highs));
            default -> ends(node, lows[a], highs[a]);
        }
    }

    private int set(int node, int low, int high) {
        lows[node] = low;
        highs[node] = high;
        return node;
    }

    private int hull(int node, int... values) {
        return set(
                node,
                Arrays.stream(values)
                        .distinct()
                        .reduce((x, y) -> graph.apply(Operation.MIN, x, y))
                        .orElseThrow(),
                Arrays.stream(values)
                        .distinct()
                        .reduce((x, y) -> graph.apply(Operation.MAX, x, y))
                        .orElseThrow());
    }

    private int ends(int node, int from, int to) {
        return hull(node, graph.apply(tape.operation(node), from), graph.apply(tape.operation(node), to));
    }

    private int corners(int node) {
        Operation operation = tape.operation(node);
        int a = tape.operand(node, 0);
        int b = tape.operand(node, 1);
        return hull(
                node,
                graph.apply(operation, lows[a], lows[b]),
                graph.apply(operation, lows[a], highs[b]),
                graph.apply(operation, highs[a], lows[b]),
                graph.apply(operation, highs[a], highs[b]));
    }

    private void power(int node, int base, int exponent) {
        corners(node);
        hull(node, lows[node], highs[node], graph.apply(Operation.POWER, nearestZero(base), lows[exponent]));
    }

    private void even(int node, int a) {
        ends(node, lows[a], highs[a]);
        lows[node] = graph.apply(tape.operation(node), nearestZero(a));
    }

    /** A sine strays from its chord by at most an eighth of the square of the chord's length. */
    private void wave(int node, int a) {
        ends(node, lows[a], highs[a]);
        int width = graph.subtract(highs[a], lows[a]);
        int sag = graph.multiply(graph.constant(0.125), graph.multiply(width, width));
        set(
                node,
                graph.apply(Operation.MAX, graph.constant(-1), graph.subtract(lows[node], sag)),
                graph.apply(Operation.MIN, graph.one(), graph.add(highs[node], sag)));
    }

    private int nearestZero(int a) {
        return graph.apply(Operation.MAX, lows[a], graph.apply(Operation.MIN, highs[a], graph.zero()));
    }

    private int holdsZero(int a) {
        return graph.apply(Operation.LESS_OR_EQUAL, graph.apply(Operation.MULTIPLY, lows[a], highs[a]), graph.zero());
    }

    private int passesPole(int a) {
        int falls =
                graph.apply(Operation.LESS, graph.apply(Operation.TAN, highs[a]), graph.apply(Operation.TAN, lows[a]));
        return graph.apply(
                Operation.OR, falls, graph.apply(Operation.LESS, graph.constant(3), graph.subtract(highs[a], lows[a])));
    }

    private void unboundedIf(int condition, int node) {
        set(
                node,
                graph.select(condition, graph.constant(Double.NEGATIVE_INFINITY), lows[node]),
                graph.select(condition, graph.constant(Double.POSITIVE_INFINITY), highs[node]));
    }
}
