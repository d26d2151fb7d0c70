package org.costate.interval;

/**
 * The values that a model's reports take on a set of parameters.
 *
 * @param outcome complete, or stopped before the precision was reached
 * @param message why it ended, for people
 * @param paving boxes over the reports that cover those values; all are undecided
 */
public record Image(Outcome outcome, String message, Paving paving) {}
