package org.costate.solvers;

/**
 * A measurement that lies too far from the model for the noise of the others.
 *
 * @param index its position in its series
 * @param size its residual, in standard deviations of the others
 */
public record Outlier(int index, String file, int line, double size) {}
