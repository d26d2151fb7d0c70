package org.costate.ode.internal.dynamics;

/** Supplies the signals of a {@link Context} that are a model's delays, and their derivatives. */
public interface DelayedSignals {
    /**
     * Writes the signals for the context's time.
     *
     * @param atStop whether this is for an observation, which sees a jump at its very instant. Otherwise each delay
     *     keeps to the smooth stretch of the past that its switch is on
     */
    void write(boolean atStop);

    /** Returns the slope in time of a signal that was just written. */
    double slope(int delay);

    /** Adds a multiple of its tangents to those that start at an offset. */
    void addMotion(Directions directions, double[] block, int offset, int delay, double factor);

    /** Passes its adjoint on to the parameters of its lag, and to whatever it is an earlier value of. */
    void passOn(int delay, double adjoint, double[] gradient);

    /** Returns the instants of the past at which what a delay reads is not smooth. Its switch has them as thresholds. */
    Thresholds breakpoints(int delay);

    /** Widens the two ends of each signal's range so that they hold it between two instants. It moves the context. */
    void bound(double from, double to, double[] ranges);
}
