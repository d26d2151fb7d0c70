package org.costate.estimation.internal.objective;

/**
 * One summand of a cost, like a residual block of Ceres: a series with its noise model, a penalty, a prior.
 *
 * <p>A term gives its gradient and its Gauss-Newton or Fisher matrix in square-root form, as some rows of a vector ρ
 * and of a matrix J such that these are Jᵀρ and JᵀJ. Solvers can then factor J, which keeps twice the digits that
 * factoring JᵀJ would. A term is told at which row its own begin, and belongs to one thread.
 */
interface CostTerm {
    /** Returns the cost and writes the term's rows of ρ. The model has just been run at these parameters. */
    double evaluate(double[] parameters, double[] rho);

    /**
     * Writes the term's rows of J times a change, in place: the array of the change's residuals has room for all rows.
     */
    void multiply(Variation change);

    /** Adds Jᵀ times the weights of its rows to the slopes. Those of a series' points are its term's alone to set. */
    void addTransposed(double[] weights, Variation slopes);
}
