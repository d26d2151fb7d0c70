package org.costate.interval.internal.search;

import java.util.Arrays;
import java.util.List;
import org.costate.interval.Interval;

/** Operations on boxes that are arrays of their sides. */
final class Boxes {
    private Boxes() {}

    static Interval[] hull(Interval[] a, Interval[] b) {
        Interval[] hull = new Interval[a.length];
        Arrays.setAll(hull, side -> a[side].hull(b[side]));
        return hull;
    }

    /** Returns the hull of at least one box. */
    static Interval[] hull(List<Interval[]> boxes) {
        return boxes.stream().reduce(boxes.get(0), Boxes::hull);
    }
}
