package org.costate.ode.internal.dynamics;

/**
 * How the value of a switch's function decides its position. A position holds over a closed range of values, so touching
 * a threshold from one side does not throw the switch.
 */
public interface Thresholds {
    /** The positions -1, 0 and 1, for comparisons and kinks. */
    Thresholds SIGN = new Thresholds() {
        @Override
        public double position(double value) {
            return Math.signum(value);
        }

        @Override
        public Tracked lower(double position) {
            return Tracked.constant(position < 0 ? Double.NEGATIVE_INFINITY : 0);
        }

        @Override
        public Tracked upper(double position) {
            return Tracked.constant(position > 0 ? Double.POSITIVE_INFINITY : 0);
        }
    };

    /** A position for each whole number, for {@code floor} and what is built on it. */
    Thresholds FLOOR = new Thresholds() {
        @Override
        public double position(double value) {
            return Math.floor(value);
        }

        @Override
        public Tracked lower(double position) {
            return Tracked.constant(position);
        }

        @Override
        public Tracked upper(double position) {
            return Tracked.constant(position + 1);
        }
    };

    /** Returns the position that the formula as typed has at this value. */
    double position(double value);

    /** Returns the least value at which a position holds. */
    Tracked lower(double position);

    /** Returns the greatest value at which a position holds. */
    Tracked upper(double position);
}
