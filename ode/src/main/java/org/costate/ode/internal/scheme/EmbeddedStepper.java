package org.costate.ode.internal.scheme;

import org.costate.ode.internal.dynamics.Directions;

/** A stepper that estimates the error of its steps. */
public interface EmbeddedStepper extends Stepper {
    /** Returns the power of the step's length with which the estimate shrinks. */
    int errorOrder();

    /** Returns the largest product of the step's length and a rate of decay that is stable; infinite for a stiff scheme. */
    double stabilityLimit();

    /** Writes the error estimate of the step just taken. */
    void error(double[] result);

    /** Carries one tangent through the step just taken, in place, and writes the estimate of its error. */
    void tangentWithError(double[] tangent, Directions direction, double[] error);
}
