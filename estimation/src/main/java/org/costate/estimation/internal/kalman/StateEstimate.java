package org.costate.estimation.internal.kalman;

/**
 * A state, and how well it is known.
 *
 * @param covariance of its error at known parameters, packed as {@link Symmetric}; empty if there is none
 * @param slopes for each of some parameters, the derivative of the state
 */
record StateEstimate(double[] mean, double[] covariance, double[][] slopes) {}
