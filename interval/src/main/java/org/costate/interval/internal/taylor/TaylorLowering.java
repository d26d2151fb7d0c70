package org.costate.interval.internal.taylor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntUnaryOperator;
import org.costate.interval.Interval;
import org.costate.interval.internal.arithmetic.Powers;
import org.costate.interval.internal.inclusion.Grade;
import org.costate.interval.internal.inclusion.IntervalFunction;
import org.costate.interval.internal.inclusion.IntervalProgram;
import org.costate.interval.internal.inclusion.Valuation;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/**
 * Rewrites a tape for Taylor recurrences. Whole powers become products, and each function y = g(a, b) gets nodes for its
 * partial derivatives, so that one recurrence, that of y' = ∂g/∂a·a' + ∂g/∂b·b', serves them all.
 */
final class TaylorLowering {
    private static final int HIGHEST_POWER = 64;
    private static final int[] NO_NODES = {};

    final Graph graph = new Graph();
    final int[] results;

    /** For each node so far: the partial derivatives of a function, or the two branches of a choice. */
    final List<int[]> companions = new ArrayList<>();

    /**
     * Rewrites a tape.
     *
     * @param parameters a box that holds all parameters to come, which may show an exponent to be whole
     * @param adjoined the parameters that are to be read as further states
     */
    TaylorLowering(Tape tape, Interval[] parameters, int states, int[] adjoined) {
        int[] copies = new int[tape.size()];
        for (int node = 0; node < tape.size(); node++) {
            graph.setLine(tape.line(node));
            int position = tape.isLoad(node, Port.PARAMETER) ? Arrays.binarySearch(adjoined, tape.index(node)) : -1;
            OptionalInt exponent = wholeExponent(tape, node, parameters);
            if (position >= 0) {
                copies[node] = graph.load(Port.STATE, states + position);
            } else if (exponent.isPresent()) {
                copies[node] = power(copies[tape.operand(node, 0)], exponent.getAsInt());
            } else {
                copies[node] = graph.copyNode(tape, node, copies);
            }
        }
        results = Arrays.stream(tape.results()).map(result -> copies[result]).toArray();
        // This ends, because the derivatives lead back to nodes that exist: sine to cosine, and cosine to sine.
        for (int node = 0; node < graph.size(); node++) {
            graph.setLine(graph.line(node));
            companions.add(companionsOf(node));
        }
    }

    private static OptionalInt wholeExponent(Tape tape, int node, Interval[] parameters) {
        if (tape.operation(node) != Operation.POWER || !tape.isInvariant(tape.operand(node, 1))) {
            return OptionalInt.empty();
        }
        int exponent = tape.operand(node, 1);
        Interval value = Interval.EMPTY;
        if (tape.operation(exponent) == Operation.CONSTANT) {
            value = tape.rounding(exponent) == 0 && Double.isFinite(tape.value(exponent))
                    ? Interval.of(tape.value(exponent))
                    : value;
        } else {
            Graph copy = new Graph();
            Tape alone = copy.tape(copy.copy(tape)[exponent]);
            Valuation values = IntervalProgram.of(alone).valuation();
            values.evaluate(parameters, Valuation.NONE, Valuation.NONE);
            value = values.grade(alone.result(0)) > Grade.PARTIAL ? values.value(alone.result(0)) : value;
        }
        return Powers.isWhole(value) && value.lower() != 0 && value.magnitude() <= HIGHEST_POWER
                ? OptionalInt.of((int) value.lower())
                : OptionalInt.empty();
    }

    private int power(int base, int exponent) {
        if (exponent < 0) {
            return inverse(power(base, -exponent));
        }
        if (exponent == 1) {
            return base;
        }
        int even = square(power(base, exponent / 2));
        return exponent % 2 == 0 ? even : graph.apply(Operation.MULTIPLY, even, base);
    }

    private int square(int node) {
        return graph.apply(Operation.MULTIPLY, node, node);
    }

    private int inverse(int node) {
        return graph.apply(Operation.DIVIDE, graph.one(), node);
    }

    private int[] companionsOf(int node) {
        Operation operation = graph.operation(node);
        int b = graph.operand(node, 1);
        if (operation == Operation.SELECT) {
            return new int[] {b, graph.operand(node, 2)};
        }
        boolean needed = operation.family() == Operation.Family.KINK || !graph.isInvariant(node);
        return needed && IntervalFunction.covers(operation)
                ? IntervalFunction.of(operation).companions().of(graph, node, graph.operand(node, 0), b)
                : NO_NODES;
    }

    /** Appends the derivatives of the results along a direction, which has a node for each state. */
    int[] tangent(IntUnaryOperator direction) {
        int[] tangents = new int[companions.size()];
        for (int node = 0; node < tangents.length; node++) {
            if (graph.isLoad(node, Port.STATE)) {
                tangents[node] = direction.applyAsInt(graph.index(node));
            } else {
                tangents[node] = graph.dependsOn(node, Port.STATE) ? tangent(node, tangents) : graph.zero();
            }
        }
        return Arrays.stream(results).map(result -> tangents[result]).toArray();
    }

    private int tangent(int node, int[] tangents) {
        int a = graph.operand(node, 0);
        int b = graph.operand(node, 1);
        int[] others = companions.get(node);
        return switch (graph.operation(node)) {
            case ADD -> graph.add(tangents[a], tangents[b]);
            case SUBTRACT -> graph.subtract(tangents[a], tangents[b]);
            case NEGATE -> graph.negate(tangents[a]);
            case MULTIPLY -> graph.add(graph.multiply(b, tangents[a]), graph.multiply(a, tangents[b]));
            case DIVIDE -> graph.divide(graph.subtract(tangents[a], graph.multiply(node, tangents[b])), b);
            case SELECT -> graph.select(a, tangents[others[0]], tangents[others[1]]);
            // A selection whose condition is a kink takes the branch that the kink takes.
            case MIN, MAX -> graph.select(node, tangents[a], tangents[b]);
            case ABS -> graph.select(node, tangents[a], graph.negate(tangents[a]));
            default -> {
                int sum = graph.zero();
                for (int position = 0; position < others.length; position++) {
                    sum = graph.add(sum, graph.multiply(others[position], tangents[graph.operand(node, position)]));
                }
                yield sum;
            }
        };
    }
}
