package org.costate.ode.internal.algebra;

import java.util.Arrays;

/**
 * The diagonal matrix M in M y' = f(y). It has 1 for a state with a differential equation, and 0 for an algebraic one,
 * whose row of f is then the residual of an equation.
 *
 * @param algebraic the algebraic states, in ascending order
 */
public record MassMatrix(int[] algebraic) {

    /** Tells whether there is any algebraic state. */
    public boolean isSingular() {
        return algebraic.length > 0;
    }

    public boolean isAlgebraic(int state) {
        return Arrays.binarySearch(algebraic, state) >= 0;
    }

    /** Sets the algebraic rows of a block, which holds this many consecutive numbers for each state, to zero. */
    public void multiply(double[] block, int count) {
        for (int state : algebraic) {
            Arrays.fill(block, state * count, (state + 1) * count, 0);
        }
    }

    /** Copies the algebraic rows of such a block into another. */
    public void copyAlgebraic(double[] source, double[] target, int count) {
        for (int state : algebraic) {
            System.arraycopy(source, state * count, target, state * count, count);
        }
    }
}
