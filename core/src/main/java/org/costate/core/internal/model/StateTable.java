package org.costate.core.internal.model;

import java.util.Collections;
import java.util.List;

/**
 * The elements of the state port. A held value is a state whose rate is exactly 0.
 *
 * @param shown how many of them the user wrote; the others come last, and no output shows them
 * @param algebraic the algebraic unknowns, in ascending order. Such a state's initial value is only a first guess, and
 *     its result in the tape of the rates is the residual of the equation that was matched to it
 * @param lines the line of each state's equation, or where it has none, of its declaration
 */
public record StateTable(List<String> names, int shown, List<Integer> algebraic, List<Integer> lines) {
    /** Returns a table of ordinary states that come from no line. */
    public static StateTable of(List<String> names) {
        return new StateTable(names, names.size(), List.of(), Collections.nCopies(names.size(), 0));
    }

    public boolean isAlgebraic(int state) {
        return Collections.binarySearch(algebraic, state) >= 0;
    }
}
