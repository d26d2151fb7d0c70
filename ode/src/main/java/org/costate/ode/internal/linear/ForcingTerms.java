package org.costate.ode.internal.linear;

import java.util.HashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import org.costate.tape.internal.graph.AffineForm;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Port;
import org.jspecify.annotations.Nullable;

/**
 * Separates what drives a linear model into a sum of products: a coefficient that is fixed through a run, times a
 * <em>forcing</em> that reads no slot, and so is the same at all points of a fit.
 */
final class ForcingTerms {

    /** Multiplying sums out can explode. Past this many terms, the model is left to the Runge-Kutta schemes. */
    private static final int MOST_PRODUCTS = 256;

    private final Graph graph;
    private final int one;
    private final boolean[] readsSlot;
    private final Map<Integer, AffineForm> forms = new HashMap<>();

    /** Separates these nodes of a graph. */
    ForcingTerms(Graph graph, int[] roots, int slots) {
        this.graph = graph;
        one = graph.one();
        readsSlot = graph.reachedFrom(node -> graph.isLoad(node, Port.PARAMETER) && graph.index(node) < slots);
        boolean[] needed = graph.neededBy(roots);
        for (int node = 0; node < needed.length; node++) {
            AffineForm form = needed[node] ? separate(node) : null;
            if (form == null && needed[node] && !readsSlot[node]) {
                form = single(node, one);
            }
            if (form != null) {
                forms.put(node, form);
            }
        }
    }

    /** Returns a root's coefficient for the node of each forcing, or null if it does not separate. */
    @Nullable
    SortedMap<Integer, Integer> of(int root) {
        AffineForm form = forms.get(root);
        return form == null ? null : form.coefficients();
    }

    private AffineForm single(int forcing, int coefficient) {
        return new AffineForm(
                new TreeMap<>(graph.isZero(coefficient) ? Map.of() : Map.of(forcing, coefficient)), graph.zero());
    }

    private @Nullable AffineForm separate(int node) {
        Operation operation = graph.operation(node);
        if (graph.isInvariant(node)) {
            return single(one, node);
        }
        if (operation == Operation.SELECT) {
            return select(node);
        }
        AffineForm a = operation.arity() > 0 ? forms.get(graph.operand(node, 0)) : null;
        AffineForm b = operation.arity() > 1 ? forms.get(graph.operand(node, 1)) : a;
        if (a == null || b == null) {
            return null;
        }
        return switch (operation) {
            case ADD -> a.combine(graph, b, graph::add);
            case SUBTRACT -> a.combine(graph, b, graph::subtract);
            case NEGATE -> a.map(graph::negate);
            case MULTIPLY -> product(a, b);
            case DIVIDE -> b.coefficients().size() == 1 ? quotient(a, b) : null;
            default -> null;
        };
    }

    private @Nullable AffineForm select(int node) {
        int condition = graph.operand(node, 0);
        AffineForm a = forms.get(graph.operand(node, 1));
        AffineForm b = forms.get(graph.operand(node, 2));
        if (a == null || b == null) {
            return null;
        }
        if (graph.isInvariant(condition)) {
            return a.combine(graph, b, (x, y) -> graph.select(condition, x, y));
        }
        if (readsSlot[condition]) {
            return null;
        }
        return mapForcings(a, forcing -> graph.select(condition, forcing, graph.zero()))
                .combine(graph, mapForcings(b, forcing -> graph.select(condition, graph.zero(), forcing)), graph::add);
    }

    private @Nullable AffineForm product(AffineForm a, AffineForm b) {
        if ((long) a.coefficients().size() * b.coefficients().size() > MOST_PRODUCTS) {
            return null;
        }
        AffineForm sum = single(one, graph.zero());
        for (Map.Entry<Integer, Integer> term : b.coefficients().entrySet()) {
            AffineForm scaled = a.map(coefficient -> graph.multiply(coefficient, term.getValue()));
            sum = sum.combine(
                    graph, mapForcings(scaled, forcing -> graph.multiply(forcing, term.getKey())), graph::add);
        }
        return sum;
    }

    private AffineForm quotient(AffineForm a, AffineForm b) {
        Map.Entry<Integer, Integer> term =
                b.coefficients().entrySet().iterator().next();
        return mapForcings(
                a.map(coefficient -> graph.divide(coefficient, term.getValue())),
                forcing -> graph.divide(forcing, term.getKey()));
    }

    private AffineForm mapForcings(AffineForm form, IntUnaryOperator change) {
        SortedMap<Integer, Integer> mapped = new TreeMap<>();
        form.coefficients()
                .forEach((forcing, coefficient) -> mapped.merge(change.applyAsInt(forcing), coefficient, graph::add));
        return new AffineForm(mapped, form.rest());
    }
}
