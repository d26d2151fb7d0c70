package org.costate.estimation.internal.objective;

/**
 * About how many arithmetic operations the derivatives of a run take. They follow from counts, so no result depends on the clock.
 *
 * @param sweep those of one tangent or adjoint sweep
 * @param jacobian those of the tangents for all unknowns
 */
public record DerivativeWork(double sweep, double jacobian) {}
