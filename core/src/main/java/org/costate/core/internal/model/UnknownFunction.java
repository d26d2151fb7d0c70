package org.costate.core.internal.model;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * {@code parameter a(t)}: linear between knots, whose values are unknowns.
 *
 * @param slot the name, start and bounds that every knot shares
 * @param knots how many equally spaced knots there are, or 0 for one at each data instant
 * @param start a curve, from a saved fit, at which the knots start instead
 */
public record UnknownFunction(
        ParameterSlot slot,
        int knots,
        List<Penalty> penalties,
        @Nullable Curve start) {
    public UnknownFunction(ParameterSlot slot, int knots, List<Penalty> penalties) {
        this(slot, knots, penalties, null);
    }

    public UnknownFunction withSlot(ParameterSlot changed) {
        return new UnknownFunction(changed, knots, penalties, start);
    }

    /**
     * Adds half its weight times the integral of a square to the cost.
     *
     * @param order which derivative is squared: 0 for l2 (of the distance from the start), 1 for h1, 2 for h2
     * @param weight empty for {@code auto}
     */
    public record Penalty(int order, OptionalDouble weight) {}

    /** Linear between points in ascending time, and level beyond them. */
    public record Curve(double[] times, double[] values) {
        public double at(double time) {
            int found = Arrays.binarySearch(times, time);
            int next = -found - 1;
            if (found >= 0 || next == 0 || next == times.length) {
                return values[found >= 0 ? found : Math.max(0, next - 1)];
            }
            double share = (time - times[next - 1]) / (times[next] - times[next - 1]);
            return values[next - 1] + share * (values[next] - values[next - 1]);
        }
    }
}
