package org.costate.estimation.internal.noise;

/** Where the size of the noise comes from. */
public enum NoiseLevel {
    /** The model does not say, so it is read from the residuals after the fit. */
    UNSTATED,
    /** The model gives it as a number, or as a formula of the data. */
    STATED,
    /** It depends on the unknowns, and is fitted with them by maximum likelihood. */
    FITTED;

    /** Returns the level of a problem that has series of this level and of another. */
    public NoiseLevel and(NoiseLevel other) {
        if (this == FITTED || other == FITTED) {
            return FITTED;
        }
        return this == other ? this : UNSTATED;
    }
}
