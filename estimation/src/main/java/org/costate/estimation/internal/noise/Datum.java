package org.costate.estimation.internal.noise;

import org.costate.core.internal.table.Censoring;

/**
 * One measurement beside the model.
 *
 * @param measured the number in the cell, which for a censored one is its limit
 * @param residual (model − measured) / scale, or the same of their logarithms under {@code log}
 * @param scale the {@code sd} or {@code scale}; for a count, the standard deviation that follows from its mean
 * @param shape Student's degrees of freedom, or the size of the negative binomial; infinite if there is none
 */
public record Datum(
        double measured, Censoring censoring, double predicted, double residual, double scale, double shape) {
    /** Returns a point of which only the residual matters. */
    static Datum standard(double residual, double shape) {
        return new Datum(0, Censoring.NONE, residual, residual, 1, shape);
    }

    /** Returns the same point under noise that is larger by a factor. */
    public Datum withScaleTimes(double factor) {
        return new Datum(measured, censoring, predicted, residual / factor, scale * factor, shape);
    }

    Datum withShapeTimes(double factor) {
        return new Datum(measured, censoring, predicted, residual, scale, shape * factor);
    }

    Datum with(Censoring other) {
        return new Datum(measured, other, predicted, residual, scale, shape);
    }

    public boolean isCensored() {
        return censoring != Censoring.NONE;
    }
}
