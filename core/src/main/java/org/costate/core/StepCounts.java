package org.costate.core;

/**
 * The work of stepping a model through time, in figures that do not depend on the machine. A run that error control
 * had repeated counts each time.
 *
 * @param steps those that were kept
 * @param rejections steps that were tried, and taken again shorter
 * @param jacobians Jacobians of the rates that were evaluated for the matrices of implicit steps and their derivatives
 * @param factorizations of those matrices
 */
public record StepCounts(long steps, long rejections, long jacobians, long factorizations) {}
