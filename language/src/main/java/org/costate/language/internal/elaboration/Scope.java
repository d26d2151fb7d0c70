package org.costate.language.internal.elaboration;

import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * The local names around a formula, innermost first: the variables of loops, and the arguments of a function.
 *
 * @param node what the name stands for; -1 while a function is checked without its arguments
 */
record Scope(String name, int node, @Nullable Scope outer) {
    static final Scope EMPTY = new Scope("", 0, null);

    Scope with(String inner, int innerNode) {
        return new Scope(inner, innerNode, this);
    }

    OptionalInt find(String wanted) {
        for (Scope scope = this; scope != null; scope = scope.outer) {
            if (scope.name.equals(wanted)) {
                return OptionalInt.of(scope.node);
            }
        }
        return OptionalInt.empty();
    }
}
