package org.costate.interval.internal.search;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.costate.interval.Interval;
import org.costate.interval.internal.arithmetic.Elementary;
import org.costate.interval.internal.arithmetic.Polytope;
import org.costate.interval.internal.flow.Domain;
import org.jspecify.annotations.Nullable;

/**
 * The linear relaxation of some measurements' Taylor models on a box. Each measurement cuts a slab from the cube of the
 * scaled quantities, and together they may rule out or narrow a box that none does alone.
 */
final class Relaxation {
    private final BoxAxes sides;
    private final Interval[] domain;
    private final Interval[] box;
    private final int count;
    private final int tolerated;
    private final List<Polytope> groups;
    private int added;

    /** The values of the domain's variables that stand for the box, or none if it is the domain itself. */
    private final Interval[] parts;

    /** Begins with all of a box within the domain of the models. A solution may disagree with so many of them. */
    Relaxation(Constraints constraints, Interval[] domain, Interval[] box, int tolerated) {
        this.sides = constraints.sides();
        this.domain = domain;
        this.box = box;
        this.count = constraints.quantities().names().size();
        this.tolerated = tolerated;
        this.groups = Stream.generate(() -> Polytope.unlimited(count))
                .limit(RelaxedIntersection.groups(tolerated))
                .toList();
        this.parts = new Interval[Arrays.equals(domain, box) ? 0 : box.length];
        Arrays.setAll(parts, side -> constraints.sides().warp(side).toVariable(domain[side], box[side]));
    }

    /** Turns a model over the domain into one over the box. */
    Prediction restrict(Prediction whole) {
        return parts.length == 0 ? whole : whole.restrict(parts);
    }

    /** Adds that a model over the box must lie in a range. */
    void add(Prediction restricted, Interval allowed) {
        groups.get(added++ % groups.size())
                .cut(
                        restricted.slopes(count),
                        allowed.subtract(restricted.model().intercept()));
    }

    /** Tells whether it is proved that the box holds no solution. */
    boolean isEmpty() {
        return groups.stream()
                        .filter(group -> group.summit(group.axis(0)) == null)
                        .count()
                > tolerated;
    }

    /** Bounds a model over the box on the solutions in it. */
    Interval bound(Prediction restricted) {
        return range(restricted.slopes(count)).add(restricted.model().intercept());
    }

    private Interval range(double[] slopes) {
        return RelaxedIntersection.of(
                groups.stream().map(group -> group.range(slopes)).toList(), tolerated);
    }

    /** Returns the part of the box outside which there is no solution, or null if it holds none. */
    Interval @Nullable [] contract() {
        Interval[] kept = box.clone();
        for (int side = 0; side < box.length; side++) {
            Interval values = range(groups.get(0).axis(side));
            if (!values.contains(Elementary.UNIT)) {
                kept[side] = box[side].intersect(sides.warp(side)
                        .fromVariable(
                                domain[side], parts.length == 0 ? values : Domain.fromVariable(parts[side], values)));
            }
            if (kept[side].isEmpty()) {
                return null;
            }
        }
        return kept;
    }
}
