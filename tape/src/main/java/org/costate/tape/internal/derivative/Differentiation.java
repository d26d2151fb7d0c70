package org.costate.tape.internal.derivative;

import java.util.Arrays;
import java.util.List;
import org.costate.tape.internal.derivative.Partials.Edge;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.SparseJacobian;
import org.costate.tape.internal.graph.Tape;
import org.costate.tape.internal.graph.Variables;

/** The chain rule over the trees that {@link Partials} cuts from a tape: forward for Jacobians and tangents, backward for adjoints. */
public final class Differentiation {
    private final Tape tape;
    private final Variables variables;
    private final List<List<Edge>> edges;
    private final Graph graph;

    public Differentiation(Tape tape, Variables variables) {
        this.tape = tape;
        this.variables = variables;
        Partials partials = new Partials(tape, variables);
        edges = partials.edges();
        graph = partials.graph();
    }

    /** See {@link TapeCompiler#tangent}. */
    public Tape tangent() {
        int[] tangents = new int[tape.size()];
        for (int node = 0; node < tape.size(); node++) {
            graph.setLine(tape.line(node));
            int variable = variableAt(node);
            tangents[node] = variable < 0 ? graph.zero() : graph.load(Port.SEED, variable);
            for (Edge edge : edges.get(node)) {
                tangents[node] = graph.add(tangents[node], graph.chain(edge.slope(), tangents[edge.operand()]));
            }
        }
        return graph.tape(
                Arrays.stream(tape.results()).map(result -> tangents[result]).toArray());
    }

    /** See {@link TapeCompiler#adjoint}. */
    public Tape adjoint() {
        int[] adjoints = zeros(tape.size());
        for (int i = 0; i < tape.resultCount(); i++) {
            adjoints[tape.result(i)] = graph.add(adjoints[tape.result(i)], graph.load(Port.SEED, i));
        }
        int[] products = zeros(variables.count());
        for (int node = tape.size() - 1; node >= 0; node--) {
            graph.setLine(tape.line(node));
            for (Edge edge : edges.get(node)) {
                adjoints[edge.operand()] =
                        graph.add(adjoints[edge.operand()], graph.chain(edge.slope(), adjoints[node]));
            }
            if (variableAt(node) >= 0) {
                products[variableAt(node)] = adjoints[node];
            }
        }
        return graph.tape(
                Arrays.copyOf(products, variables.states()),
                Arrays.copyOfRange(products, variables.states(), products.length));
    }

    /** See {@link TapeCompiler#jacobian}. */
    public SparseJacobian jacobian() {
        int[] usesLeft = new int[tape.size()];
        edges.forEach(tree -> tree.forEach(edge -> usesLeft[edge.operand()]++));
        Arrays.stream(tape.results()).forEach(result -> usesLeft[result]++);
        SparseRow[] rows = new SparseRow[tape.size()];
        for (int node = 0; node < tape.size(); node++) {
            graph.setLine(tape.line(node));
            rows[node] = variableAt(node) < 0 ? SparseRow.EMPTY : SparseRow.unit(variableAt(node), graph);
            for (Edge edge : edges.get(node)) {
                rows[node] = rows[node].plus(graph, edge.slope(), rows[edge.operand()]);
                // The partial rows of a long sum would otherwise take memory in the square of its length.
                if (--usesLeft[edge.operand()] == 0) {
                    rows[edge.operand()] = SparseRow.EMPTY;
                }
            }
        }
        return SparseRow.stack(
                graph,
                Arrays.stream(tape.results()).mapToObj(result -> rows[result]).toList());
    }

    private int variableAt(int node) {
        return tape.operation(node) == Operation.LOAD ? variables.numberOf(tape.port(node), tape.index(node)) : -1;
    }

    private int[] zeros(int length) {
        int[] zeros = new int[length];
        Arrays.fill(zeros, graph.zero());
        return zeros;
    }
}
