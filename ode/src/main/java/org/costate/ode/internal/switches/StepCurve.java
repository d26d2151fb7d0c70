package org.costate.ode.internal.switches;

import org.costate.ode.internal.scheme.Stepper;
import org.costate.ode.internal.transition.Front;

/** The cubic that has a step's states and velocities at both its ends. */
final class StepCurve {
    private final int[] followed;
    private final double[] first;
    private final double[] linear;
    private final double[] square;
    private final double[] cube;
    private double start;
    private double length;

    /** Takes the states that it is to follow. It writes nothing for the others. */
    StepCurve(int size, int[] followed) {
        this.followed = followed;
        first = new double[size];
        linear = new double[size];
        square = new double[size];
        cube = new double[size];
    }

    void fit(Stepper stepper, Front front, double from, double to, double[] state, double[] next) {
        start = from;
        length = to - from;
        if (!(stepper.slopeAt(from, linear) && stepper.slopeAt(to, cube))) {
            front.velocity(from, state, linear);
            front.velocity(to, next, cube);
        }
        for (int i : followed) {
            double rise = next[i] - state[i];
            double last = length * cube[i];
            first[i] = state[i];
            linear[i] *= length;
            square[i] = 3 * rise - 2 * linear[i] - last;
            cube[i] = linear[i] + last - 2 * rise;
        }
    }

    void at(double time, double[] state) {
        for (int i : followed) {
            state[i] = value(i, (time - start) / length);
        }
    }

    /** Writes the two ends of each state's range over a part of the step, from the cubic's Bézier points. */
    void bound(double from, double to, double[] ranges) {
        double a = (from - start) / length;
        double b = (to - start) / length;
        for (int i : followed) {
            double left = value(i, a);
            double right = value(i, b);
            double afterLeft = left + slope(i, a) * (b - a) / 3;
            double beforeRight = right - slope(i, b) * (b - a) / 3;
            ranges[2 * i] = Math.min(Math.min(left, right), Math.min(afterLeft, beforeRight));
            ranges[2 * i + 1] = Math.max(Math.max(left, right), Math.max(afterLeft, beforeRight));
        }
    }

    private double value(int i, double share) {
        return first[i] + share * (linear[i] + share * (square[i] + share * cube[i]));
    }

    private double slope(int i, double share) {
        return linear[i] + share * (2 * square[i] + 3 * share * cube[i]);
    }
}
