package org.costate.core.internal.model;

/** How an input runs between its samples. */
public enum Interpolation {
    HOLD(0),
    LINEAR(1),
    PCHIP(3);

    private final int degree;

    Interpolation(int degree) {
        this.degree = degree;
    }

    /** Returns the degree of the polynomial between two samples. */
    public int degree() {
        return degree;
    }
}
