package org.costate.ode.internal.algebra;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.costate.tape.internal.graph.SparseJacobian;

/**
 * The order in which I - cJ is factorized, and the pattern of its factors, from the pattern of a Jacobian. The order
 * is Markowitz's, on the diagonal: a band stays a band, a cascade needs no fill, and a state that all others touch goes last. Immutable.
 */
public final class EliminationPlan {
    final int size;
    /** The state that is eliminated at each position. */
    final int[] order;
    /** Compressed rows of both factors, by position, with ascending columns. */
    final int[] rowStarts;

    final int[] columns;
    final int[] diagonals;
    /** For each entry of the Jacobian, its place in the factors; -1 for the derivative for a parameter. */
    final int[] places;

    final MassMatrix mass;

    /** The position of each state. */
    final int[] positions;

    /** The entries of the Jacobian that are derivatives for an algebraic state. */
    final int[] algebraicEntries;

    public EliminationPlan(SparseJacobian jacobian, MassMatrix mass) {
        this.mass = mass;
        algebraicEntries = IntStream.range(0, jacobian.columns().length)
                .filter(entry -> mass.isAlgebraic(jacobian.columns()[entry]))
                .toArray();
        size = jacobian.rows();
        int[][] reads = links(jacobian, false);
        int[][] readers = links(jacobian, true);
        order = eliminate(reads, readers);
        positions = new int[size];
        for (int position = 0; position < size; position++) {
            positions[order[position]] = position;
        }
        int[][] rows = filledRows(reads, readers, positions);
        rowStarts = new int[size + 1];
        diagonals = new int[size];
        for (int row = 0; row < size; row++) {
            rowStarts[row + 1] = rowStarts[row] + rows[row].length;
            diagonals[row] = rowStarts[row] + Arrays.binarySearch(rows[row], row);
        }
        columns = Arrays.stream(rows).flatMapToInt(Arrays::stream).toArray();
        places = new int[jacobian.columns().length];
        for (int state = 0; state < size; state++) {
            int row = positions[state];
            for (int entry = jacobian.rowStarts()[state]; entry < jacobian.rowStarts()[state + 1]; entry++) {
                int column = jacobian.columns()[entry];
                places[entry] = column < size ? rowStarts[row] + Arrays.binarySearch(rows[row], positions[column]) : -1;
            }
        }
    }

    /** Returns how many numbers the factors hold. */
    public int entries() {
        return columns.length;
    }

    /** Returns how many products a factorization takes. */
    public long products() {
        long products = 0;
        for (int row = 0; row < size; row++) {
            for (int entry = rowStarts[row]; entry < diagonals[row]; entry++) {
                products += rowStarts[columns[entry] + 1] - diagonals[columns[entry]];
            }
        }
        return products;
    }

    /** Returns for each state the others that its rate reads, or those whose rates read it. */
    private static int[][] links(SparseJacobian jacobian, boolean transposed) {
        Links links = new Links(jacobian.rows());
        for (int state = 0; state < jacobian.rows(); state++) {
            for (int entry = jacobian.rowStarts()[state]; entry < jacobian.rowStarts()[state + 1]; entry++) {
                int column = jacobian.columns()[entry];
                if (column < jacobian.rows() && column != state) {
                    links.add(transposed ? column : state, transposed ? state : column);
                }
            }
        }
        return links.sorted();
    }

    /** Returns the order, and leaves for each state the links that it had when it was eliminated. */
    private static int[] eliminate(int[][] reads, int[][] readers) {
        TreeSet<Integer> waiting = new TreeSet<>(
                Comparator.<Integer>comparingLong(state -> (long) reads[state].length * readers[state].length)
                        .thenComparingInt(state -> state));
        IntStream.range(0, reads.length).forEach(waiting::add);
        int[] order = new int[reads.length];
        for (int position = 0; position < order.length; position++) {
            int state = Objects.requireNonNull(waiting.pollFirst());
            order[position] = state;
            bypass(state, readers[state], reads, waiting);
            bypass(state, reads[state], readers, waiting);
        }
        return order;
    }

    /** Gives a state's links to those that lead to it. */
    private static void bypass(int state, int[] neighbours, int[][] links, Set<Integer> waiting) {
        for (int neighbour : neighbours) {
            waiting.remove(neighbour);
            links[neighbour] = union(links[neighbour], links[state], state, neighbour);
            waiting.add(neighbour);
        }
    }

    private static int[] union(int[] first, int[] second, int omitted, int alsoOmitted) {
        int[] union = new int[first.length + second.length];
        int count = 0;
        for (int i = 0, j = 0; i < first.length || j < second.length; ) {
            int next = j == second.length || (i < first.length && first[i] <= second[j]) ? first[i++] : second[j++];
            if (next != omitted && next != alsoOmitted && (count == 0 || next != union[count - 1])) {
                union[count++] = next;
            }
        }
        return Arrays.copyOf(union, count);
    }

    private static int[][] filledRows(int[][] reads, int[][] readers, int[] positions) {
        Links links = new Links(reads.length);
        for (int state = 0; state < reads.length; state++) {
            links.add(positions[state], positions[state]);
            for (int read : reads[state]) {
                links.add(positions[state], positions[read]);
            }
            for (int reader : readers[state]) {
                links.add(positions[reader], positions[state]);
            }
        }
        return links.sorted();
    }

    /** A pattern under construction. */
    private static final class Links {
        private final IntStream.Builder[] rows;

        Links(int size) {
            rows = new IntStream.Builder[size];
            Arrays.setAll(rows, row -> IntStream.builder());
        }

        void add(int row, int column) {
            rows[row].add(column);
        }

        int[][] sorted() {
            return Arrays.stream(rows)
                    .map(row -> row.build().sorted().distinct().toArray())
                    .toArray(int[][]::new);
        }
    }
}
