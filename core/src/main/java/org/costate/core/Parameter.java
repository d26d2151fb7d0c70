package org.costate.core;

/** An unknown number: its name, where the search for it starts, and its bounds. */
public final class Parameter {
    /** A range whose ends differ by this factor or more is said to span decades. */
    private static final double DECADES = 100;

    private final String name;
    private final double start;
    private final double lower;
    private final double upper;
    private final boolean logarithmic;

    private Parameter(String name, double start, double lower, double upper, boolean logarithmic) {
        if (logarithmic && (start <= 0 || lower < 0)) {
            throw new InputException(name + " is searched on a log scale, so it needs a positive start and no"
                    + " negative bound; change them, or leave out the log scale");
        }
        if (!(lower <= upper)) {
            throw new InputException("the bounds of " + name + ", [" + lower + ", " + upper
                    + "], hold no value; write the lower one first");
        }
        if (!Double.isFinite(start) || start < lower || start > upper) {
            throw new InputException("the start of " + name + ", " + start + ", lies outside its bounds [" + lower
                    + ", " + upper + "]; move the start or widen the bounds");
        }

        this.name = name;
        this.start = start;
        this.lower = lower;
        this.upper = upper;
        this.logarithmic = logarithmic;
    }

    /** Returns a parameter without bounds. */
    public static Parameter of(String name, double start) {
        return of(name, start, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }

    /** Returns a parameter with bounds, which may be infinite. */
    public static Parameter of(String name, double start, double lower, double upper) {
        return new Parameter(name, start, lower, upper, false);
    }

    /**
     * Returns a parameter that starts in the middle of its bounds, on a log scale if they span decades. With an
     * infinite bound it starts at 1, clipped to the bounds.
     */
    public static Parameter between(String name, double lower, double upper) {
        double middle = spansDecades(lower, upper) ? Math.sqrt(lower) * Math.sqrt(upper) : lower / 2 + upper / 2;
        double start = Double.isFinite(middle) ? middle : 1;
        return of(name, Math.max(lower, Math.min(upper, start)), lower, upper);
    }

    /** Returns this parameter with another start. */
    public Parameter withStart(double value) {
        return new Parameter(name, value, lower, upper, logarithmic);
    }

    /** Returns this parameter under another name. */
    public Parameter withName(String newName) {
        return new Parameter(newName, start, lower, upper, logarithmic);
    }

    /** Returns this parameter, searched on a log scale. With no lower bound it gets the bound 0. */
    public Parameter withLogScale() {
        return new Parameter(name, start, lower == Double.NEGATIVE_INFINITY ? 0 : lower, upper, true);
    }

    /** Returns the name, such as {@code k}, {@code A[1,2]}, {@code x(0)} or {@code k@A}. */
    public String name() {
        return name;
    }

    /** Returns the value at which a search starts. */
    public double start() {
        return start;
    }

    /** Returns the lower bound, or negative infinity. */
    public double lower() {
        return lower;
    }

    /** Returns the upper bound, or positive infinity. */
    public double upper() {
        return upper;
    }

    /** Tells whether a log scale was asked for. With no prior, a posterior then takes the logarithm as uniform. */
    public boolean hasLogScale() {
        return logarithmic;
    }

    /** Tells whether a log scale suits this parameter: it was asked for, or the bounds are finite and span decades. */
    public boolean isLogarithmic() {
        return logarithmic || (Double.isFinite(upper) && spansDecades(lower, upper));
    }

    private static boolean spansDecades(double lower, double upper) {
        return lower > 0 && upper / lower >= DECADES;
    }

    @Override
    public String toString() {
        return name + " = " + start + " in [" + lower + ", " + upper + "]";
    }
}
