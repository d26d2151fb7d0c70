package org.costate.estimation.internal.objective;

/**
 * One more row, stiffness × (report − target), which holds a derived quantity near a value while the unknowns move.
 * Profiles of reports need it.
 *
 * @param report the position among the source's reports
 */
public record Pin(int report, double target, double stiffness) {}
