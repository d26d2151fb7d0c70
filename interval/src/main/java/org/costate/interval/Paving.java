package org.costate.interval;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.costate.core.InputException;

/**
 * A set known through boxes: it holds all of the inner ones, and nothing outside the inner and the undecided ones.
 *
 * @param names the quantities that the boxes bound
 * @param inner boxes of which every point belongs to the set
 * @param undecided boxes of which any part, or none, may belong to it
 */
public record Paving(List<String> names, List<Box> inner, List<Box> undecided) {
    /** Creates a paving from boxes over these names. */
    public Paving {
        names = List.copyOf(names);
        inner = List.copyOf(inner);
        undecided = List.copyOf(undecided);
        for (Box box : both(inner, undecided)) {
            if (!box.names().equals(names)) {
                throw new InputException("a box bounds " + box.names() + "; give only boxes that bound " + names);
            }
        }
    }

    /** Returns the inner and then the undecided boxes, which together cover the set. */
    public List<Box> outer() {
        return both(inner, undecided);
    }

    /** Returns the volume of the inner boxes, rounded down. */
    public double innerVolume() {
        return volume(inner).lower();
    }

    /** Returns the volume of the outer boxes, rounded up. */
    public double outerVolume() {
        return volume(inner).add(volume(undecided)).upper();
    }

    /** Returns the smallest box around the inner ones; its sides are empty if there is none. */
    public Box innerHull() {
        return hull(inner);
    }

    /** Returns the smallest box around the outer ones, and so around the set; its sides are empty if there is none. */
    public Box outerHull() {
        return hull(outer());
    }

    /** Tells whether a point, given in the order of the names, is in an outer box. If not, it is not in the set. */
    public boolean mayContain(double... point) {
        return Stream.concat(inner.stream(), undecided.stream()).anyMatch(box -> box.contains(point));
    }

    private static List<Box> both(List<Box> first, List<Box> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    private static Interval volume(List<Box> boxes) {
        Interval sum = Interval.of(0);
        for (Box box : boxes) {
            sum = sum.add(box.volume());
        }
        return sum;
    }

    private Box hull(List<Box> boxes) {
        List<Interval> sides = new ArrayList<>(Collections.nCopies(names.size(), Interval.EMPTY));
        for (Box box : boxes) {
            for (int i = 0; i < sides.size(); i++) {
                sides.set(i, sides.get(i).hull(box.sides().get(i)));
            }
        }
        return new Box(names, sides);
    }

    @Override
    public String toString() {
        return inner.size() + " inner and " + undecided.size() + " undecided boxes over " + names;
    }
}
