package org.costate.ode.internal.algebra;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Kernel;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Streamlining;
import org.costate.tape.internal.graph.Tape;
import org.costate.tape.internal.graph.TapeCompiler;

/** The work of a {@link ShiftedSolver} as straight-line kernels, since with tens of states its loops are too short to be fast. */
public record FactorKernels(
        Supplier<Kernel> factorization, Supplier<Kernel> solution, Supplier<Kernel> transposedSolution) {

    /** Past so many products and entries, compiling takes longer than most runs, and the rows are long enough for loops. */
    private static final int MOST_PRODUCTS = 1500;

    /** Returns the kernels of a plan, if they pay. Each is compiled when it is first needed; threads share them. */
    public static Optional<FactorKernels> of(EliminationPlan plan, TapeCompiler compiler) {
        return plan.mass.isSingular() || plan.products() + plan.entries() > MOST_PRODUCTS
                ? Optional.empty()
                : Optional.of(new FactorKernels(
                        compiler.compileLater(() -> factorization(plan)),
                        compiler.compileLater(() -> solution(plan, false)),
                        compiler.compileLater(() -> solution(plan, true))));
    }

    /** The state is the Jacobian's entries, and the signal is c. The factors are followed by their sum. */
    private static Tape factorization(EliminationPlan plan) {
        Graph graph = new Graph();
        int[] entries = loads(graph, Port.STATE, plan.places.length);
        return withSum(
                graph,
                UnrolledFactors.of(graph, plan, entries, graph.load(Port.SIGNAL, 0))
                        .nodes());
    }

    /** The state is the right side, and the seed the factors. Only the transposed solution is followed by its sum. */
    private static Tape solution(EliminationPlan plan, boolean transposed) {
        Graph graph = new Graph();
        UnrolledFactors factors = new UnrolledFactors(graph, plan, loads(graph, Port.SEED, plan.entries()));
        int[] right = loads(graph, Port.STATE, plan.size);
        Tape tape = transposed ? withSum(graph, factors.solveTransposed(right)) : graph.tape(factors.solve(right));
        return Streamlining.of(tape, Port.STATE);
    }

    private static int[] loads(Graph graph, Port port, int count) {
        return IntStream.range(0, count).map(i -> graph.load(port, i)).toArray();
    }

    /** A sum is finite only if all its terms are. It is taken in pairs, so that no term waits for all before it. */
    private static Tape withSum(Graph graph, int[] nodes) {
        int[] sums = nodes.clone();
        for (int width = 1; width < sums.length; width *= 2) {
            for (int i = 0; i + width < sums.length; i += 2 * width) {
                sums[i] = graph.add(sums[i], sums[i + width]);
            }
        }
        int[] results = Arrays.copyOf(nodes, nodes.length + 1);
        results[nodes.length] = sums[0];
        return graph.tape(results);
    }
}
