package org.costate.tape.internal.bytecode;

import java.util.ArrayList;
import java.util.List;

/**
 * Consecutive assignments of one shape, run by one piece of code.
 *
 * @param even whether each index advances by a constant stride; if not, the indices come from a table
 */
record Loop(List<KernelStatement> turns, boolean even) {
    private static final int FEWEST_TURNS = 5;
    /** An array statement has a few irregular ends. With more stretches than this, a table is the shorter code. */
    private static final int MOST_STRETCHES = 8;

    /** Returns each assignment as a loop of one turn, which is written without the loop. */
    static List<Loop> straight(List<KernelStatement> assignments) {
        return assignments.stream()
                .map(assignment -> new Loop(List.of(assignment), true))
                .toList();
    }

    static List<Loop> find(List<KernelStatement> assignments) {
        List<Loop> loops = new ArrayList<>();
        for (int start = 0, end = 0; start < assignments.size(); start = end) {
            while (end < assignments.size()
                    && assignments
                            .get(end)
                            .shape()
                            .equals(assignments.get(start).shape())) {
                end++;
            }
            loops.addAll(ofOneShape(assignments.subList(start, end)));
        }
        return loops;
    }

    private static List<Loop> ofOneShape(List<KernelStatement> group) {
        List<Loop> loops = new ArrayList<>();
        for (int start = 0; start < group.size(); ) {
            int end = endOfStretch(group, start);
            end = end - start < FEWEST_TURNS ? start + 1 : end;
            loops.add(new Loop(group.subList(start, end), true));
            if (loops.size() > MOST_STRETCHES) {
                return List.of(new Loop(group, false));
            }
            start = end;
        }
        return loops;
    }

    private static int endOfStretch(List<KernelStatement> group, int start) {
        int end = Math.min(group.size(), start + 2);
        for (; end < group.size(); end++) {
            int[] before = group.get(end - 2).indices();
            int[] last = group.get(end - 1).indices();
            int[] next = group.get(end).indices();
            for (int i = 0; i < next.length; i++) {
                if (next[i] - last[i] != last[i] - before[i]) {
                    return end;
                }
            }
        }
        return end;
    }

    KernelStatement first() {
        return turns.get(0);
    }

    int stride(int position) {
        return turns.size() == 1 ? 0 : turns.get(1).indices()[position] - first().indices()[position];
    }

    /** Returns a bound on the bytes of this loop's code. */
    int bytes() {
        return 32 + 3 * first().shape().code().size() + (turns.size() == 1 ? 6 : 14) * first().indices().length;
    }
}
