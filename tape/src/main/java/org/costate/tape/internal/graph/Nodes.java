package org.costate.tape.internal.graph;

import java.util.function.IntPredicate;

/**
 * Numbered instructions in which every operand precedes its use: the part that a growing {@link Graph} and a finished
 * {@link Tape} share.
 */
public abstract sealed class Nodes permits Graph, Tape {
    /** The {@link #rounding} of a number of which only the nearest double is known. */
    public static final int EITHER_SIDE = 2;

    static final int WIDTH = 3;
    private static final Port[] PORTS = Port.values();

    int size;
    Operation[] operations;
    /** {@link #WIDTH} per node. A load keeps its port and index here, and a constant its rounding. */
    int[] operands;

    double[] values;
    byte[] dependencies;
    int[] lines;

    Nodes(int capacity) {
        operations = new Operation[capacity];
        operands = new int[WIDTH * capacity];
        values = new double[capacity];
        dependencies = new byte[capacity];
        lines = new int[capacity];
    }

    public final int size() {
        return size;
    }

    public final Operation operation(int node) {
        return operations[node];
    }

    public final int operand(int node, int position) {
        return operands[WIDTH * node + position];
    }

    /** Returns the port that a {@link Operation#LOAD} reads. */
    public final Port port(int node) {
        return PORTS[operand(node, 0)];
    }

    /** Returns the element that a {@link Operation#LOAD} reads. */
    public final int index(int node) {
        return operand(node, 1);
    }

    public final boolean isLoad(int node, Port port) {
        return operations[node] == Operation.LOAD && operand(node, 0) == port.ordinal();
    }

    /**
     * Returns, for a {@link Operation#CONSTANT}, the side on which the number as typed lies: 0 if {@link #value} is
     * exact, 1 if it is between that and the next double, -1 if between that and the previous one, or
     * {@link #EITHER_SIDE}.
     */
    public final int rounding(int node) {
        return operand(node, 0);
    }

    /** Tells whether a node reads no port. Such nodes stay as typed, so that intervals can enclose them. */
    public final boolean isConstant(int node) {
        return dependencies[node] == 0;
    }

    /** Returns the floating-point value of a node that {@link #isConstant is constant}. */
    public final double value(int node) {
        return values[node];
    }

    /** Tells whether a node is a literal that is exactly this number. */
    public final boolean isExactly(int node, double number) {
        return operations[node] == Operation.CONSTANT && values[node] == number && rounding(node) == 0;
    }

    /** Returns the {@link Port#bit bits} of the ports on which a node depends. */
    public final int dependencies(int node) {
        return dependencies[node];
    }

    public final boolean dependsOn(int node, Port port) {
        return (dependencies[node] & port.bit()) != 0;
    }

    /** Tells whether a node keeps its value through a run: it reads parameters or nothing. */
    public final boolean isInvariant(int node) {
        return (dependencies[node] & ~Port.PARAMETER.bit()) == 0;
    }

    /** Returns the line of the model text from which a node comes, or 0. */
    public final int line(int node) {
        return lines[node];
    }

    /** Marks the nodes that these roots need, themselves included. */
    public final boolean[] neededBy(int... roots) {
        boolean[] needed = new boolean[size];
        for (int root : roots) {
            needed[root] = true;
        }
        for (int node = size - 1; node >= 0; node--) {
            for (int position = 0; needed[node] && position < operations[node].arity(); position++) {
                needed[operand(node, position)] = true;
            }
        }
        return needed;
    }

    /** Marks the nodes that pass a test, and all that depend on one. */
    public final boolean[] reachedFrom(IntPredicate source) {
        boolean[] reached = new boolean[size];
        for (int node = 0; node < size; node++) {
            reached[node] = source.test(node);
            for (int position = 0; position < operations[node].arity(); position++) {
                reached[node] |= reached[operand(node, position)];
            }
        }
        return reached;
    }
}
