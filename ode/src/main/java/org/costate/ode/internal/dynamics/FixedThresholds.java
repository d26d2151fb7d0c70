package org.costate.ode.internal.dynamics;

/** The thresholds that are the same in every run. */
enum FixedThresholds implements Thresholds {
    /** The positions -1, 0 and 1, and {@link #SLIDING}. */
    SIGN,
    /** A position for each whole number. */
    FLOOR,
    /** The position 1 above zero, and 0 at rest on it. */
    EDGE,
    /** One position, which holds from 0 to 1. */
    SHARE;

    @Override
    public double position(double value) {
        return switch (this) {
            case SIGN -> Math.signum(value);
            case FLOOR -> Math.floor(value);
            case EDGE -> value > 0 ? 1 : 0;
            case SHARE -> 0;
        };
    }

    @Override
    public Tracked lower(double position) {
        return Tracked.constant(
                switch (this) {
                    case SIGN -> position < 0 || position == SLIDING ? Double.NEGATIVE_INFINITY : 0;
                    case FLOOR -> position;
                    case EDGE, SHARE -> 0;
                });
    }

    @Override
    public Tracked upper(double position) {
        return Tracked.constant(
                switch (this) {
                    case SIGN, EDGE -> position > 0 ? Double.POSITIVE_INFINITY : 0;
                    case FLOOR, SHARE -> position + 1;
                });
    }
}
