package org.costate.solvers.internal.blackbox;

import org.costate.estimation.internal.experiment.PointValues;

/** One thread's way from a black box's outputs, one for each measured point, to the residuals. It costs no run. */
public interface Misfit {
    /** Returns the arrays that {@link #evaluate} writes. */
    PointValues rows();

    /** Compares the outputs with the data. The noise model may read the parameters too. */
    void evaluate(double[] parameters, double[] outputs);

    /** Writes the change of r and of ln s that follows from a change of both, as {@code Residuals.multiply} does. */
    void multiply(double[] direction, double[] outputChange, double[] result, double[] scaleResult);
}
