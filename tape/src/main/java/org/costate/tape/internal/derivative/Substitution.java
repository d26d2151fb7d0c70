package org.costate.tape.internal.derivative;

import java.util.List;
import java.util.function.IntBinaryOperator;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Operation;

/** Builds a {@link Term} in a graph, with a node in place of each placeholder. */
record Substitution(Graph graph, int[] nodes) {
    int of(Term term) {
        List<Term> arguments = term.arguments();
        return switch (term.head()) {
            case Term.PLACEHOLDER -> nodes[term.number()];
            case Term.INTEGER -> graph.constant(term.number());
            case Term.SUM -> fold(arguments, graph.zero(), graph::add);
            case Term.PRODUCT -> fold(arguments, graph.one(), graph::chain);
            default -> operation(Operation.valueOf(term.head()), arguments);
        };
    }

    /** Joins what is fixed through a run first, so that it leaves the time loop as one value. */
    private int fold(List<Term> terms, int neutral, IntBinaryOperator join) {
        int steady = neutral;
        int varying = neutral;
        for (Term term : terms) {
            int node = of(term);
            if (graph.isSteady(node)) {
                steady = join.applyAsInt(steady, node);
            } else {
                varying = join.applyAsInt(varying, node);
            }
        }
        return join.applyAsInt(steady, varying);
    }

    private int operation(Operation operation, List<Term> arguments) {
        int first = of(arguments.get(0));
        if (operation == Operation.POWER && arguments.get(1).is(Term.INTEGER)) {
            int exponent = arguments.get(1).number();
            int base = exponent < 0 ? graph.divide(graph.one(), first) : first;
            return Math.abs(exponent) == 1 ? base : graph.apply(operation, base, graph.constant(Math.abs(exponent)));
        }
        return graph.apply(operation, first, arguments.size() > 1 ? of(arguments.get(1)) : 0);
    }
}
