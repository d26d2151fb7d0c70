package org.costate.ode.internal.dynamics;

/**
 * Where a run stands, apart from its time and its state: all that a sweep must put back into the context.
 *
 * @param positions those of the switches; the array is never changed
 * @param knownSteps how many earlier steps the delays may read
 */
public record Place(int interval, double[] positions, int knownSteps) {}
