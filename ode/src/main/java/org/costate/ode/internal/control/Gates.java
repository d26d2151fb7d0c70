package org.costate.ode.internal.control;

import java.util.Arrays;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Tape;

/**
 * Tells where switches keep a wave from the rates: it stands in a branch that is not taken, or is multiplied by a
 * <em>gate</em> that is 0. A gate is made of numbers and choices between them, so no unknown can open it a little. Models
 * write a smoothed step as a fast sine times such a gate, and following that sine all the time would take a million steps.
 */
final class Gates {
    private Gates() {}

    /**
     * Returns for each sine and cosine of the rates a node that is 0 while it is shut out, and otherwise 1.
     *
     * @param values the node in the graph for each node of the rates
     */
    static int[] passing(Tape rates, Graph graph, int[] values) {
        boolean[] waves = rates.reachedFrom(node -> isWave(rates, node));
        int[] open = open(rates, graph, values);
        int[] passing = new int[rates.size()];
        Arrays.fill(passing, graph.zero());
        Arrays.stream(rates.results()).forEach(result -> passing[result] = graph.one());
        for (int node = rates.size() - 1; node >= 0; node--) {
            Operation operation = rates.operation(node);
            for (int position = 0; waves[node] && position < operation.arity(); position++) {
                int passes = passing[node];
                if (operation == Operation.MULTIPLY) {
                    passes = graph.multiply(passes, open[rates.operand(node, 1 - position)]);
                } else if (operation == Operation.SELECT && position > 0) {
                    int taken = graph.apply(
                            Operation.SELECT,
                            values[rates.operand(node, 0)],
                            graph.constant(2 - position),
                            graph.constant(position - 1));
                    passes = graph.multiply(passes, taken);
                }
                int operand = rates.operand(node, position);
                passing[operand] = either(graph, passing[operand], passes);
            }
        }
        return passing;
    }

    static boolean isWave(Tape rates, int node) {
        return rates.operation(node) == Operation.SIN || rates.operation(node) == Operation.COS;
    }

    private static int either(Graph graph, int one, int other) {
        if (one == graph.one() || other == graph.one()) {
            return graph.one();
        }
        return one == graph.zero() ? other : graph.apply(Operation.MAX, one, other);
    }

    /** Returns for each node 0 while it is a shut gate or a product with one, and otherwise 1. */
    private static int[] open(Tape rates, Graph graph, int[] values) {
        boolean[] isGate = new boolean[rates.size()];
        int[] open = new int[rates.size()];
        for (int node = 0; node < rates.size(); node++) {
            Operation operation = rates.operation(node);
            isGate[node] = operation != Operation.LOAD;
            for (int position = operation == Operation.SELECT ? 1 : 0; position < operation.arity(); position++) {
                isGate[node] &= isGate[rates.operand(node, position)];
            }
            if (isGate[node] && !rates.isConstant(node)) {
                open[node] = graph.apply(
                        Operation.SELECT,
                        graph.apply(Operation.EQUAL, values[node], graph.zero()),
                        graph.zero(),
                        graph.one());
            } else {
                open[node] = operation == Operation.MULTIPLY
                        ? graph.multiply(open[rates.operand(node, 0)], open[rates.operand(node, 1)])
                        : graph.one();
            }
        }
        return open;
    }
}
