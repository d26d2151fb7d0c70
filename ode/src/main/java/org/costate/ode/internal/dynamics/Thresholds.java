package org.costate.ode.internal.dynamics;

import java.util.function.DoubleUnaryOperator;

/**
 * How the value of a switch's function decides its position. A position holds over a closed range of values, so touching
 * a threshold from one side does not throw the switch.
 */
public interface Thresholds {
    /** The position of a sign while the state slides along its zero. No value contradicts it. */
    double SLIDING = 0.5;

    /** The positions -1, 0 and 1, and {@link #SLIDING}. */
    Thresholds SIGN = new Fixed(
            Math::signum,
            position -> position < 0 || position == SLIDING ? Double.NEGATIVE_INFINITY : 0,
            position -> position > 0 ? Double.POSITIVE_INFINITY : 0);

    /** A position for each whole number. */
    Thresholds FLOOR = new Fixed(Math::floor, position -> position, position -> position + 1);

    /** The position 1 above zero, and 0 at rest on it. */
    Thresholds EDGE = new Fixed(
            value -> value > 0 ? 1 : 0, position -> 0, position -> position > 0 ? Double.POSITIVE_INFINITY : 0);

    /** One position, which holds from 0 to 1. */
    Thresholds SHARE = new Fixed(value -> 0, position -> 0, position -> 1);

    /** Returns the position that the formula as typed has at this value. */
    double position(double value);

    /** Returns the position that follows another which a value contradicts. */
    default double next(double position, double value) {
        return position(value);
    }

    /** Returns the least value at which a position holds. */
    Tracked lower(double position);

    /** Returns the greatest value at which a position holds. */
    Tracked upper(double position);

    /** Thresholds that are the same in every run. */
    record Fixed(DoubleUnaryOperator positions, DoubleUnaryOperator lowers, DoubleUnaryOperator uppers)
            implements Thresholds {
        @Override
        public double position(double value) {
            return positions.applyAsDouble(value);
        }

        @Override
        public Tracked lower(double position) {
            return Tracked.constant(lowers.applyAsDouble(position));
        }

        @Override
        public Tracked upper(double position) {
            return Tracked.constant(uppers.applyAsDouble(position));
        }
    }
}
