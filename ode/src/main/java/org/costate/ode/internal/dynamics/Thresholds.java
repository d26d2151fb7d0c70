package org.costate.ode.internal.dynamics;

/**
 * How the value of a switch's function decides its position. A position holds over a closed range of values, so touching
 * a threshold from one side does not throw the switch.
 */
public interface Thresholds {
    /** The position of a sign while the state slides along its zero. No value contradicts it. */
    double SLIDING = 0.5;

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
}
