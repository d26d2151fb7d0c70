package org.costate.solvers.internal.profile;

/**
 * One point of a profile.
 *
 * @param distance how far from the optimum it was asked for, in the {@link Subject}'s own measure
 * @param value the value of the subject there
 * @param cost infinite where the model fails
 * @param point all the unknowns
 * @param sure whether the fit of the other unknowns converged
 */
public record Sample(double distance, double value, double cost, double[] point, boolean sure) {}
