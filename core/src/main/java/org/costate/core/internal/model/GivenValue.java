package org.costate.core.internal.model;

import java.math.BigDecimal;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Tape;

/**
 * A number that replaces one in the model's text. Guaranteed methods must enclose the decimal that the user meant.
 *
 * @param rounding the side of {@code nearest} on which that decimal lies, as for {@link Graph#constant(double, int)}
 */
public record GivenValue(double nearest, int rounding) {
    /** Two decimals of this many digits never round to the same double. */
    private static final int SAFE_DIGITS = 15;

    /** A double of few digits, such as 0.5, is taken as exact. Any other may stand for a decimal on either side of it. */
    public static GivenValue of(double value) {
        boolean exact = !Double.isFinite(value) || new BigDecimal(value).precision() <= SAFE_DIGITS;
        return new GivenValue(value, exact ? 0 : Graph.EITHER_SIDE);
    }

    public static GivenValue of(BigDecimal decimal) {
        double nearest = decimal.doubleValue();
        return new GivenValue(nearest, Double.isFinite(nearest) ? decimal.compareTo(new BigDecimal(nearest)) : 0);
    }

    public int node(Graph graph) {
        return graph.constant(nearest, rounding);
    }

    Tape tape() {
        Graph graph = new Graph();
        return graph.tape(node(graph));
    }
}
