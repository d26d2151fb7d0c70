package org.costate.tape.internal.graph;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntBinaryOperator;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A node written as a sum of coefficients times variables, plus a rest. None of those depends on the variables.
 *
 * @param coefficients the coefficient's node for each variable's index in its port
 */
public record AffineForm(SortedMap<Integer, Integer> coefficients, int rest) {
    /** Splits nodes with respect to the elements of a port. A node that is not affine in them gives an empty result. */
    public static List<Optional<AffineForm>> split(Graph graph, Port port, int... roots) {
        boolean[] needed = graph.neededBy(roots);
        Splitter splitter = new Splitter(graph, new Strict(graph), port, new HashMap<>());
        for (int node = 0; node < needed.length; node++) {
            if (needed[node] && graph.dependsOn(node, port)) {
                graph.setLine(graph.line(node));
                AffineForm form = splitter.split(node);
                if (form != null) {
                    splitter.forms().put(node, form);
                }
            }
        }
        List<Optional<AffineForm>> forms = new ArrayList<>();
        for (int root : roots) {
            forms.add(Optional.ofNullable(splitter.formOf(root)));
        }
        return forms;
    }

    /** Applies an operation to the matching terms of two forms; a term that one lacks is zero. */
    public AffineForm combine(Graph graph, AffineForm other, IntBinaryOperator operation) {
        int zero = graph.zero();
        SortedMap<Integer, Integer> combined = new TreeMap<>(coefficients);
        combined.putAll(other.coefficients);
        combined.replaceAll((variable, ignored) -> operation.applyAsInt(
                coefficients.getOrDefault(variable, zero), other.coefficients.getOrDefault(variable, zero)));
        return new AffineForm(combined, operation.applyAsInt(rest, other.rest));
    }

    /** Applies an operation to each coefficient and to the rest. */
    public AffineForm map(IntUnaryOperator operation) {
        SortedMap<Integer, Integer> mapped = new TreeMap<>(coefficients);
        mapped.replaceAll((variable, coefficient) -> operation.applyAsInt(coefficient));
        return new AffineForm(mapped, operation.applyAsInt(rest));
    }

    private record Splitter(Graph graph, Strict strict, Port port, Map<Integer, AffineForm> forms) {
        @Nullable
        AffineForm formOf(int node) {
            return graph.dependsOn(node, port) ? forms.get(node) : new AffineForm(new TreeMap<>(), node);
        }

        @Nullable
        AffineForm split(int node) {
            Operation operation = graph.operation(node);
            if (operation == Operation.LOAD) {
                return new AffineForm(new TreeMap<>(Map.of(graph.index(node), graph.one())), graph.zero());
            }
            int a = graph.operand(node, 0);
            int b = graph.operand(node, 1);
            return switch (operation) {
                case ADD -> combine(a, b, graph::add);
                case SUBTRACT -> combine(a, b, graph::subtract);
                case NEGATE -> scale(a, graph.one(), term -> graph.negate(term));
                case MULTIPLY ->
                    graph.dependsOn(a, port)
                            ? scale(a, b, term -> strict.multiply(term, b))
                            : scale(b, a, term -> strict.multiply(a, term));
                case DIVIDE -> scale(a, b, term -> strict.divide(term, b));
                case SELECT ->
                    graph.dependsOn(a, port)
                            ? null
                            : combine(b, graph.operand(node, 2), (x, y) -> strict.select(a, x, y));
                default -> null;
            };
        }

        private @Nullable AffineForm combine(int a, int b, IntBinaryOperator operation) {
            AffineForm first = formOf(a);
            AffineForm second = formOf(b);
            return first == null || second == null ? null : first.combine(graph, second, operation);
        }

        private @Nullable AffineForm scale(int node, int factor, IntUnaryOperator operation) {
            AffineForm form = formOf(node);
            if (form == null || graph.dependsOn(factor, port)) {
                return null;
            }
            // The coefficients keep the factor, and with it where the node is undefined, so a rest of 0 may stay 0.
            AffineForm scaled = form.map(operation);
            return graph.isZero(form.rest) ? new AffineForm(scaled.coefficients, form.rest) : scaled;
        }
    }
}
