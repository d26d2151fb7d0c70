package org.costate.language.internal.elaboration;

import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Port;

/** Copies formulas at a cost that follows their own size, and not that of the graph around them. */
final class Subgraph {
    private Subgraph() {}

    /** Returns the nodes that these roots need, themselves included, in ascending order. */
    static int[] nodes(Graph graph, int... roots) {
        PriorityQueue<Integer> waiting = new PriorityQueue<>(Comparator.reverseOrder());
        Arrays.stream(roots).forEach(waiting::add);
        int[] found = new int[roots.length];
        int count = 0;
        // Operands precede their uses, so all mentions of a node are in the queue before it comes out.
        while (!waiting.isEmpty()) {
            int node = waiting.remove();
            if (count == 0 || found[count - 1] != node) {
                found = count < found.length ? found : Arrays.copyOf(found, 2 * count);
                found[count++] = node;
                for (int position = 0; position < graph.operation(node).arity(); position++) {
                    waiting.add(graph.operand(node, position));
                }
            }
        }
        int[] ascending = new int[count];
        for (int i = 0; i < count; i++) {
            ascending[i] = found[count - 1 - i];
        }
        return ascending;
    }

    /** Returns the elements of a port that a formula reads. */
    static IntStream elementsRead(Graph graph, Port port, int root) {
        return Arrays.stream(nodes(graph, root))
                .filter(node -> graph.isLoad(node, port))
                .map(graph::index);
    }

    /** Copies formulas with their loads replaced, and returns the copies of the roots. The graphs may be one. */
    static int[] copy(Graph source, Graph target, Graph.Loads loads, int... roots) {
        int[] nodes = nodes(source, roots);
        int[] copies = new int[nodes.length];
        for (int i = 0; i < nodes.length; i++) {
            int node = nodes[i];
            Operation operation = source.operation(node);
            int[] operands = new int[3];
            for (int position = 0; position < operation.arity(); position++) {
                operands[position] = copies[Arrays.binarySearch(nodes, source.operand(node, position))];
            }
            target.setLine(source.line(node));
            copies[i] = switch (operation) {
                case LOAD -> loads.node(source.port(node), source.index(node));
                case CONSTANT -> target.constant(source.value(node), source.rounding(node));
                case NEGATE -> target.negate(operands[0]);
                default -> target.apply(operation, operands[0], operands[1], operands[2]);
            };
        }
        return Arrays.stream(roots)
                .map(root -> copies[Arrays.binarySearch(nodes, root)])
                .toArray();
    }

    /** Returns a formula of a graph with its loads replaced, in the same graph. */
    static int replace(Graph graph, int root, Graph.Loads loads) {
        return copy(graph, graph, loads, root)[0];
    }
}
