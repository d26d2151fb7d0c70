package org.costate.ode.internal.delay;

import org.costate.ode.internal.scheme.ContinuousOutput;
import org.costate.ode.internal.transition.Step;

/**
 * The polynomials that follow the delayed states through one step, in its share from 0 to 1.
 *
 * @param coefficients laid out as {@link ContinuousOutput} says
 * @param firstRegister where their derivatives are
 * @param step the step, which knows whether its ends move
 */
record Piece(double from, double to, double[] coefficients, int firstRegister, Step step) {
    private static final int TERMS = ContinuousOutput.COEFFICIENTS;

    private double share(double instant) {
        return (instant - from) / (to - from);
    }

    double value(int state, double instant) {
        return Horner.value(coefficients, state * TERMS, TERMS, share(instant));
    }

    double slope(int state, double instant) {
        return Horner.slope(coefficients, state * TERMS, TERMS, share(instant)) / (to - from);
    }

    /** At a fixed instant, the share changes when an end of the step moves. */
    void differentiate(int state, double instant, Past.Dependence dependence) {
        double share = share(instant);
        double weight = 1;
        for (int power = 0; power < TERMS; power++, weight *= share) {
            dependence.onRegister(firstRegister + state * TERMS + power, weight);
        }
        dependence.onRegister(step.startRegister(), -(1 - share) * slope(state, instant));
        dependence.onRegister(step.endRegister(), -share * slope(state, instant));
    }

    /** Returns how far a state strays from its value at an instant, within a distance of that. */
    double deviation(int state, double instant, double distance) {
        double curvature = 0;
        for (int power = 2; power < TERMS; power++) {
            curvature += power * (power - 1) * Math.abs(coefficients[state * TERMS + power]);
        }
        double reach = distance / (to - from);
        return Math.abs(slope(state, instant)) * distance + curvature * reach * reach / 2;
    }
}
