package org.costate.estimation.internal.objective;

/**
 * A number for each quantity that a {@link CostTerm} may read: its change in a tangent sweep, or the slope for it in an
 * adjoint sweep.
 *
 * @param residuals for each data point, that of r with s held
 * @param logScales for each data point, that of ln s, and then that of its shape's logarithm; see {@link Residuals}
 */
record Variation(double[] parameters, double[] residuals, double[] logScales) {}
