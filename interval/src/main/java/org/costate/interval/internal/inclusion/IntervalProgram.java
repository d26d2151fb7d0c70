package org.costate.interval.internal.inclusion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.ServiceLoader;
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
    private static final CallCompiler COMPILER = ServiceLoader.load(
                    CallCompiler.class, CallCompiler.class.getClassLoader())
            .findFirst()
            .orElseThrow(() -> new IllegalStateException("put costate-symbolic on the class path"));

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
                if (frozen.test(node) && !isSmoothWhereDefined(operation)) {
                    calls.add(new Call("freeze", new int[] {node}));
                }
            }
        }
        this.code = COMPILER.compile(Registers.LOOKUP, calls);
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

    /** Encloses the results of a tape that is run once. */
    public static Interval[] evaluate(Tape tape, Interval[] parameters) {
        Valuation values = of(tape).valuation();
        values.evaluate(parameters, Valuation.NONE, Valuation.NONE);
        return Arrays.stream(tape.results()).mapToObj(values::value).toArray(Interval[]::new);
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

    private static boolean isSmoothWhereDefined(Operation operation) {
        return switch (operation) {
            case ADD, SUBTRACT, MULTIPLY, DIVIDE, NEGATE -> true;
            default -> false;
        };
    }

    private static Call call(Nodes nodes, int node) {
        Operation operation = nodes.operation(node);
        int[] arguments = new int[1 + operation.arity()];
        arguments[0] = node;
        for (int position = 0; position < operation.arity(); position++) {
            arguments[1 + position] = nodes.operand(node, position);
        }
        String method =
                switch (operation) {
                    case LESS_OR_EQUAL -> "lessOrEqual";
                    case OR_ELSE ->
                        throw new IllegalArgumentException("a tape with frozen switches cannot be enclosed");
                    default -> operation.name().toLowerCase(Locale.ROOT);
                };
        return new Call(method, arguments);
    }
}
