package org.costate.estimation.internal.objective;

/**
 * A number for each quantity that a {@link CostTerm} may read: its change in a tangent sweep, or the slope for it in an
 * adjoint sweep.
 *
 * @param residuals for each data point, that of r with s held
 * @param logScales for each data point, that of ln s; empty if no noise level is fitted
 */
record Variation(double[] parameters, double[] residuals, double[] logScales) {}
