package org.costate.ode.internal.control;

import java.util.Arrays;
import java.util.function.DoubleSupplier;
import org.costate.core.Stepping;
import org.costate.ode.internal.scheme.ErrorScale;

/**
 * Sets the floor of each state, below which error control is absolute and not relative. Without one it would chase a
 * state that has died away, or is just rising from zero. The floor is a fraction of the state's peak so far, and for a
 * state that starts at zero at least a guess. A run shows that a floor was too high if the state never reaches it, or
 * if {@link Amplification} magnifies the errors made below it. The floor is then lowered, and the run repeated.
 *
 * <p>AbsoluteToleranceTest holds the constants.
 */
final class AbsoluteTolerance {
    /** The guess is this fraction of the smallest state that does not start at zero. */
    private static final double GUESS = 1e-7;
    /** The guess if all start at zero. It resolves nanomoles at once, and is above the rounding of terms of size 1. */
    static final double BLIND_GUESS = 1e-10;
    /** A state whose peak is under this fraction of its guess has not reached it. */
    private static final double UNREACHED = 0.1;
    /** Far cells of a larger model stay tiny for long, and share their unit with the others. */
    static final int MOST_STATES_JUDGED_APART = 100;

    private static final int MOST_REPETITIONS = 6;
    /** A state that is nothing but rounding cannot be resolved. It shows as far more steps than the first run took. */
    private static final int STEP_FACTOR = 20;

    private static final int SPARE_STEPS = 20_000;

    private final double[] floors;
    private final double usualShare;
    private final boolean judgesApart;
    private final double[] peaks;
    /** What earlier passes of this run have taught: each floor's fraction of the peak, and the most that each guess may be. */
    private final double[] shares;

    private final double[] ceilings;
    private final double[] guesses;
    private final double[] unlowered;
    /** The floor that the user has given all states, or 0. */
    private double given;

    private int repetitions;
    private long steps;
    private long mostSteps;

    /**
     * Takes charge of a scale's floors.
     *
     * @param share down to which fraction of its peak a state is resolved
     * @param judgesApart whether each state must reach its guess, or only one of them
     */
    AbsoluteTolerance(ErrorScale scale, double share, boolean judgesApart) {
        floors = scale.floors();
        usualShare = share;
        this.judgesApart = judgesApart;
        peaks = new double[floors.length];
        shares = new double[floors.length];
        ceilings = new double[floors.length];
        guesses = new double[floors.length];
        unlowered = new double[floors.length];
        forget();
    }

    /** Returns a floor for the states that start at zero, from the others. It is wrong if their units differ. */
    static double guess(double[] state) {
        double smallest = Double.POSITIVE_INFINITY;
        for (double value : state) {
            smallest = value != 0 && Math.abs(value) < smallest ? Math.abs(value) : smallest;
        }
        return Double.isFinite(smallest) ? GUESS * smallest : BLIND_GUESS;
    }

    /** Gives all states one floor for good, if the user has chosen an absolute tolerance. */
    void fix(Stepping stepping) {
        given = stepping.absoluteTolerance().orElse(0) / stepping.tolerance();
    }

    boolean isFixed() {
        return given > 0;
    }

    void forget() {
        Arrays.fill(shares, usualShare);
        Arrays.fill(ceilings, Double.POSITIVE_INFINITY);
        repetitions = 0;
        mostSteps = Long.MAX_VALUE;
    }

    /** Begins a pass, with a guess for each state, which counts if it starts at zero. */
    void start(double[] state, double[] firstGuesses) {
        steps = 0;
        for (int i = 0; i < floors.length; i++) {
            peaks[i] = Math.abs(state[i]);
            unlowered[i] = state[i] == 0 ? firstGuesses[i] : 0;
            guesses[i] = state[i] == 0 ? Math.min(firstGuesses[i], ceilings[i]) : 0;
            floors[i] = state[i] == 0 ? guesses[i] : shares[i] * peaks[i];
        }
        if (isFixed()) {
            Arrays.fill(floors, given);
        }
    }

    /** Sees the state after a step or a jump. */
    void accept(double[] state) {
        steps++;
        for (int i = 0; !isFixed() && i < floors.length; i++) {
            double size = Math.abs(state[i]);
            if (size > peaks[i]) {
                peaks[i] = size;
                double floor = shares[i] * size;
                floors[i] = floor > floors[i] || shares[i] == 0 ? floor : floors[i];
            }
        }
    }

    double floor(int state) {
        return floors[state];
    }

    /** From the next pass on, resolves a state however small it gets, and its first step from zero down to this size. */
    void dropFloor(int state, double firstSize) {
        shares[state] = 0;
        ceilings[state] = Math.min(ceilings[state], usualShare * firstSize);
    }

    /** Returns a norm as it would be if no guess had been lowered or dropped. */
    double unlowered(DoubleSupplier norm) {
        double[] saved = floors.clone();
        Arrays.setAll(floors, i -> Math.max(floors[i], unlowered[i]));
        double value = norm.getAsDouble();
        System.arraycopy(saved, 0, floors, 0, saved.length);
        return value;
    }

    /** Tells whether a lower guess has led to chasing rounding. If so, the first guesses are put back for good. */
    boolean rejectsStep() {
        if (steps <= mostSteps) {
            return false;
        }
        Arrays.fill(ceilings, Double.POSITIVE_INFINITY);
        repetitions = MOST_REPETITIONS;
        mostSteps = Long.MAX_VALUE;
        return true;
    }

    /** Sees the end of a pass, and tells whether it lowered a guess that was not reached. */
    boolean rejectsRun() {
        double farthest = 0;
        for (int i = 0; !judgesApart && i < floors.length; i++) {
            farthest = guesses[i] > 0 ? Math.max(farthest, peaks[i] / guesses[i]) : farthest;
        }
        boolean lowered = false;
        for (int i = 0; !isFixed() && repetitions < MOST_REPETITIONS && i < floors.length; i++) {
            double peak = judgesApart ? peaks[i] : farthest * guesses[i];
            if (peak > 0 && peak < UNREACHED * guesses[i] && shares[i] > 0) {
                ceilings[i] = (judgesApart ? usualShare : Math.min(usualShare, GUESS)) * peak;
                lowered = true;
            }
        }
        if (lowered) {
            repetitions++;
            mostSteps = Math.min(mostSteps, STEP_FACTOR * steps + SPARE_STEPS);
        }
        return lowered;
    }

    Runnable checkpoint() {
        return Checkpoints.of(floors, peaks);
    }
}
