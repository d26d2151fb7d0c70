package org.costate.ode.internal.control;

import org.costate.ode.internal.scheme.ErrorScale;

/**
 * Watches the states that start at zero. Their floor in error control is a guess from the other states, which may be in
 * other units. It was too high if a state never reaches it, or reaches it by exponential growth, which magnifies the
 * errors made below. The floor is then lowered, and the run repeated.
 */
final class Births {
    /** Far cells of a large model stay tiny for long, and share their unit with the others. */
    private static final int MOST_STATES = 100;

    /** A state that is only fed grows as a low power of its age. */
    private static final double HIGHEST_POWER = 8;

    private static final double LOWERING = 1e-8;
    private static final double UNREACHED = 0.1;
    private static final int MOST_RESTARTS = 6;

    /** A state that is nothing but rounding cannot be resolved. It shows as far more steps than the first run took. */
    private static final int STEP_FACTOR = 20;

    private static final int SPARE_STEPS = 20_000;

    private final ErrorScale scale;

    /** The states that started at zero and may yet be under their floor; and for each state when it was last zero, its last size and its peak. */
    private final int[] young;

    private final double[] births;
    private final double[] sizes;
    private final double[] peaks;
    private int count;
    private double lastTime;
    private int restarts;
    private long steps;
    private long mostSteps;

    Births(int states, ErrorScale scale) {
        this.scale = scale;
        young = new int[states <= MOST_STATES ? states : 0];
        births = new double[young.length];
        sizes = new double[young.length];
        peaks = new double[young.length];
    }

    void begin() {
        restarts = 0;
        mostSteps = Long.MAX_VALUE;
    }

    void start(double time, double[] state) {
        count = 0;
        steps = 0;
        lastTime = time;
        for (int i = 0; i < young.length && restarts < MOST_RESTARTS; i++) {
            if (state[i] == 0) {
                young[count++] = i;
                births[i] = time;
                sizes[i] = 0;
                peaks[i] = 0;
            }
        }
    }

    /** Sees the state after a step, and tells whether it changed a floor. */
    boolean callsForRestart(double time, double[] state) {
        if (++steps > mostSteps) {
            scale.restoreBirthFloors();
            restarts = MOST_RESTARTS;
            mostSteps = Long.MAX_VALUE;
            return true;
        }
        boolean lowered = false;
        for (int k = count - 1; k >= 0; k--) {
            int i = young[k];
            double size = Math.abs(state[i]);
            double floor = scale.birthFloor(i);
            if (peaks[i] <= floor && size > floor) {
                lowered |= isExponential(i, time, size) && lower(i, LOWERING);
            }
            births[i] = size == 0 ? time : births[i];
            sizes[i] = size;
            peaks[i] = size > peaks[i] ? size : peaks[i];
            if (peaks[i] > floor && scale.isFounded()) {
                young[k] = young[--count];
            }
        }
        lastTime = time;
        restarts += lowered ? 1 : 0;
        return lowered;
    }

    private boolean isExponential(int i, double time, double size) {
        return sizes[i] > 0 && size > sizes[i] * Math.pow((time - births[i]) / (lastTime - births[i]), HIGHEST_POWER);
    }

    /** Sees the end of a run, and tells whether it changed a floor. */
    boolean rejectsRun() {
        boolean lowered = false;
        for (int k = 0; k < count; k++) {
            int i = young[k];
            lowered |= peaks[i] > 0
                    && peaks[i] < UNREACHED * scale.birthFloor(i)
                    && lower(i, scale.decay() * peaks[i] / scale.birthFloor(i));
        }
        restarts += lowered ? 1 : 0;
        mostSteps = lowered ? Math.min(mostSteps, STEP_FACTOR * steps + SPARE_STEPS) : mostSteps;
        return lowered;
    }

    private boolean lower(int state, double factor) {
        scale.lowerBirthFloor(state, factor);
        return true;
    }
}
