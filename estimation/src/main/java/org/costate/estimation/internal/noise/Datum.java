package org.costate.estimation.internal.noise;

/**
 * One measurement beside the model.
 *
 * @param index the position in its series
 * @param residual (model − measured) / scale, or the same of their logarithms under {@code log}
 * @param scale the {@code sd}, or what the noise model has in its place
 */
public record Datum(int index, double measured, double predicted, double residual, double scale) {
    /** Returns the same point under noise that is larger by a factor. */
    public Datum withScaleTimes(double factor) {
        return new Datum(index, measured, predicted, residual / factor, scale * factor);
    }
}
