package org.costate.estimation.internal.objective;

/**
 * Rows of the cost that follow each other as the points of one series do.
 *
 * @param variable 0 for the rows of r, 1 for those of ln s, and 2 for those of the shape
 * @param first the row of the series' first point
 */
public record RowBlock(SeriesRows points, int variable, int first) {}
