package org.costate.tape.internal.graph;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Builds tapes. Equal subexpressions are one node. {@link #apply} keeps a formula as typed; the methods named after
 * arithmetic also drop exact zeros and ones, which is what derived formulas want. Not thread-safe.
 */
public final class Graph extends Nodes {
    private static final int FIRST_CAPACITY = 64;
    private static final int[] NONE = {};

    /** Open addressing over node numbers plus one, so that a graph of a million nodes boxes nothing. */
    private int[] table = new int[2 * FIRST_CAPACITY];

    private int currentLine;

    /** The two constants that derivatives ask for all the time, or -1 until they do. */
    private int zero = -1;

    private int one = -1;

    public Graph() {
        super(FIRST_CAPACITY);
    }

    /** Sets the line of the model text that new nodes are said to come from. */
    public void setLine(int line) {
        currentLine = line;
    }

    public int constant(double exact) {
        return constant(exact, 0);
    }

    /** Returns a literal; see {@link #rounding}. */
    public int constant(double nearest, int rounding) {
        return intern(Operation.CONSTANT, rounding, 0, 0, nearest, 0);
    }

    public int zero() {
        zero = zero < 0 ? constant(0) : zero;
        return zero;
    }

    public int one() {
        one = one < 0 ? constant(1) : one;
        return one;
    }

    public boolean isZero(int node) {
        return isExactly(node, 0);
    }

    public int load(Port port, int index) {
        return intern(Operation.LOAD, port.ordinal(), index, 0, 0, port.bit());
    }

    public int apply(Operation operation, int a) {
        return apply(operation, a, 0, 0);
    }

    public int apply(Operation operation, int a, int b) {
        return apply(operation, a, b, 0);
    }

    /** Returns an operation on nodes, unsimplified. Operands past its arity must be 0. */
    public int apply(Operation operation, int a, int b, int c) {
        int arity = operation.arity();
        int ports = dependencies[a] | (arity > 1 ? dependencies[b] : 0) | (arity > 2 ? dependencies[c] : 0);
        double value = ports == 0 ? operation.apply(values[a], values[b], values[c]) : 0;
        return intern(operation, a, b, c, value, ports);
    }

    public int add(int a, int b) {
        if (isZero(a) || isZero(b)) {
            return isZero(a) ? b : a;
        }
        if (operations[b] == Operation.NEGATE) {
            return apply(Operation.SUBTRACT, a, operand(b, 0));
        }
        if (operations[a] == Operation.NEGATE) {
            return apply(Operation.SUBTRACT, b, operand(a, 0));
        }
        return apply(Operation.ADD, a, b);
    }

    public int subtract(int a, int b) {
        if (isZero(a) || isZero(b)) {
            return isZero(b) ? a : negate(b);
        }
        return operations[b] == Operation.NEGATE ? add(a, operand(b, 0)) : apply(Operation.SUBTRACT, a, b);
    }

    public int negate(int a) {
        if (operations[a] == Operation.CONSTANT) {
            return isZero(a) ? a : constant(-values[a], rounding(a) == EITHER_SIDE ? EITHER_SIDE : -rounding(a));
        }
        return operations[a] == Operation.NEGATE ? operand(a, 0) : apply(Operation.NEGATE, a);
    }

    public int multiply(int a, int b) {
        return product(Operation.MULTIPLY, a, b);
    }

    /** Returns a product in which zero wins over infinity and NaN; see {@link Operation#CHAIN}. */
    public int chain(int a, int b) {
        return product(isOrdinaryFactor(a) || isOrdinaryFactor(b) ? Operation.MULTIPLY : Operation.CHAIN, a, b);
    }

    private boolean isOrdinaryFactor(int node) {
        return isConstant(node) && values[node] != 0 && Double.isFinite(values[node]);
    }

    private int product(Operation operation, int a, int b) {
        if (isZero(a) || isZero(b)) {
            return zero();
        }
        if (isExactly(a, 1) || isExactly(b, 1)) {
            return isExactly(a, 1) ? b : a;
        }
        // Signs move outward, where a sum absorbs them and both signs of a product share one node.
        if (isNegated(a) || isNegated(b)) {
            return negate(isNegated(a) ? product(operation, negate(a), b) : product(operation, a, negate(b)));
        }
        return apply(operation, a, b);
    }

    private boolean isNegated(int node) {
        return operations[node] == Operation.NEGATE || (operations[node] == Operation.CONSTANT && values[node] < 0);
    }

    public int divide(int a, int b) {
        if (isZero(a) || isExactly(b, 1)) {
            return a;
        }
        if (isNegated(a) || isNegated(b)) {
            return negate(isNegated(a) ? divide(negate(a), b) : divide(a, negate(b)));
        }
        return apply(Operation.DIVIDE, a, b);
    }

    public int select(int condition, int whenTrue, int whenFalse) {
        return whenTrue == whenFalse ? whenTrue : apply(Operation.SELECT, condition, whenTrue, whenFalse);
    }

    /** Copies a tape into this graph as it is, and returns the node here for each of its nodes. */
    public int[] copy(Tape tape) {
        return inline(tape, this::load);
    }

    /** Copies a tape with its loads replaced, and returns the node here for each of its nodes. */
    public int[] inline(Tape tape, Loads loads) {
        int[] copies = new int[tape.size];
        for (int node = 0; node < tape.size; node++) {
            setLine(tape.line(node));
            copies[node] = tape.operation(node) == Operation.LOAD
                    ? loads.node(tape.port(node), tape.index(node))
                    : copyNode(tape, node, copies);
        }
        return copies;
    }

    /** Copies a tape with its loads replaced, and returns the nodes here for its results. */
    public int[] call(Tape tape, Loads loads) {
        int[] copies = inline(tape, loads);
        int[] results = tape.results();
        for (int i = 0; i < results.length; i++) {
            results[i] = copies[results[i]];
        }
        return results;
    }

    /** Copies one node, given the copies of its operands. */
    public int copyNode(Nodes source, int node, int[] copies) {
        Operation operation = source.operation(node);
        return switch (operation) {
            case CONSTANT -> constant(source.value(node), source.rounding(node));
            case LOAD -> load(source.port(node), source.index(node));
            default ->
                apply(
                        operation,
                        copies[source.operand(node, 0)],
                        operation.arity() > 1 ? copies[source.operand(node, 1)] : 0,
                        operation.arity() > 2 ? copies[source.operand(node, 2)] : 0);
        };
    }

    public Tape tape(int... results) {
        return tape(results, NONE);
    }

    public Tape tape(int[] results, int[] sums) {
        int[] roots = Arrays.copyOf(results, results.length + sums.length);
        System.arraycopy(sums, 0, roots, results.length, sums.length);
        return new Tape(this, results, sums, neededBy(roots));
    }

    /** Returns the tape with another's results and sums, given the node here for each of that one's. */
    public Tape tapeLike(Tape original, int[] copies) {
        return tape(
                IntStream.range(0, original.resultCount())
                        .map(i -> copies[original.result(i)])
                        .toArray(),
                IntStream.range(0, original.sumCount())
                        .map(i -> copies[original.sum(i)])
                        .toArray());
    }

    private int intern(Operation operation, int a, int b, int c, double value, int ports) {
        if (size == operations.length) {
            grow();
        }
        operations[size] = operation;
        operands[WIDTH * size] = a;
        operands[WIDTH * size + 1] = b;
        operands[WIDTH * size + 2] = c;
        values[size] = value;
        int slot = slotOf(size);
        if (table[slot] == 0) {
            dependencies[size] = (byte) ports;
            lines[size] = currentLine;
            size++;
            table[slot] = size;
        }
        return table[slot] - 1;
    }

    private int slotOf(int node) {
        int hash = 31 * operations[node].arity() + operations[node].name().hashCode();
        for (int position = 0; position < WIDTH; position++) {
            hash = (hash + operand(node, position)) * 0x9E3779B1;
            hash ^= hash >>> 15;
        }
        hash = (hash ^ Double.hashCode(values[node])) * 0x85EBCA6B;
        int slot = hash >>> (Integer.numberOfLeadingZeros(table.length) + 1);
        while (table[slot] != 0 && !isSame(table[slot] - 1, node)) {
            slot = (slot + 1) & (table.length - 1);
        }
        return slot;
    }

    private boolean isSame(int a, int b) {
        return operations[a] == operations[b]
                && operand(a, 0) == operand(b, 0)
                && operand(a, 1) == operand(b, 1)
                && operand(a, 2) == operand(b, 2)
                && Double.compare(values[a], values[b]) == 0;
    }

    private void grow() {
        int capacity = 2 * size;
        operations = Arrays.copyOf(operations, capacity);
        operands = Arrays.copyOf(operands, WIDTH * capacity);
        values = Arrays.copyOf(values, capacity);
        dependencies = Arrays.copyOf(dependencies, capacity);
        lines = Arrays.copyOf(lines, capacity);
        table = new int[2 * capacity];
        for (int node = 0; node < size; node++) {
            table[slotOf(node)] = node + 1;
        }
    }

    /** Says what stands for each element of a port when a tape is inlined. */
    @FunctionalInterface
    public interface Loads {
        int node(Port port, int index);
    }
}
