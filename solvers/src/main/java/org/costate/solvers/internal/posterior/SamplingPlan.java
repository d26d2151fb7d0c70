package org.costate.solvers.internal.posterior;

/**
 * The settings of a {@link org.costate.solvers.Sampler}, which says what they mean.
 *
 * @param draws of each chain
 * @param starts of the search for modes
 */
public record SamplingPlan(int chains, int draws, int warmUp, double acceptance, int starts) {}
