package org.costate.tape.internal.graph;

import java.util.stream.IntStream;

/**
 * An immutable straight-line program. It reads {@link Port ports}, assigns its results, and adds its sums to what an
 * array already holds. It has no dead nodes.
 */
public final class Tape extends Nodes {
    private final int[] results;
    private final int[] sums;

    Tape(Nodes source, int[] results, int[] sums, boolean[] needed) {
        super(count(needed));
        int[] renumbered = new int[source.size];
        for (int node = 0; node < source.size; node++) {
            if (needed[node]) {
                renumbered[node] = append(source, node, renumbered);
            }
        }
        this.results = renumber(results, renumbered);
        this.sums = renumber(sums, renumbered);
    }

    private static int count(boolean[] marks) {
        int count = 0;
        for (boolean mark : marks) {
            count += mark ? 1 : 0;
        }
        return count;
    }

    private static int[] renumber(int[] nodes, int[] renumbered) {
        int[] mapped = new int[nodes.length];
        for (int i = 0; i < nodes.length; i++) {
            mapped[i] = renumbered[nodes[i]];
        }
        return mapped;
    }

    private int append(Nodes source, int node, int[] renumbered) {
        operations[size] = source.operations[node];
        values[size] = source.values[node];
        dependencies[size] = source.dependencies[node];
        lines[size] = source.lines[node];
        for (int position = 0; position < WIDTH; position++) {
            int operand = source.operand(node, position);
            operands[WIDTH * size + position] = position < operations[size].arity() ? renumbered[operand] : operand;
        }
        return size++;
    }

    public int resultCount() {
        return results.length;
    }

    /** Returns the node whose value is assigned to this element of the results. */
    public int result(int index) {
        return results[index];
    }

    public int[] results() {
        return results.clone();
    }

    public int sumCount() {
        return sums.length;
    }

    /** Returns the node whose value is added to this element of the sums. */
    public int sum(int index) {
        return sums[index];
    }

    /** Returns for each node how often it is an operand, a result or a sum. */
    public int[] useCounts() {
        int[] uses = new int[size];
        for (int node = 0; node < size; node++) {
            for (int position = 0; position < operations[node].arity(); position++) {
                uses[operand(node, position)]++;
            }
        }
        for (int[] roots : new int[][] {results, sums}) {
            for (int root : roots) {
                uses[root]++;
            }
        }
        return uses;
    }

    /** Returns the elements of a port that the tape reads, in ascending order. */
    public int[] elementsRead(Port port) {
        return IntStream.range(0, size)
                .filter(node -> isLoad(node, port))
                .map(this::index)
                .sorted()
                .toArray();
    }

    /** Tells whether any node reads this port. */
    public boolean reads(Port port) {
        for (int node = 0; node < size; node++) {
            if (isLoad(node, port)) {
                return true;
            }
        }
        return false;
    }

    /** Tells whether any node reads this element of a port. */
    public boolean reads(Port port, int index) {
        for (int node = 0; node < size; node++) {
            if (isLoad(node, port) && index(node) == index) {
                return true;
            }
        }
        return false;
    }

    /**
     * Interprets the tape, for work done once and for diagnoses; hot paths use a {@link Kernel}.
     *
     * @param ports the arrays to read, in the order of {@link Port}; trailing ones that are not read may be left out
     * @return the value of every node
     */
    public double[] trace(double[]... ports) {
        double[] trace = new double[size];
        for (int node = 0; node < size; node++) {
            if (isConstant(node)) {
                trace[node] = values[node];
            } else if (operations[node] == Operation.LOAD) {
                trace[node] = ports[operand(node, 0)][index(node)];
            } else {
                trace[node] = operations[node].apply(
                        trace[operand(node, 0)], trace[operand(node, 1)], trace[operand(node, 2)]);
            }
        }
        return trace;
    }

    /** Interprets the tape as {@link #trace} does, and returns its results. */
    public double[] evaluate(double[]... ports) {
        double[] trace = trace(ports);
        double[] evaluated = new double[results.length];
        for (int i = 0; i < results.length; i++) {
            evaluated[i] = trace[results[i]];
        }
        return evaluated;
    }
}
