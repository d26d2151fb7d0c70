package org.costate.ode.internal.linear;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Where a square matrix has entries, in compressed rows. */
public record Sparsity(int[] rowStarts, int[] columns) {
    static Sparsity of(List<? extends Collection<Integer>> rows) {
        int[] starts = new int[rows.size() + 1];
        for (int row = 0; row < rows.size(); row++) {
            starts[row + 1] = starts[row] + rows.get(row).size();
        }
        return new Sparsity(
                starts,
                rows.stream()
                        .flatMap(Collection::stream)
                        .mapToInt(Integer::intValue)
                        .toArray());
    }

    public int size() {
        return rowStarts.length - 1;
    }

    /** Returns the position of an entry, or a negative number if there is none. */
    public int find(int row, int column) {
        return Arrays.binarySearch(columns, rowStarts[row], rowStarts[row + 1], column);
    }

    /** Returns where the positive powers of the matrix have entries. */
    Sparsity closure() {
        List<Set<Integer>> rows = new ArrayList<>();
        for (int row = 0; row < size(); row++) {
            Set<Integer> reached = new TreeSet<>();
            Deque<Integer> waiting = new ArrayDeque<>(List.of(row));
            while (!waiting.isEmpty()) {
                int next = waiting.pop();
                Arrays.stream(columns, rowStarts[next], rowStarts[next + 1])
                        .filter(reached::add)
                        .forEach(waiting::push);
            }
            rows.add(reached);
        }
        return of(rows);
    }
}
