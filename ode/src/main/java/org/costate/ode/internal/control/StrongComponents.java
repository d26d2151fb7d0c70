package org.costate.ode.internal.control;

import java.util.Arrays;
import org.costate.tape.internal.graph.SparseJacobian;

/** Groups the states that act on each other, directly or through others, by Tarjan's depth-first search. */
final class StrongComponents {
    private static final int OPEN = -1;

    private StrongComponents() {}

    /** Returns for each state one member of its group. The search keeps its own stack, for a chain may be very long. */
    static int[] of(SparseJacobian jacobian) {
        int size = jacobian.rows();
        int[] components = new int[size];
        Arrays.fill(components, OPEN);
        int[] nextEntries = jacobian.rowStarts().clone();
        // The states found and not yet grouped; and for each, from 1, the lowest place among them that it reaches.
        int[] found = new int[size];
        int[] lowest = new int[size];
        int[] path = new int[size];
        for (int root = 0, count = 0; root < size; root++) {
            path[0] = root;
            for (int depth = lowest[root] == 0 ? 0 : -1; depth >= 0; ) {
                int state = path[depth];
                if (lowest[state] == 0) {
                    found[count++] = state;
                    lowest[state] = count;
                }
                boolean isDone = nextEntries[state] == jacobian.rowStarts()[state + 1];
                int other = isDone ? size : jacobian.columns()[nextEntries[state]];
                if (other >= size) {
                    for (; found[lowest[state] - 1] == state && components[state] == OPEN; count--) {
                        components[found[count - 1]] = state;
                    }
                    depth--;
                } else if (lowest[other] == 0) {
                    path[++depth] = other;
                } else {
                    lowest[state] = components[other] == OPEN ? Math.min(lowest[state], lowest[other]) : lowest[state];
                    nextEntries[state]++;
                }
            }
        }
        return components;
    }
}
