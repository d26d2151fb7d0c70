package org.costate.interval.internal.problem;

import org.costate.interval.Interval;

/**
 * One run of an event.
 *
 * @param event its position among the model's events
 * @param signals t and the inputs at its instant
 */
public record Jump(int event, double time, Interval[] signals) {}
