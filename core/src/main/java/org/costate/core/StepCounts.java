package org.costate.core;

import java.util.List;

/**
 * The work of stepping a model through time, in figures that do not depend on the machine. A run that error control
 * had repeated counts each time.
 *
 * @param steps those that were kept
 * @param rejections steps that were tried, and taken again shorter
 * @param jacobians Jacobians of the rates that were evaluated for the matrices of implicit steps and their derivatives
 * @param factorizations of those matrices
 */
public record StepCounts(long steps, long rejections, long jacobians, long factorizations) {

    /** Returns the work of several runs together. */
    public static StepCounts sum(List<StepCounts> all) {
        return new StepCounts(
                all.stream().mapToLong(StepCounts::steps).sum(),
                all.stream().mapToLong(StepCounts::rejections).sum(),
                all.stream().mapToLong(StepCounts::jacobians).sum(),
                all.stream().mapToLong(StepCounts::factorizations).sum());
    }
}
