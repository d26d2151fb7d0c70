package org.costate.solvers.internal.search;

import java.util.Arrays;
import java.util.List;
import org.costate.core.Parameter;
import org.costate.estimation.internal.objective.Vectors;

/**
 * The space that methods search. A position holds each unknown as it is, or as ln(value/start) where a log scale suits
 * it. Immutable.
 */
public final class Coordinates {
    /** A log scale has no 0, so a bound of 0 is put this far below the start. */
    private static final double LOG_FLOOR = -70;

    private final List<Parameter> unknowns;
    private final boolean[] logarithmic;
    private final double[] lower;
    private final double[] upper;

    public Coordinates(List<Parameter> unknowns) {
        this.unknowns = unknowns;
        logarithmic = new boolean[unknowns.size()];
        lower = new double[unknowns.size()];
        upper = new double[unknowns.size()];
        for (int j = 0; j < lower.length; j++) {
            Parameter unknown = unknowns.get(j);
            logarithmic[j] = unknown.isLogarithmic();
            lower[j] = logarithmic[j] && unknown.lower() == 0 ? LOG_FLOOR : position(j, unknown.lower());
            upper[j] = position(j, unknown.upper());
        }
    }

    public int size() {
        return lower.length;
    }

    public Parameter unknown(int j) {
        return unknowns.get(j);
    }

    public boolean isLogarithmic(int j) {
        return logarithmic[j];
    }

    public double lower(int j) {
        return lower[j];
    }

    public double upper(int j) {
        return upper[j];
    }

    public double clamp(int j, double position) {
        return Vectors.clamp(position, lower[j], upper[j]);
    }

    /** Tells whether an unknown sits on a bound that a move of this sign would cross. */
    public boolean isBlocked(int j, double position, double move) {
        return (position <= lower[j] && move <= 0) || (position >= upper[j] && move >= 0);
    }

    /** Tells for each value of a point in natural units whether it lies on a bound. */
    public boolean[] onBounds(double[] point) {
        boolean[] onBound = new boolean[size()];
        for (int j = 0; j < onBound.length; j++) {
            onBound[j] =
                    point[j] <= value(j, lower[j]) || point[j] >= unknown(j).upper();
        }
        return onBound;
    }

    public double[] start() {
        double[] start = new double[size()];
        for (int j = 0; j < start.length; j++) {
            start[j] = logarithmic[j] ? 0 : unknowns.get(j).start();
        }
        return start;
    }

    public double position(int j, double value) {
        return logarithmic[j] ? Math.log(value / unknowns.get(j).start()) : value;
    }

    public double[] position(double[] point) {
        double[] position = new double[size()];
        Arrays.setAll(position, j -> clamp(j, position(j, point[j])));
        return position;
    }

    /** Returns the natural value, which is exactly the bound for a position on it. */
    public double value(int j, double position) {
        if (!logarithmic[j]) {
            return clamp(j, position);
        }
        Parameter unknown = unknowns.get(j);
        if (position >= upper[j]) {
            return unknown.upper();
        }
        if (position <= lower[j] && unknown.lower() > 0) {
            return unknown.lower();
        }
        return Vectors.clamp(unknown.start() * Math.exp(clamp(j, position)), unknown.lower(), unknown.upper());
    }

    public double[] point(double[] position) {
        double[] point = new double[size()];
        for (int j = 0; j < point.length; j++) {
            point[j] = value(j, position[j]);
        }
        return point;
    }

    /** Returns the move that changes an unknown by its own size. */
    public double magnitude(int j, double position) {
        return logarithmic[j] ? 1 : Math.abs(position);
    }

    /** Returns a move that is surely a large one for an unknown, even where it is near 0. */
    public double reach(int j, double position) {
        if (logarithmic[j]) {
            return 1;
        }
        double size = Math.max(Math.abs(position), Math.abs(unknowns.get(j).start()));
        double width = upper[j] - lower[j];
        return width > 0 && Double.isFinite(width) ? width : Math.max(size, 1);
    }

    /** Writes from + length × step, kept within the bounds, and tells whether that is another position. */
    public boolean move(double[] from, double length, double[] step, double[] to) {
        boolean moved = false;
        for (int j = 0; j < to.length; j++) {
            double change = length * step[j];
            // A step that was computed as the distance to a bound must land on it, whatever the rounding.
            if (change <= lower[j] - from[j]) {
                to[j] = lower[j];
            } else {
                to[j] = change >= upper[j] - from[j] ? upper[j] : clamp(j, from[j] + change);
            }
            moved |= to[j] != from[j];
        }
        return moved;
    }

    /** Returns the multiple of a step at which the first unknown meets a bound; infinite if none does. */
    public double firstBound(double[] from, double[] step) {
        double first = Double.POSITIVE_INFINITY;
        for (int j = 0; j < from.length; j++) {
            if (step[j] != 0 && !isBlocked(j, from[j], step[j])) {
                first = Math.min(first, ((step[j] > 0 ? upper[j] : lower[j]) - from[j]) / step[j]);
            }
        }
        return first * (1 + 1e-15);
    }
}
