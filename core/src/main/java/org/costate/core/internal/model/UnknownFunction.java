package org.costate.core.internal.model;

import java.util.List;
import java.util.OptionalDouble;

/**
 * {@code parameter a(t)}: linear between knots, whose values are unknowns.
 *
 * @param slot the name, start and bounds that every knot shares
 * @param knots how many equally spaced knots there are, or 0 for one at each data instant
 */
public record UnknownFunction(ParameterSlot slot, int knots, List<Penalty> penalties) {
    /**
     * Adds half its weight times the integral of a square to the cost.
     *
     * @param order which derivative is squared: 0 for l2 (of the distance from the start), 1 for h1, 2 for h2
     * @param weight empty for {@code auto}
     */
    public record Penalty(int order, OptionalDouble weight) {}
}
