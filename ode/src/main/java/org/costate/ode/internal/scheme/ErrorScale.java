package org.costate.ode.internal.scheme;

/**
 * What the error of a step may be: the tolerance times the sum of each state's size and its floor. Control is relative,
 * so that units do not matter. The floor, times the tolerance, is what other integrators call the absolute tolerance.
 */
public final class ErrorScale {
    private final double usualTolerance;
    private final double[] floors;
    private double tolerance;
    private double reciprocal;

    public ErrorScale(int size, double tolerance) {
        usualTolerance = tolerance;
        this.tolerance = tolerance;
        reciprocal = 1 / tolerance;
        floors = new double[size];
    }

    /** Allows this error from now on, if it is more than the usual one. */
    public void relax(double loose) {
        tolerance = Math.max(usualTolerance, loose);
        reciprocal = 1 / tolerance;
    }

    public double tolerance() {
        return tolerance;
    }

    /** Returns the floors, for step control to set. */
    public double[] floors() {
        return floors;
    }

    /** Returns the largest error relative to what is allowed, for a step between two states. */
    public double norm(double[] error, double[] before, double[] after) {
        double least = Double.MIN_NORMAL * reciprocal;
        double norm = 0;
        for (int i = 0; i < floors.length; i++) {
            double first = Math.abs(before[i]);
            double second = Math.abs(after[i]);
            // Math.max is slower, for it minds NaN and the sign of zero.
            double size = (first > second ? first : second) + (floors[i] + least);
            if (!(Math.abs(error[i]) <= norm * size)) {
                norm = Math.abs(error[i]) / size;
                if (Double.isNaN(norm)) {
                    return norm;
                }
            }
        }
        return norm * reciprocal;
    }
}
