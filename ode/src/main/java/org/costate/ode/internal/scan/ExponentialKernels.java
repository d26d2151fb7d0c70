package org.costate.ode.internal.scan;

import java.util.function.Supplier;
import org.costate.ode.internal.linear.LinearSystem;
import org.costate.ode.internal.linear.Sparsity;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Kernel;
import org.costate.tape.internal.graph.Lazy;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Streamlining;
import org.costate.tape.internal.graph.Tape;
import org.costate.tape.internal.graph.TapeCompiler;
import org.costate.tape.internal.graph.Variables;

/**
 * A map from one table D = exp(hM) - I to the next, written out over the entries that the table has, with its
 * derivatives. The state is D, and the parameters are the entries of M.
 */
record ExponentialKernels(Supplier<Kernel> value, Supplier<Kernel> tangent, Supplier<Kernel> adjoint) {
    /** One term of the Taylor series by Horner's rule: D ← s M (I + D), where s is the only signal. */
    static ExponentialKernels horner(LinearSystem system, TapeCompiler compiler) {
        return of(
                system,
                compiler,
                system.pattern(),
                Port.PARAMETER,
                (graph, product, own) -> graph.multiply(graph.load(Port.SIGNAL, 0), graph.add(own, product)));
    }

    /** The table for twice the time: D ← 2D + D². */
    static ExponentialKernels squaring(LinearSystem system, TapeCompiler compiler) {
        return of(
                system,
                compiler,
                system.transitionPattern(),
                Port.STATE,
                (graph, product, own) -> graph.add(graph.multiply(graph.constant(2), own), product));
    }

    /** Makes an entry of the next table from that of L D and that of L. */
    private interface Entry {
        int of(Graph graph, int product, int own);
    }

    private static ExponentialKernels of(
            LinearSystem system, TapeCompiler compiler, Sparsity left, Port leftPort, Entry rule) {
        Sparsity table = system.transitionPattern();
        Variables variables =
                new Variables(table.columns().length, system.pattern().columns().length, 0, 0);
        Lazy<Tape> tape = new Lazy<>(() -> tape(table, left, leftPort, rule));
        return new ExponentialKernels(
                compiler.compileLater(tape),
                compiler.compileLater(() -> Streamlining.of(compiler.tangent(tape.get(), variables), Port.SEED)),
                compiler.compileLater(() -> Streamlining.of(compiler.adjoint(tape.get(), variables), Port.SEED)));
    }

    private static Tape tape(Sparsity table, Sparsity left, Port leftPort, Entry rule) {
        Graph graph = new Graph();
        int[] results = new int[table.columns().length];
        for (int row = 0; row < table.size(); row++) {
            for (int entry = table.rowStarts()[row]; entry < table.rowStarts()[row + 1]; entry++) {
                int column = table.columns()[entry];
                int product = graph.zero();
                for (int factor = left.rowStarts()[row]; factor < left.rowStarts()[row + 1]; factor++) {
                    int right = load(graph, Port.STATE, table.find(left.columns()[factor], column));
                    product = graph.add(product, graph.multiply(graph.load(leftPort, factor), right));
                }
                results[entry] = rule.of(graph, product, load(graph, leftPort, left.find(row, column)));
            }
        }
        return graph.tape(results);
    }

    private static int load(Graph graph, Port port, int entry) {
        return entry < 0 ? graph.zero() : graph.load(port, entry);
    }
}
