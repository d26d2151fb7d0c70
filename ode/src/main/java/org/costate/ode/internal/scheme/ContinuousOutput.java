package org.costate.ode.internal.scheme;

import org.costate.ode.internal.tableau.Recurrence;
import org.costate.ode.internal.tableau.StepVector.Role;

/**
 * The polynomials that follow some chosen states through a {@link RungeKutta} step, in the share of the step from 0 to
 * 1. Their coefficients are further outputs of the step, with tangents and adjoints. That of a power for the i-th chosen
 * state has the number {@code i * COEFFICIENTS + power}.
 */
public final class ContinuousOutput {
    /** Powers 0 to 4. A scheme of lower order leaves the last ones zero. */
    public static final int COEFFICIENTS = Recurrence.COEFFICIENTS;

    private final int[] states;
    private final StepArrays values;
    private final StepArrays tangents;
    private final StepArrays adjoints;

    ContinuousOutput(int[] states, StepArrays values, StepArrays tangents, StepArrays adjoints) {
        this.states = states.clone();
        this.values = values;
        this.tangents = tangents;
        this.adjoints = adjoints;
    }

    /** Returns how many coefficients there are in all. */
    public int size() {
        return states.length * COEFFICIENTS;
    }

    /** Writes the coefficients of the step just taken. */
    public void values(double[] coefficients) {
        gather(values, coefficients, 1);
    }

    /** Writes their tangents in so many directions, from the last {@link Stepper#tangent} or {@link Stepper#shift}. */
    public void tangents(double[] block, int count) {
        gather(tangents, block, count);
    }

    /** Adds to their adjoints, which the next {@link Stepper#adjoint} uses up. */
    public void seed(double[] weights) {
        for (int i = 0; i < size(); i++) {
            adjoints.get(Role.COEFFICIENT, i % COEFFICIENTS)[states[i / COEFFICIENTS]] += weights[i];
        }
    }

    boolean follows(int state) {
        for (int chosen : states) {
            if (chosen == state) {
                return true;
            }
        }
        return false;
    }

    void clearSeeds() {
        for (int i = 0; i < size(); i++) {
            adjoints.get(Role.COEFFICIENT, i % COEFFICIENTS)[states[i / COEFFICIENTS]] = 0;
        }
    }

    private void gather(StepArrays source, double[] target, int count) {
        for (int i = 0; i < size(); i++) {
            double[] all = source.get(Role.COEFFICIENT, i % COEFFICIENTS);
            System.arraycopy(all, states[i / COEFFICIENTS] * count, target, i * count, count);
        }
    }
}
