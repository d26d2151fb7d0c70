package org.costate.ode.internal.linear;

import org.costate.core.ModelFailureException;
import org.costate.core.internal.model.ModelText;
import org.costate.core.internal.text.Numbers;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Formula;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Tells how much rounding the entries of A costs a solution of y' = A y. Where states trade fast, a slow rate is a small
 * difference of large entries: beside an exchange at 1e12, a loss at 1 keeps four digits. A fast rate alone does no harm.
 */
public final class Conditioning {
    /** An error that adaptive steps would hardly better. */
    private static final double HARMLESS = 1e-8;
    /** Past this many time constants of the fastest mode, even 32 digits leave fewer than six. */
    private static final double MOST_TIME_CONSTANTS = 1e26;

    private static final double ROUNDING = Math.ulp(1.0) / 2;

    private static final double[] NO_STATE = {};

    private final LinearSystem system;
    private final Formula coefficients;
    private final double[] entries;
    private final double span;
    private final ModelText text;

    public Conditioning(LinearSystem system, Context context) {
        this.system = system;
        coefficients = new Formula(system.coefficients(), context);
        entries = new double[coefficients.size()];
        span = context.grid().span();
        text = context.model().text();
    }

    /**
     * Tells whether doubles are too short at the context's parameters.
     *
     * @throws ModelFailureException if twice their digits are too
     */
    public boolean isPoor() {
        coefficients.evaluate(NO_STATE, entries);
        boolean isPoor = error() > HARMLESS;
        if (isPoor && system.norm(entries) * span > MOST_TIME_CONSTANTS) {
            throw new ModelFailureException(
                    text.place(0) + ": states trade at a rate of " + Numbers.brief(system.norm(entries))
                            + ", so fast that rounding hides the slow rates; start from other values, or make one state of their sum");
        }
        return isPoor;
    }

    /**
     * Estimates the relative error over the span T. The largest diagonal element of
     * |(I - T A)⁻¹| |T A| is how many times a mode that lasts magnifies a rounding, whatever the units of the states.
     */
    private double error() {
        double bound = ROUNDING * system.norm(entries) * span;
        if (!(bound > HARMLESS && bound < Double.POSITIVE_INFINITY)) {
            return 0;
        }
        int size = system.states();
        DMatrixRMaj scaled = new DMatrixRMaj(size, size);
        int[] starts = system.pattern().rowStarts();
        int[] columns = system.pattern().columns();
        for (int row = 0; row < size; row++) {
            for (int entry = starts[row]; entry < starts[row + 1] && columns[entry] < size; entry++) {
                scaled.set(row, columns[entry], span * entries[entry]);
            }
        }
        DMatrixRMaj resolvent = CommonOps_DDRM.subtract(CommonOps_DDRM.identity(size), scaled, null);
        if (!CommonOps_DDRM.invert(resolvent)) {
            return bound;
        }
        double largest = 0;
        for (int row = 0; row < size; row++) {
            double sum = 0;
            for (int column = 0; column < size; column++) {
                sum += Math.abs(resolvent.get(row, column) * scaled.get(column, row));
            }
            largest = Math.max(largest, sum);
        }
        return ROUNDING * largest < bound ? ROUNDING * largest : bound;
    }
}
