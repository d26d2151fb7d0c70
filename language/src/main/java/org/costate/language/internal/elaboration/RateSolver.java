package org.costate.language.internal.elaboration;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.costate.language.internal.syntax.Mistake;
import org.costate.language.internal.syntax.ModelLimits;
import org.costate.language.internal.syntax.Token;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Strict;

/**
 * Solves the state equations for the derivatives, symbolically, so that every later stage sees y' = f. Equations with
 * one derivative left are solved by a division. What remains falls into coupled blocks.
 *
 * <p>Proofs read the result, so no term is dropped because it is 0 in doubles, and the rates are undefined wherever the
 * equations are.
 */
final class RateSolver {
    /** Cramer's rule needs no pivot, so it fails only where the system is singular; but its cost doubles per row. */
    private static final int LARGEST_BY_CRAMER = 5;

    private final Graph graph;
    private final Strict strict;
    private final List<Symbol> states;
    private final int[] rates;
    private final SamplePoint sample;
    private final List<List<Row>> rowsOfState = new ArrayList<>();
    private final Set<Row> used = new HashSet<>();

    RateSolver(Graph graph, List<Symbol> states, int[] rates, SamplePoint sample) {
        this.graph = graph;
        this.strict = new Strict(graph);
        this.states = states;
        this.rates = rates;
        this.sample = sample;
        Arrays.fill(rates, -1);
        states.forEach(state -> rowsOfState.add(new ArrayList<>()));
    }

    void solve(List<Row> rows) {
        ExactValues exact = new ExactValues(graph);
        rows.forEach(row -> row.coefficients.values().removeIf(node -> exact.isZero(node) || cancels(node)));
        rows.forEach(row -> row.coefficients
                .keySet()
                .forEach(state -> rowsOfState.get(state).add(row)));
        Deque<Row> ready = new ArrayDeque<>(rows);
        while (!ready.isEmpty()) {
            Row row = ready.poll();
            if (row.coefficients.size() <= 1 && used.add(row)) {
                ready.addAll(solveAlone(row));
            }
        }
        for (Row row : rows) {
            if (!used.contains(row)) {
                solveBlock(row);
            }
        }
        for (int state = 0; state < rates.length; state++) {
            if (rates[state] < 0) {
                String name = states.get(state).name;
                throw new Mistake(
                        states.get(state).statement.at(),
                        "`" + name + "` has an initial value but no state equation; add `" + name
                                + "' = ...`, or an event that assigns it");
            }
        }
    }

    private boolean cancels(int node) {
        return graph.operation(node) == Operation.SUBTRACT
                && graph.operand(node, 0) == graph.operand(node, 1)
                && graph.isConstant(node)
                && strict.isTotal(node);
    }

    private boolean looksZero(int node) {
        return graph.isConstant(node) && graph.value(node) == 0;
    }

    /** Solves an equation in one derivative, puts the result into the others that hold it, and returns those. */
    private List<Row> solveAlone(Row row) {
        if (row.coefficients.values().stream().allMatch(this::looksZero)) {
            throw new Mistake(
                    row.at,
                    "this equation is one too many: the derivatives in it are defined twice, or cancel; remove one");
        }
        int state = row.coefficients.firstKey();
        graph.setLine(row.at.line());
        rates[state] = strict.divide(row.right, row.remove(state));
        for (Row other : rowsOfState.get(state)) {
            if (other.coefficients.containsKey(state)) {
                graph.setLine(other.at.line());
                other.right = graph.subtract(other.right, strict.multiply(other.remove(state), rates[state]));
            }
        }
        return rowsOfState.get(state);
    }

    private void solveBlock(Row first) {
        List<Row> block = new ArrayList<>(List.of(first));
        Set<Integer> unknowns = new TreeSet<>();
        used.add(first);
        for (int i = 0; i < block.size(); i++) {
            for (int state : block.get(i).coefficients.keySet()) {
                if (unknowns.add(state)) {
                    rowsOfState.get(state).stream().filter(used::add).forEach(block::add);
                }
            }
        }
        if (block.size() != unknowns.size()) {
            String names = unknowns.stream()
                    .limit(8)
                    .map(state -> states.get(state).name + "'")
                    .collect(Collectors.joining(", "));
            throw new Mistake(
                    first.at,
                    "found " + block.size() + " equations for the " + unknowns.size() + " derivatives " + names
                            + "; write one equation for each state");
        }
        graph.setLine(first.at.line());
        if (block.size() <= LARGEST_BY_CRAMER) {
            cramer(block, List.copyOf(unknowns));
        } else {
            eliminate(block);
        }
    }

    private void cramer(List<Row> block, List<Integer> unknowns) {
        int determinant = determinant(block, unknowns, -1);
        if (looksZero(determinant)) {
            throw dependent(block.get(0));
        }
        for (int state : unknowns) {
            rates[state] = strict.divide(determinant(block, unknowns, state), determinant);
        }
    }

    /** Expands along the first row, with the right side in place of one state's column. The graph shares the minors. */
    private int determinant(List<Row> rows, List<Integer> columns, int replaced) {
        if (rows.isEmpty()) {
            return graph.one();
        }
        int sum = graph.zero();
        for (int position = 0; position < columns.size(); position++) {
            List<Integer> others = new ArrayList<>(columns);
            int state = others.remove(position);
            Integer entry = state == replaced
                    ? Integer.valueOf(rows.get(0).right)
                    : rows.get(0).coefficients.get(state);
            if (entry == null) {
                continue;
            }
            int minor = determinant(rows.subList(1, rows.size()), others, replaced);
            // Every entry stands in some numerator, so the denominator may drop what a zero multiplies.
            int term = replaced < 0 ? graph.multiply(entry, minor) : strict.multiply(entry, minor);
            sum = position % 2 == 0 ? graph.add(sum, term) : graph.subtract(sum, term);
        }
        return sum;
    }

    /** Gaussian elimination, with the pivots that are largest at a sample point: those of a mass matrix stay safe. */
    private void eliminate(List<Row> block) {
        int[] pivots = new int[block.size()];
        Set<Row> done = new HashSet<>();
        for (int i = 0; i < pivots.length; i++) {
            Row row = block.get(i);
            done.add(row);
            pivots[i] = row.coefficients.entrySet().stream()
                    .filter(entry -> sample.valueOf(entry.getValue()) != 0)
                    .max(Comparator.comparingDouble(entry -> Math.abs(sample.valueOf(entry.getValue()))))
                    .orElseThrow(() -> dependent(row))
                    .getKey();
            for (Row other : rowsOfState.get(pivots[i])) {
                if (!done.contains(other)) {
                    subtractMultiple(other, row, pivots[i]);
                }
            }
        }
        for (int i = pivots.length - 1; i >= 0; i--) {
            Row row = block.get(i);
            int pivot = row.remove(pivots[i]);
            row.coefficients.forEach((state, coefficient) ->
                    row.right = graph.subtract(row.right, strict.multiply(coefficient, rates[state])));
            rates[pivots[i]] = strict.divide(row.right, pivot);
        }
    }

    private void subtractMultiple(Row target, Row source, int pivot) {
        if (graph.size() > ModelLimits.OPERATIONS) {
            throw new Mistake(target.at, "too many derivatives are coupled here; solve the equations for them by hand");
        }
        int factor = strict.divide(target.remove(pivot), source.coefficients.getOrDefault(pivot, graph.zero()));
        source.coefficients.forEach((state, coefficient) -> {
            if (state != pivot) {
                if (!target.coefficients.containsKey(state)) {
                    rowsOfState.get(state).add(target);
                }
                int before = target.coefficients.getOrDefault(state, graph.zero());
                target.coefficients.put(state, graph.subtract(before, strict.multiply(factor, coefficient)));
            }
        });
        target.right = graph.subtract(target.right, strict.multiply(factor, source.right));
    }

    private static Mistake dependent(Row row) {
        return new Mistake(
                row.at,
                "this equation and those coupled to it do not determine their derivatives; make them independent");
    }

    /** One equation: the sum of each coefficient times its state's derivative equals the right side. */
    static final class Row {
        private final Token at;
        private final SortedMap<Integer, Integer> coefficients;
        private int right;

        Row(Token at, SortedMap<Integer, Integer> coefficients, int right) {
            this.at = at;
            this.coefficients = coefficients;
            this.right = right;
        }

        private int remove(int state) {
            return Objects.requireNonNull(coefficients.remove(state));
        }
    }
}
