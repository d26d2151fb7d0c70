package org.costate.ode.internal.scheme;

import java.util.Arrays;

/**
 * The size against which each state's error is measured. Control is relative, so that units do not matter. A floor
 * keeps it from chasing a state that has died away, or one that is just rising from zero.
 */
public final class ErrorScale {
    /** A state that starts at zero is resolved down to this fraction of the smallest one that does not. */
    private static final double BIRTH = 1e-7;

    private final double usualTolerance;
    private double tolerance;
    private final double decay;
    private final double[] floors;
    private final boolean[] floorless;

    /** By how much each state's floor at birth has been lowered. */
    private final double[] lowerings;

    private double birthFloor;
    private boolean anyFloorless;
    private boolean founded;

    /**
     * Creates a scale.
     *
     * @param decay down to which fraction of its peak a state is still resolved
     */
    public ErrorScale(int size, double tolerance, double decay) {
        this.usualTolerance = tolerance;
        this.tolerance = tolerance;
        this.decay = decay;
        floors = new double[size];
        floorless = new boolean[size];
        lowerings = new double[size];
        restoreBirthFloors();
    }

    /** Allows this error from now on, if it is more than the usual one. */
    public void relax(double loose) {
        tolerance = Math.max(usualTolerance, loose);
    }

    public double tolerance() {
        return tolerance;
    }

    public double decay() {
        return decay;
    }

    public boolean hasFloor(int state) {
        return !floorless[state];
    }

    /** Resolves a state however small it gets, from the next start on. */
    public void dropFloor(int state) {
        floorless[state] = true;
        anyFloorless = true;
    }

    public void restoreFloors() {
        Arrays.fill(floorless, false);
        anyFloorless = false;
        restoreBirthFloors();
    }

    /** Returns the floor that a state has for having started at zero. */
    public double birthFloor(int state) {
        return birthFloor * lowerings[state];
    }

    /** Lowers that floor from the next start on. */
    public void lowerBirthFloor(int state, double factor) {
        lowerings[state] *= factor;
    }

    public void restoreBirthFloors() {
        Arrays.fill(lowerings, 1);
    }

    public void start(double[] state) {
        Arrays.fill(floors, 0);
        double smallest = Double.POSITIVE_INFINITY;
        for (double value : state) {
            smallest = value == 0 ? smallest : Math.min(smallest, Math.abs(value));
        }
        founded = Double.isFinite(smallest);
        birthFloor = founded ? BIRTH * smallest : 0;
        for (int i = 0; founded && i < floors.length; i++) {
            floors[i] = state[i] == 0 ? birthFloor(i) : decay * Math.abs(state[i]);
        }
    }

    public void accept(double[] state) {
        birthFloor = founded ? birthFloor : Math.max(birthFloor, BIRTH * largest(state));
        for (int i = 0; i < floors.length; i++) {
            double floor = founded ? decay * Math.abs(state[i]) : Math.max(birthFloor(i), decay * Math.abs(state[i]));
            if (floor > floors[i]) {
                floors[i] = floor;
            }
        }
        for (int i = 0; anyFloorless && i < floors.length; i++) {
            floors[i] = floorless[i] && state[i] != 0 ? decay * Math.abs(state[i]) : floors[i];
        }
    }

    /** Tells whether some state did not start at zero, so that the floors at birth stay as they are through the run. */
    public boolean isFounded() {
        return founded;
    }

    /** Tells whether every state has been zero so far, so that nothing gives a scale. */
    public boolean isBlank() {
        return !founded && birthFloor == 0;
    }

    /** Returns the largest error relative to what is allowed, for a step between two states. */
    public double norm(double[] error, double[] before, double[] after) {
        double least = Double.MIN_NORMAL / tolerance;
        double common = founded ? 0 : BIRTH * largest(after);
        double norm = 0;
        for (int i = 0; i < floors.length; i++) {
            double size = Math.max(Math.abs(before[i]), Math.abs(after[i])) + floors[i] + least;
            if (!founded && !floorless[i]) {
                size += common * lowerings[i];
            }
            if (!(Math.abs(error[i]) <= norm * size)) {
                norm = Math.abs(error[i]) / size;
                if (Double.isNaN(norm)) {
                    return norm;
                }
            }
        }
        return norm / tolerance;
    }

    private static double largest(double[] state) {
        double largest = 0;
        for (double value : state) {
            largest = Math.max(largest, Math.abs(value));
        }
        return largest;
    }

    public void copyFrom(ErrorScale other) {
        System.arraycopy(other.floors, 0, floors, 0, floors.length);
        founded = other.founded;
        birthFloor = other.birthFloor;
    }

    public ErrorScale copy() {
        ErrorScale copy = new ErrorScale(floors.length, tolerance, decay);
        copy.copyFrom(this);
        return copy;
    }
}
