package org.costate.estimation.internal.objective;

/** The function of an inner parameter in which one Gauss-Newton step lands on its optimum under normal noise. */
public enum InnerScale {
    /** For a scale or an offset. */
    VALUE,
    /** For a scale of a series whose logarithms are compared. */
    LOGARITHM,
    /** For a noise level: the step in the variance leads to the mean square of the residuals. */
    SQUARE;

    /** Returns the step, in the parameter's own unit, that takes one value to another. Only {@link #VALUE} goes below 0. */
    double step(double from, double to) {
        return switch (this) {
            case VALUE -> to - from;
            case LOGARITHM -> from * Math.log(to / from);
            case SQUARE -> from * (Math.pow(to / from, 2) - 1) / 2;
        };
    }

    /** Returns the value that a step leads to. */
    double after(double from, double step) {
        return switch (this) {
            case VALUE -> from + step;
            case LOGARITHM -> from * Math.exp(step / from);
            case SQUARE -> from * Math.sqrt(Math.max(0, 1 + 2 * step / from));
        };
    }
}
