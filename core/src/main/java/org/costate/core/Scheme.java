package org.costate.core;

import java.util.Locale;

/** How a model is stepped through time. */
public enum Scheme {
    /**
     * {@link #EXACT} for small linear models, else {@link #EXPLICIT}, and {@link #STIFF} where that struggles or the model
     * has algebraic equations.
     */
    AUTO,
    /** The matrix exponential, for linear models with constant coefficients. */
    EXACT,
    /** Dormand and Prince's explicit pair of orders 5 and 4, with error control. */
    EXPLICIT,
    /** An L-stable, diagonally implicit Runge-Kutta pair, with error control. */
    STIFF,
    /** Explicit Euler, on fixed steps. */
    EULER,
    /** Implicit Euler, on fixed steps. */
    IMPLICIT_EULER,
    /** The trapezoidal rule, on fixed steps. */
    CRANK_NICOLSON,
    /** The classical Runge-Kutta method, on fixed steps. */
    RK4;

    /** Returns the name that the command uses, such as {@code crank-nicolson}. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
