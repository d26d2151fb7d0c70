package org.costate.ode.internal.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.ode.internal.dynamics.Differentiable;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.tape.internal.graph.AffineForm;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;
import org.costate.tape.internal.graph.Variables;

/**
 * A model seen as y' = A y + B s(t), where A and B depend on the parameters alone and each forcing in s is a polynomial
 * through a step. With the forcings and their time derivatives appended to y as z, it becomes z' = M z.
 *
 * @param pattern where M has entries
 * @param coefficients those entries
 * @param transitionPattern where exp(hM) - I has entries
 * @param forcings the part of z after the states, from the Taylor coefficients of the signals
 * @param functionRows where z holds each unknown function, followed by its slope; -1 for one that the rates do not use
 * @param degree the highest degree of a forcing
 */
public record LinearSystem(
        int states,
        Sparsity pattern,
        Differentiable coefficients,
        Sparsity transitionPattern,
        Differentiable forcings,
        int[] functionRows,
        int degree) {
    /** Returns the system, if the dynamics are linear in this sense. */
    public static Optional<LinearSystem> of(Dynamics dynamics) {
        return dynamics.derivations()
                .of(Found.class, () -> new Found(new Analysis(dynamics).run()))
                .system();
    }

    public int size() {
        return pattern.size();
    }

    /** Returns the largest row sum of |A|, given the entries of M. */
    public double norm(double[] entries) {
        int[] starts = pattern.rowStarts();
        double norm = 0;
        for (int row = 0; row < states; row++) {
            double sum = 0;
            for (int entry = starts[row]; entry < starts[row + 1] && pattern.columns()[entry] < states; entry++) {
                sum += Math.abs(entries[entry]);
            }
            norm = Math.max(norm, sum);
        }
        return norm;
    }

    /** Returns by how many terms the series of exp(hM) must outlast that of exp(hA); see {@link ScalingAndSquaring}. */
    public int lateTerms() {
        // A forcing's highest derivative first shows in a later term, and a tangent of A in the one after that.
        return degree + 1;
    }

    private record Found(Optional<LinearSystem> system) {}

    private static final class Analysis {
        private final Graph graph = new Graph();
        private final Dynamics dynamics;
        private final ModelDefinition model;
        private final List<SortedMap<Integer, Integer>> rows = new ArrayList<>();
        private final List<Integer> tail = new ArrayList<>();
        private final Map<Integer, Integer> forcingRows = new HashMap<>();
        private int degree;

        Analysis(Dynamics dynamics) {
            this.dynamics = dynamics;
            model = dynamics.model();
        }

        Optional<LinearSystem> run() {
            List<Optional<AffineForm>> forms = AffineForm.split(
                    graph, Port.STATE, graph.call(dynamics.rates().tape(), graph::load));
            if (!forms.stream()
                    .allMatch(form -> form.isPresent()
                            && form.get().coefficients().values().stream().allMatch(graph::isInvariant))) {
                return Optional.empty();
            }
            int[] rests =
                    forms.stream().mapToInt(form -> form.orElseThrow().rest()).toArray();
            ForcingTerms separated =
                    new ForcingTerms(graph, rests, model.slots().size());
            List<SortedMap<Integer, Integer>> weights = Arrays.stream(rests)
                    .mapToObj(separated::of)
                    .filter(Objects::nonNull)
                    .toList();
            forms.forEach(form -> rows.add(new TreeMap<>(form.orElseThrow().coefficients())));
            if (weights.size() < rests.length || !appendForcings(weights)) {
                return Optional.empty();
            }
            for (int state = 0; state < rests.length; state++) {
                SortedMap<Integer, Integer> row = rows.get(state);
                weights.get(state).forEach((forcing, coefficient) -> row.put(forcingRows.get(forcing), coefficient));
            }
            return Optional.of(system());
        }

        private boolean appendForcings(List<SortedMap<Integer, Integer>> weights) {
            int[] forcings = weights.stream()
                    .flatMap(row -> row.keySet().stream())
                    .mapToInt(Integer::intValue)
                    .distinct()
                    .sorted()
                    .toArray();
            boolean[] unknown = graph.reachedFrom(node -> graph.isLoad(node, Port.SIGNAL)
                    && graph.index(node) >= model.firstFunction()
                    && graph.index(node) < model.signalCount());
            Polynomials polynomials = new Polynomials(graph, model, forcings);
            for (int forcing : forcings) {
                int[] polynomial = polynomials.of(forcing);
                if (polynomial.length == 0 || (unknown[forcing] && graph.operation(forcing) != Operation.LOAD)) {
                    return false;
                }
                forcingRows.put(forcing, rows.size());
                degree = Math.max(degree, polynomial.length - 1);
                for (int power = 0, factorial = 1; power < polynomial.length; factorial *= ++power) {
                    tail.add(graph.multiply(graph.constant(factorial), polynomial[power]));
                    rows.add(new TreeMap<>(
                            power + 1 < polynomial.length ? Map.of(rows.size() + 1, graph.one()) : Map.of()));
                }
            }
            return true;
        }

        private LinearSystem system() {
            Sparsity pattern = Sparsity.of(rows.stream().map(Map::keySet).toList());
            Tape entries = graph.tape(rows.stream()
                    .flatMap(row -> row.values().stream())
                    .mapToInt(Integer::intValue)
                    .toArray());
            Tape forcings = graph.tape(tail.stream().mapToInt(Integer::intValue).toArray());
            int[] functionRows = IntStream.range(model.firstFunction(), model.signalCount())
                    .map(signal -> forcingRows.getOrDefault(graph.load(Port.SIGNAL, signal), -1))
                    .toArray();
            return new LinearSystem(
                    dynamics.states(),
                    pattern,
                    new Differentiable(entries, new Variables(0, model.slots().size(), 0, 0), dynamics.compiler()),
                    pattern.closure(),
                    new Differentiable(forcings, new Variables(0, 0, 0, 0), dynamics.compiler()),
                    functionRows,
                    degree);
        }
    }
}
