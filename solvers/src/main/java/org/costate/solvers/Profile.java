package org.costate.solvers;

import java.util.List;

/**
 * The lowest cost with one parameter or report held at each of several values.
 *
 * @param values ascending
 * @param threshold the cost at which the 95% interval ends
 * @param lower95 where the cost crosses it; negative infinity if it never does, and NaN if the run was stopped first
 * @param upper95 likewise, with positive infinity
 */
public record Profile(
        String name, List<Double> values, List<Double> costs, double threshold, double lower95, double upper95) {}
