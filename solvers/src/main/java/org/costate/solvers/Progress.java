package org.costate.solvers;

/**
 * Where a run stands.
 *
 * @param iterations iterations or generations so far, over all starts
 * @param cost the lowest cost so far
 */
public record Progress(int iterations, double cost) {}
