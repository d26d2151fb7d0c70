package org.costate.interval.internal.inclusion;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.SparseJacobian;
import org.costate.tape.internal.graph.Tape;
import org.costate.tape.internal.graph.TapeCompiler;
import org.costate.tape.internal.graph.Variables;
import org.jspecify.annotations.Nullable;

/** One result of a tape, with its compiled inclusion functions. It is shared between threads. */
public final class IntervalFormula {
    /** A model that is solved again keeps its bytecode, and what the JVM has made of it. */
    private static final Map<Tape, List<IntervalFormula>> COMPILED = Collections.synchronizedMap(new WeakHashMap<>());

    private final Tape tape;
    private final IntervalProgram program;
    private final boolean repeatsAParameter;
    private @Nullable Gradient gradient;

    /** The symbolic derivatives with respect to the parameters in {@code columns}. */
    record Gradient(IntervalProgram program, int[] nodes, int[] columns) {}

    private IntervalFormula(Tape tape) {
        this.tape = tape;
        this.program = IntervalProgram.of(tape);
        this.repeatsAParameter = repeatsAParameter(tape);
    }

    /** Returns one formula for each result of a tape. */
    public static List<IntervalFormula> allOf(Tape tape) {
        return COMPILED.computeIfAbsent(tape, key -> {
            Graph graph = new Graph();
            return Arrays.stream(graph.call(key, graph::load))
                    .mapToObj(result -> new IntervalFormula(graph.tape(result)))
                    .toList();
        });
    }

    Tape tape() {
        return tape;
    }

    IntervalProgram program() {
        return program;
    }

    /** Tells whether the natural form can overestimate, which it cannot if every parameter occurs once. */
    boolean repeatsAParameter() {
        return repeatsAParameter;
    }

    private static boolean repeatsAParameter(Tape tape) {
        boolean[] used = new boolean[tape.size()];
        for (int node = 0; node < tape.size(); node++) {
            for (int position = 0; position < tape.operation(node).arity(); position++) {
                int operand = tape.operand(node, position);
                if (used[operand] && tape.dependsOn(operand, Port.PARAMETER)) {
                    return true;
                }
                used[operand] = true;
            }
        }
        return false;
    }

    synchronized Gradient gradient(TapeCompiler compiler, int parameters) {
        if (gradient == null) {
            SparseJacobian jacobian = compiler.jacobian(tape, new Variables(0, parameters, 0, 0));
            gradient = new Gradient(
                    IntervalProgram.of(jacobian.entries()), jacobian.entries().results(), jacobian.columns());
        }
        return gradient;
    }
}
