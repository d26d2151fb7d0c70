package org.costate.interval.internal.search;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.costate.interval.Box;
import org.costate.interval.Interval;
import org.costate.interval.Paving;

/**
 * What a search found, as plain data.
 *
 * @param leaves the boxes that were not ruled out, in the order of the tree of bisections
 * @param ruledOut for each culprit, the share of the first box that it ruled out, in units of 2^-62
 * @param stopped why the search ended early, or nothing
 */
public record BisectionResult(List<Leaf> leaves, long tested, SortedMap<Integer, Long> ruledOut, String stopped) {
    static final int WHOLE = 62;

    /**
     * A box that was not ruled out.
     *
     * @param cell a box around it, by which it touches its neighbours
     * @param kept the part of it that may hold solutions
     */
    public record Leaf(Interval[] cell, Interval[] kept, boolean inner) {}

    /**
     * Joins the findings of all parts of a search, given in their order. A leaf that spans several parts is listed by
     * each, since any of them may have been stopped before it came to it.
     */
    public static BisectionResult merge(List<BisectionResult> parts) {
        List<Leaf> leaves = new ArrayList<>();
        SortedMap<Integer, Long> ruledOut = new TreeMap<>();
        Set<List<Object>> seen = new HashSet<>();
        long tested = 0;
        String stopped = "";
        for (BisectionResult part : parts) {
            part.leaves.stream()
                    .filter(leaf -> seen.add(List.of(List.of(leaf.cell), leaf.inner)))
                    .forEach(leaves::add);
            part.ruledOut.forEach((culprit, share) -> ruledOut.merge(culprit, share, Long::sum));
            tested += part.tested;
            stopped = stopped.isEmpty() ? part.stopped : stopped;
        }
        return new BisectionResult(leaves, tested, ruledOut, stopped);
    }

    /** Returns the share of the first box that so many halvings leave. */
    static long share(int depth) {
        return depth <= WHOLE ? 1L << (WHOLE - depth) : 0;
    }

    /** Returns some leaves as a paving. */
    static Paving paving(List<String> names, List<Leaf> leaves) {
        List<String> shared = List.copyOf(names);
        List<Box> inner = new ArrayList<>();
        List<Box> undecided = new ArrayList<>();
        for (Leaf leaf : leaves) {
            (leaf.inner ? inner : undecided).add(new Box(shared, List.of(leaf.kept)));
        }
        return new Paving(shared, inner, undecided);
    }
}
