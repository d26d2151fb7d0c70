package org.costate.interval.internal.inclusion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.costate.interval.Interval;
import org.costate.interval.internal.arithmetic.Decimals;
import org.costate.tape.internal.bytecode.CallCompiler;
import org.costate.tape.internal.bytecode.CallCompiler.Call;
import org.costate.tape.internal.graph.Nodes;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Tape;

/** The natural inclusion function of a tape, compiled to bytecode. It is shared between threads. */
public final class IntervalProgram {
    private final Nodes nodes;
    private final int[] loads;
    private final double[] constants;
    private final Consumer<double[]> code;

    private IntervalProgram(Nodes nodes, int count, IntPredicate frozen) {
        this.nodes = nodes;
        this.loads = IntStream.range(0, count)
                .filter(node -> nodes.operation(node) == Operation.LOAD)
                .toArray();
        this.constants = new double[Registers.WIDTH * count];
        List<Call> calls = new ArrayList<>();
        for (int node = 0; node < count; node++) {
            Operation operation = nodes.operation(node);
            if (operation == Operation.CONSTANT) {
                Registers.set(constants, node, literal(nodes, node), Grade.SMOOTH);
            } else if (operation != Operation.LOAD) {
                calls.add(call(nodes, node));
                if (frozen.test(node) && operation.family() != Operation.Family.ARITHMETIC) {
                    calls.add(new Call("freeze", node));
                }
            }
        }
        this.code = CallCompiler.compile(Registers.LOOKUP, calls);
    }

    public static IntervalProgram of(Tape tape) {
        return new IntervalProgram(tape, tape.size(), node -> false);
    }

    /**
     * Compiles the first nodes of a graph, to be graded as functions of time.
     *
     * @param frozen marks the nodes that do not change with time, whose jumps and kinks therefore do not count
     */
    public static IntervalProgram inTime(Nodes nodes, int count, IntPredicate frozen) {
        return new IntervalProgram(nodes, count, frozen);
    }

    /** Encloses the results of a tape that is run once. One that is not proved to be defined is the whole line. */
    public static Interval[] evaluate(Tape tape, Interval[] parameters) {
        Valuation values = of(tape).valuation();
        values.evaluate(parameters, Valuation.NONE, Valuation.NONE);
        return Arrays.stream(tape.results())
                .mapToObj(result -> values.grade(result) > Grade.PARTIAL ? values.value(result) : Interval.ENTIRE)
                .toArray(Interval[]::new);
    }

    /** Returns working memory for one thread. */
    public Valuation valuation() {
        return new Valuation(nodes, loads, constants.clone(), code);
    }

    /** An infinite literal is the open end of a range, and stands for numbers beyond all doubles. */
    private static Interval literal(Nodes nodes, int node) {
        double value = nodes.value(node);
        if (Double.isNaN(value)) {
            return Interval.EMPTY;
        }
        return Decimals.literal(value, Double.isInfinite(value) ? (int) -Math.signum(value) : nodes.rounding(node));
    }

    private static Call call(Nodes nodes, int node) {
        Operation operation = nodes.operation(node);
        int[] operands = IntStream.range(0, operation.arity())
                .map(position -> nodes.operand(node, position))
                .toArray();
        if (IntervalFunction.covers(operation)) {
            return new Call("function", node, operands[0], operands[operands.length - 1], operation.ordinal());
        }
        if (operation == Operation.OR_ELSE) {
            throw new IllegalArgumentException("a tape that tests for NaN cannot be enclosed");
        }
        return new Call(
                operation.spelling(),
                IntStream.concat(IntStream.of(node), IntStream.of(operands)).toArray());
    }
}
