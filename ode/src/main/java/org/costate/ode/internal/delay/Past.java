package org.costate.ode.internal.delay;

/** The earlier values of one state, input or unknown function. Each stretch between its breakpoints is smooth. */
interface Past {
    Breakpoints breakpoints();

    /** Returns the value at an instant. Beyond its ends, a stretch is continued smoothly. */
    double value(int stretch, double instant);

    double slope(int stretch, double instant);

    /** Names all that the value at a fixed instant depends on, each with the derivative for it. */
    default void differentiate(int stretch, double instant, Dependence dependence) {}

    /** Widens a range, whose two ends stand at an offset, so that it holds the values between two instants. */
    default void bound(int stretch, double from, double to, double[] ranges, int offset) {
        // A stretch of an input is monotone, so its ends bound it.
    }

    /** Takes the derivatives of a value, one at a time. */
    interface Dependence {
        Dependence IGNORED = new Dependence() {};

        default void onRegister(int register, double slope) {}

        default void onCoordinate(int coordinate, double slope) {}
    }
}
