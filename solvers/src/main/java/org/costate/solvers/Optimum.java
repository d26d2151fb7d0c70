package org.costate.solvers;

import java.util.Map;

/**
 * A point at which some starts of a {@link Multistart} ended, with those of equal cost.
 *
 * @param starts how many starts ended at this cost
 * @param converged whether any of them passed the test of optimality
 * @param values the unknowns at the best of them, by name
 */
public record Optimum(double cost, int starts, boolean converged, Map<String, Double> values) {}
