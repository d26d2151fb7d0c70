package org.costate.tape.internal.bytecode;

import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Tape;

/** Rewrites a tape for floating point: constants are folded, and small whole powers become products. */
final class KernelLowering {
    private static final int LARGEST_EXPANDED_POWER = 16;

    private KernelLowering() {}

    static Tape lower(Tape tape) {
        Graph graph = new Graph();
        int[] copies = new int[tape.size()];
        for (int node = 0; node < tape.size(); node++) {
            if (tape.isConstant(node)) {
                copies[node] = graph.constant(tape.value(node));
            } else if (isSmallPower(tape, node)) {
                copies[node] = power(graph, copies[tape.operand(node, 0)], (int) tape.value(tape.operand(node, 1)));
            } else {
                copies[node] = graph.copyNode(tape, node, copies);
            }
        }
        return graph.tapeLike(tape, copies);
    }

    private static boolean isSmallPower(Tape tape, int node) {
        if (tape.operation(node) != Operation.POWER || !tape.isConstant(tape.operand(node, 1))) {
            return false;
        }
        double exponent = tape.value(tape.operand(node, 1));
        return exponent != 0 && exponent == Math.rint(exponent) && Math.abs(exponent) <= LARGEST_EXPANDED_POWER;
    }

    private static int power(Graph graph, int base, int exponent) {
        if (exponent < 0) {
            return graph.apply(Operation.DIVIDE, graph.one(), power(graph, base, -exponent));
        }
        if (exponent == 1) {
            return base;
        }
        int half = power(graph, base, exponent / 2);
        int square = graph.apply(Operation.MULTIPLY, half, half);
        return exponent % 2 == 0 ? square : graph.apply(Operation.MULTIPLY, square, base);
    }
}
