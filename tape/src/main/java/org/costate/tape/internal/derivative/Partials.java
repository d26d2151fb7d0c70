package org.costate.tape.internal.derivative;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.costate.tape.internal.derivative.Slopes.Slope;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Operation.Family;
import org.costate.tape.internal.graph.Tape;
import org.costate.tape.internal.graph.Variables;

/**
 * Cuts a tape into small trees, and gives the derivative of each tree's root with respect to its leaves. The chain rule
 * then runs over these trees and not over single operations, which is known as preaccumulation.
 *
 * <p>The cuts are placed at values of ordinary size, because a derivative with respect to a huge or tiny value may not
 * fit in a double. With d = 1 + exp(a) and a = 400, the derivative of 1/d is 1e-348 in d but 1e-174 in a. So a tree
 * reaches through a whole denominator, and through an exponential to its argument. Within a tree, slopes are multiplied
 * from the leaf up, which is the order in which the value itself stayed in range.
 */
final class Partials {
    /** The most operations in a product's tree, whose cost grows with their square. */
    private static final int LARGEST_PRODUCT = 5;

    /** The most operations in a denominator that is looked through. Each quotient by it pays for all of them. */
    private static final int LARGEST_DENOMINATOR = 24;

    /** A denominator that is mere arithmetic and has more users than this, such as a volume, stays a leaf. */
    private static final int MOST_USERS = 2;

    /** No higher power of a measurable quantity than this comes near the ends of the doubles. */
    private static final int HIGHEST_TAME_POWER = 4;

    private final Graph graph = new Graph();
    private final Tape tape;
    private final Slopes slopes;
    private final int one;
    private final int[] copies;
    private final int[] uses;

    /** Whether a node has a derivative that is not structurally zero. */
    private final boolean[] active;

    /** Whether a node is a variable, or a sum of variables and constants. It is always a leaf. */
    private final boolean[] plain;

    /** Whether a node's size comes from a function or a power. */
    private final boolean[] nonlinear;

    /** The operations in a node's tree: as a root, and as a denominator. */
    private final int[] sizes;

    private final int[] fullSizes;

    /** For a node and an operand's position, how its tree goes on there. */
    private final Reach[][] reaches = new Reach[3][];

    /** The slopes from a root down to the node that is being visited, the innermost first. */
    private final Deque<Slope> path = new ArrayDeque<>();

    private enum Reach {
        /** The operand is a leaf. */
        NONE,
        /** The operand's own tree is a part of this one. */
        TREE,
        /** All that gives the operand its size is a part of this tree. */
        FULL
    }

    /**
     * The derivative of a tree with respect to one leaf.
     *
     * @param operand the leaf's node in the tape
     * @param slope the derivative's node in the graph
     */
    record Edge(int operand, int slope) {}

    Partials(Tape tape, Variables variables) {
        this.tape = tape;
        slopes = new Slopes(graph);
        copies = graph.copy(tape);
        one = graph.one();
        uses = tape.useCounts();
        active = new boolean[tape.size()];
        plain = new boolean[tape.size()];
        nonlinear = new boolean[tape.size()];
        sizes = new int[tape.size()];
        fullSizes = new int[tape.size()];
        for (int position = 0; position < reaches.length; position++) {
            reaches[position] = new Reach[tape.size()];
        }
        for (int node = 0; node < tape.size(); node++) {
            Operation operation = tape.operation(node);
            active[node] = operation == Operation.LOAD && variables.numberOf(tape.port(node), tape.index(node)) >= 0;
            plain[node] = operation.arity() == 0 || isSum(operation);
            nonlinear[node] = operation.family() == Family.SMOOTH || operation == Operation.POWER;
            sizes[node] = 1;
            fullSizes[node] = 1;
            for (int position = 0; position < operation.arity() && !operation.isPiecewiseConstant(); position++) {
                if (active[tape.operand(node, position)]) {
                    attach(node, position);
                }
            }
        }
    }

    private static boolean isSum(Operation operation) {
        return operation == Operation.ADD || operation == Operation.SUBTRACT || operation == Operation.NEGATE;
    }

    private void attach(int node, int position) {
        int operand = tape.operand(node, position);
        active[node] = true;
        plain[node] &= plain[operand];
        nonlinear[node] |= nonlinear[operand];
        boolean carriesSize = carriesSize(node, position);
        if (carriesSize) {
            fullSizes[node] = Math.min(LARGEST_DENOMINATOR + 1, fullSizes[node] + fullSizes[operand]);
        }
        // What is shared, or is computed once for a run, costs less as a leaf.
        boolean isCheap = uses[operand] == 1 && tape.isInvariant(operand) == tape.isInvariant(node);
        reaches[position][node] = Reach.NONE;
        if (carriesSize && slopes.divides(copies[node], position) && fullSizes[operand] <= LARGEST_DENOMINATOR) {
            reaches[position][node] = Reach.FULL;
            sizes[node] += fullSizes[operand];
        } else if (carriesSize && (isCheap || growsFast(operand)) && sizes[node] + sizes[operand] <= LARGEST_PRODUCT) {
            reaches[position][node] = Reach.TREE;
            sizes[node] += sizes[operand];
        }
    }

    private boolean growsFast(int node) {
        int exponent = tape.operand(node, 1);
        return tape.operation(node) == Operation.EXP
                || (tape.operation(node) == Operation.POWER
                        && !(tape.isConstant(exponent) && Math.abs(tape.value(exponent)) <= HIGHEST_TAME_POWER));
    }

    /** Tells whether an operand may be as extreme as the node. An exponent is not, nor the argument of exp or sin. */
    private boolean carriesSize(int node, int position) {
        int operand = tape.operand(node, position);
        if (plain[operand] || (uses[operand] > MOST_USERS && !nonlinear[operand])) {
            return false;
        }
        Family family = tape.operation(node).family();
        return family == Family.SMOOTH
                ? slopes.divides(copies[node], position)
                : family != Family.POWER || position == 0;
    }

    /** Returns the graph of the slopes, which begins as a copy of the tape. */
    Graph graph() {
        return graph;
    }

    /** Returns, for each node of the tape, the edges of its tree; none if no result needs it as a root. */
    List<List<Edge>> edges() {
        boolean[] isRoot = new boolean[tape.size()];
        for (int result : tape.results()) {
            isRoot[result] = true;
        }
        Deque<List<Edge>> all = new ArrayDeque<>();
        for (int node = tape.size() - 1; node >= 0; node--) {
            List<Edge> edges = isRoot[node] && active[node] ? edgesOf(node) : List.of();
            edges.forEach(edge -> isRoot[edge.operand()] = true);
            all.push(edges);
        }
        return List.copyOf(all);
    }

    private List<Edge> edgesOf(int root) {
        List<Edge> edges = new ArrayList<>(2);
        descend(root, false, edges);
        return edges;
    }

    /** Adds to each leaf below a node the product of the slopes on its path. */
    private void descend(int node, boolean full, List<Edge> edges) {
        for (int position = 0; position < tape.operation(node).arity(); position++) {
            int operand = tape.operand(node, position);
            if (!active[operand]) {
                continue;
            }
            graph.setLine(tape.line(node));
            Reach reach = full && carriesSize(node, position) ? Reach.FULL : reaches[position][node];
            path.push(slopes.of(copies[node], position));
            if (reach == Reach.NONE) {
                addPath(operand, edges);
            } else {
                descend(operand, reach == Reach.FULL, edges);
            }
            path.pop();
        }
    }

    private void addPath(int leaf, List<Edge> edges) {
        for (int i = 0; i < edges.size(); i++) {
            if (edges.get(i).operand() == leaf) {
                edges.set(i, new Edge(leaf, graph.add(edges.get(i).slope(), product())));
                return;
            }
        }
        edges.add(new Edge(leaf, product()));
    }

    /**
     * Multiplies the slopes on a path. At a quotient by d, the product so far times 1/d is a logarithmic derivative. It
     * is set aside, and the product starts again from the quotient's value, so that it stays of the size of a value.
     */
    private int product() {
        int product = one;
        int logarithmic = one;
        int coefficient = one;
        for (Slope slope : path) {
            product = times(product, slope.reciprocal());
            if (slope.isRelative()) {
                logarithmic = times(logarithmic, product);
                product = one;
            }
            product = times(product, slope.factor());
            coefficient = graph.chain(coefficient, slope.coefficient());
        }
        return graph.chain(coefficient, times(logarithmic, product));
    }

    /** Puts parameters before states, as people write a product, so that a slope often is a node of the value. */
    private int times(int a, int b) {
        return graph.isInvariant(b) && !graph.isInvariant(a) ? graph.chain(b, a) : graph.chain(a, b);
    }
}
