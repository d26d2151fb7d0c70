package org.costate.solvers;

import java.util.List;
import java.util.Map;

/**
 * An unknown function of time, linear between its knots. Under a penalty the errors of the knots are the Bayesian ones,
 * which allow for the bias of smoothing.
 *
 * @param penaltyWeights the weight of each penalty, by {@code l2}, {@code h1} or {@code h2}, as given or as chosen
 */
public record FunctionEstimate(
        String name, List<Double> times, List<Estimate> knots, Map<String, Double> penaltyWeights) {}
