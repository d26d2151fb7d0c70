package org.costate.core;

/**
 * A problem's cost and exact derivatives at one point: what an optimizer of your own needs.
 *
 * <p>The cost has residuals ρ and a Jacobian J such that its gradient is Jᵀρ, and JᵀJ approximates its Hessian. The
 * first rows are the data points, one series after the other; a held-out point has a row of zeros. Under a robust loss
 * each row is multiplied by the square root of {@link Loss#weight}. An {@code sd} that holds parameters adds one more
 * row for each point, and so do fitted degrees of freedom or a fitted size. Penalties and priors add theirs last. Under any
 * noise but the normal one, and for a censored cell, a row is no plain residual either.
 *
 * <p>Vectors of unknowns are in natural units, in the order of {@link Problem#unknowns}. Every array returned is new.
 * Derivatives throw {@link ModelFailureException} where they are not finite. Do not implement this interface.
 */
public interface Linearization {
    /** Returns the cost. */
    double cost();

    /** Returns the gradient of the cost, by one adjoint sweep. */
    double[] gradient();

    /** Returns ρ. */
    double[] residuals();

    /** Returns J times a direction in the unknowns, by one tangent sweep. */
    double[] multiply(double[] direction);

    /** Returns Jᵀ times one weight for each row, by one adjoint sweep. */
    double[] multiplyTransposed(double[] weights);

    /** Returns J by forward tangents, as one column for each unknown. */
    double[][] jacobianColumns();
}
