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
 * <em>drive</em> that reads no slot, and so is the same at all points of a fit.
 */
final class Drives {
    private static final int MOST_PRODUCTS = 256;

    private final Graph graph;
    private final int one;
    private final boolean[] readsSlot;
    private final Map<Integer, AffineForm> forms = new HashMap<>();

    /** Separates these nodes of a graph. */
    Drives(Graph graph, int[] roots, int slots) {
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

    /** Returns a root's coefficient for the node of each drive, or null if it does not separate. */
    @Nullable
    SortedMap<Integer, Integer> of(int root) {
        AffineForm form = forms.get(root);
        return form == null ? null : form.coefficients();
    }

    private AffineForm single(int drive, int coefficient) {
        return new AffineForm(
                new TreeMap<>(graph.isZero(coefficient) ? Map.of() : Map.of(drive, coefficient)), graph.zero());
    }

    private @Nullable AffineForm separate(int node) {
        Operation operation = graph.operation(node);
        if (graph.isSteady(node)) {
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
        if (graph.isSteady(condition)) {
            return a.combine(graph, b, (x, y) -> graph.select(condition, x, y));
        }
        if (readsSlot[condition]) {
            return null;
        }
        return mapDrives(a, drive -> graph.select(condition, drive, graph.zero()))
                .combine(graph, mapDrives(b, drive -> graph.select(condition, graph.zero(), drive)), graph::add);
    }

    private @Nullable AffineForm product(AffineForm a, AffineForm b) {
        if ((long) a.coefficients().size() * b.coefficients().size() > MOST_PRODUCTS) {
            return null;
        }
        AffineForm sum = single(one, graph.zero());
        for (Map.Entry<Integer, Integer> term : b.coefficients().entrySet()) {
            AffineForm scaled = a.map(coefficient -> graph.multiply(coefficient, term.getValue()));
            sum = sum.combine(graph, mapDrives(scaled, drive -> graph.multiply(drive, term.getKey())), graph::add);
        }
        return sum;
    }

    private AffineForm quotient(AffineForm a, AffineForm b) {
        Map.Entry<Integer, Integer> term =
                b.coefficients().entrySet().iterator().next();
        return mapDrives(
                a.map(coefficient -> graph.divide(coefficient, term.getValue())),
                drive -> graph.divide(drive, term.getKey()));
    }

    private AffineForm mapDrives(AffineForm form, IntUnaryOperator change) {
        SortedMap<Integer, Integer> mapped = new TreeMap<>();
        form.coefficients()
                .forEach((drive, coefficient) -> mapped.merge(change.applyAsInt(drive), coefficient, graph::add));
        return new AffineForm(mapped, form.rest());
    }
}
