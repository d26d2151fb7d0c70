package org.costate.interval.internal.search;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.costate.interval.Interval;
import org.jspecify.annotations.Nullable;

/** Groups boxes that touch, through a tree of hulls, so that only near neighbours are compared. */
final class Components {
    private final int[] representatives;

    /**
     * The hull of the leaves from {@code first} on; a single leaf has no children.
     *
     * @param connected whether they are known to be in one group
     */
    private record Node(
            Interval[] hull,
            int first,
            int count,
            boolean connected,
            @Nullable Node left,
            @Nullable Node right) {}

    private Components(int count) {
        this.representatives = IntStream.range(0, count).toArray();
    }

    /** Groups leaves that are in the order of the tree of bisections, in which near ones mostly stand together. */
    static Collection<List<BisectionResult.Leaf>> of(List<BisectionResult.Leaf> leaves) {
        Map<Integer, List<BisectionResult.Leaf>> groups = new LinkedHashMap<>();
        if (!leaves.isEmpty()) {
            Components components = new Components(leaves.size());
            components.build(leaves, 0, leaves.size());
            for (int leaf = 0; leaf < leaves.size(); leaf++) {
                groups.computeIfAbsent(components.find(leaf), key -> new ArrayList<>())
                        .add(leaves.get(leaf));
            }
        }
        return groups.values();
    }

    private Node build(List<BisectionResult.Leaf> leaves, int first, int count) {
        if (count == 1) {
            return new Node(leaves.get(first).cell(), first, 1, true, null, null);
        }
        Node left = build(leaves, first, count / 2);
        Node right = build(leaves, first + count / 2, count - count / 2);
        join(left, right);
        return new Node(Boxes.hull(left.hull, right.hull), first, count, areOneGroup(left, right), left, right);
    }

    private void join(Node a, Node b) {
        if (!touch(a.hull, b.hull) || areOneGroup(a, b)) {
            return;
        }
        Node larger = a.count >= b.count ? a : b;
        Node smaller = a.count >= b.count ? b : a;
        if (larger.left != null && larger.right != null) {
            join(larger.left, smaller);
            join(larger.right, smaller);
        } else {
            representatives[find(b.first)] = find(a.first);
        }
    }

    private boolean areOneGroup(Node a, Node b) {
        return a.connected && b.connected && find(a.first) == find(b.first);
    }

    static boolean touch(Interval[] a, Interval[] b) {
        for (int side = 0; side < a.length; side++) {
            if (!a[side].intersects(b[side])) {
                return false;
            }
        }
        return true;
    }

    private int find(int leaf) {
        int node = leaf;
        while (representatives[node] != node) {
            representatives[node] = representatives[representatives[node]];
            node = representatives[node];
        }
        return node;
    }
}
