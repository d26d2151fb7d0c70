package org.costate.interval;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * What is proved about the least cost of a fit, among the points of the ranges at which it is defined.
 *
 * @param outcome complete if the cost is as narrow as asked; inconsistent if it is defined nowhere
 * @param message why the search ended, for people
 * @param cost no point costs less than its lower bound, and the best one no more than its upper bound
 * @param best the best point that was found, or none if the search stopped before any was enclosed
 * @param minimizers boxes that hold every point at which the cost is least; all are undecided
 * @param tested how many boxes were tested
 */
public record Certificate(
        Outcome outcome, String message, Interval cost, Map<String, Double> best, Paving minimizers, long tested) {
    /** Creates a result. */
    public Certificate {
        best = Collections.unmodifiableMap(new LinkedHashMap<>(best));
    }
}
