package org.costate.language.internal.elaboration;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Port;

/** Copies formulas at a cost that follows their own size, and not that of the graph around them. */
final class Subgraph {
    /** With a root for every so many nodes, a pass over the whole graph is cheaper than a queue, and still linear. */
    private static final int SCAN_SHARE = 256;

    private Subgraph() {}

    private static int[] scan(Graph graph, int... roots) {
        boolean[] needed = graph.neededBy(roots);
        return IntStream.range(0, needed.length).filter(node -> needed[node]).toArray();
    }

    /** Returns in ascending order the nodes that these roots need, themselves included, but for those that are skipped. */
    private static int[] nodes(Graph graph, IntPredicate skipped, int... roots) {
        PriorityQueue<Integer> waiting = new PriorityQueue<>(Comparator.reverseOrder());
        Arrays.stream(roots).forEach(waiting::add);
        int[] found = new int[roots.length];
        int count = 0;
        // Operands precede their uses, so all mentions of a node are in the queue before it comes out.
        while (!waiting.isEmpty()) {
            int node = waiting.remove();
            if ((count == 0 || found[count - 1] != node) && !skipped.test(node)) {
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
        return Arrays.stream(nodes(graph, node -> !graph.dependsOn(node, port), root))
                .filter(node -> graph.isLoad(node, port))
                .map(graph::index);
    }

    /** Copies formulas with their loads replaced, and returns the copies of the roots. The graphs may be one. */
    static int[] copy(Graph source, Graph target, Graph.Loads loads, int... roots) {
        int[] nodes =
                roots.length > source.size() / SCAN_SHARE ? scan(source, roots) : nodes(source, node -> false, roots);
        int[] copies = new int[nodes.length];
        IntUnaryOperator copyOf = node -> copies[Arrays.binarySearch(nodes, node)];
        for (int i = 0; i < nodes.length; i++) {
            copies[i] = copyNode(source, nodes[i], target, loads, copyOf);
        }
        return Arrays.stream(roots).map(copyOf).toArray();
    }

    /**
     * Returns a formula with its loads replaced, in the same graph.
     *
     * @param copies what earlier calls with the same replacement made of each node; it is added to
     */
    static int replace(Graph graph, int root, Map<Integer, Integer> copies, Graph.Loads loads) {
        IntUnaryOperator copyOf = node -> copies.getOrDefault(node, node);
        for (int node : nodes(graph, node -> graph.isConstant(node) || copies.containsKey(node), root)) {
            copies.put(node, copyNode(graph, node, graph, loads, copyOf));
        }
        return copyOf.applyAsInt(root);
    }

    private static int copyNode(Graph source, int node, Graph target, Graph.Loads loads, IntUnaryOperator copyOf) {
        Operation operation = source.operation(node);
        int[] operands = new int[3];
        for (int position = 0; position < operation.arity(); position++) {
            operands[position] = copyOf.applyAsInt(source.operand(node, position));
        }
        target.setLine(source.line(node));
        return switch (operation) {
            case LOAD -> loads.node(source.port(node), source.index(node));
            case CONSTANT -> target.constant(source.value(node), source.rounding(node));
            // A constant's value may have come in, and a negative literal reads better than a negated one.
            case NEGATE -> target.negate(operands[0]);
            default -> target.apply(operation, operands[0], operands[1], operands[2]);
        };
    }
}
