package org.costate.interval.internal.taylor;

import org.costate.interval.Interval;

/**
 * Arithmetic on enclosures that lie in numbered slots of one primitive array. A result that could not be enclosed is
 * not finite, and so is all that follows from it. One thread uses it at a time.
 */
public interface Algebra {
    /** Returns the first of some new slots, which hold zero. */
    int allocate(int count);

    void set(int out, double lower, double upper);

    void copy(int out, int a);

    void add(int out, int a, int b);

    void subtract(int out, int a, int b);

    /** Encloses both operands. */
    void hull(int out, int a, int b);

    void scale(int out, int a, Interval factor);

    /** Adds up the products of slots {@code a + j} and {@code b + j·stride} for j below count; none may be out. */
    void sumOfProducts(int out, int a, int b, int stride, int count);

    /** Divides 1 by a slot other than out. */
    void invert(int out, int a);

    Interval range(int slot);

    default void set(int out, Interval value) {
        set(out, value.lower(), value.upper());
    }

    default void multiply(int out, int a, int b) {
        sumOfProducts(out, a, b, 0, 1);
    }
}
