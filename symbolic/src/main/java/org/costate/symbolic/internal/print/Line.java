package org.costate.symbolic.internal.print;

/**
 * One equation, already spelt.
 *
 * @param relation {@code =} or {@code +=}
 */
public record Line(String left, String relation, String right) {
    @Override
    public String toString() {
        return left + " " + relation + " " + right;
    }
}
