package org.costate.interval.internal.search;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.interval.Interval;
import org.costate.interval.Precision;
import org.costate.interval.internal.inclusion.Valuation;

/**
 * How fine the boxes of a paving must become, and where they are cut. Boxes of unknowns are cut on the grid that halving
 * their ranges gives, so that contraction makes them neither more nor coarser than they would be without it.
 */
final class Resolution {
    private final double[] widths;
    private final Scales scales;

    /** The ranges that the grid halves, or none. */
    private final Interval[] ranges;

    /** For a side that is cut in the logarithm, the size that it must get below as well; for the others 0. */
    private final double[] logarithms;

    /** Cuts each side at its midpoint until it is narrower than its width. */
    Resolution(double[] widths) {
        this(widths, Valuation.NONE, new double[widths.length]);
    }

    private Resolution(double[] widths, Interval[] ranges, double[] logarithms) {
        this.widths = widths;
        this.ranges = ranges;
        this.scales = new Scales(ranges);
        this.logarithms = logarithms;
    }

    /** A share of a range that spans decades is more than most of its values, so it is taken of its logarithm too. */
    static Resolution ofUnknowns(Precision precision, Interval[] ranges) {
        Scales scales = new Scales(ranges);
        double[] logarithms = IntStream.range(0, ranges.length)
                .mapToDouble(side -> !scales.isLogarithmic(side)
                        ? 0
                        : isShare(precision)
                                ? precision.widthFor(Interval.of(0, scales.size(side, ranges[side])))
                                : Double.POSITIVE_INFINITY)
                .toArray();
        return new Resolution(widths(precision, ranges), ranges, logarithms);
    }

    static boolean isShare(Precision precision) {
        return precision.widthFor(Interval.of(0)) == 0;
    }

    static double[] widths(Precision precision, Interval[] ranges) {
        return Arrays.stream(ranges).mapToDouble(precision::widthFor).toArray();
    }

    /** Returns how many times too wide a side is. Below 1 it is fine. */
    double excess(int side, Interval part) {
        return excess(side, part.lower(), part.upper());
    }

    private double excess(int side, double lower, double upper) {
        double excess = (upper - lower) / widths[side];
        return logarithms[side] > 0
                ? Math.max(excess, scales.size(side, Interval.of(lower, upper)) / logarithms[side])
                : excess;
    }

    private double middle(int side, Interval part) {
        return middle(side, part.lower(), part.upper());
    }

    private double middle(int side, double lower, double upper) {
        return logarithms[side] > 0 ? scales.middle(side, Interval.of(lower, upper)) : lower / 2 + upper / 2;
    }

    /** Returns the smallest cell of the grid that holds a part of a side, or one that is fine. */
    private Interval cell(int side, Interval part) {
        Interval whole = ranges.length == 0 ? part : ranges[side];
        double lower = whole.lower();
        double upper = whole.upper();
        while (excess(side, lower, upper) >= 1) {
            double middle = middle(side, lower, upper);
            if (!(lower < middle && middle < upper) || (part.lower() < middle && middle < part.upper())) {
                break;
            }
            if (part.upper() <= middle) {
                upper = middle;
            } else {
                lower = middle;
            }
        }
        return Interval.of(lower, upper);
    }

    /** Returns the heaviest side that is too wide and can be cut, or -1. Without weights the widest counts most. */
    int axis(Interval[] box, double[] weights) {
        int axis = -1;
        double heaviest = -1;
        for (int side = 0; side < box.length; side++) {
            // A side that is too wide by itself needs no search of the grid.
            Interval cell = excess(side, box[side]) >= 1 ? box[side] : cell(side, box[side]);
            double excess = excess(side, cell);
            double weight = weights.length == 0 ? excess : weights[side];
            double middle = middle(side, cell);
            // Sides that differ by roundings only are cut in their order, which keeps the grid regular.
            if (excess >= 1
                    && weight > heaviest * (1 + 1e-9)
                    && box[side].lower() < middle
                    && middle < box[side].upper()) {
                axis = side;
                heaviest = weight;
            }
        }
        return axis;
    }

    /** Returns the halves of a box, or the box alone if it is fine. */
    List<Interval[]> cut(Interval[] box, double[] weights) {
        int axis = axis(box, weights);
        return axis < 0 ? List.<Interval[]>of(box) : Scales.halves(box, axis, middle(axis, cell(axis, box[axis])));
    }
}
