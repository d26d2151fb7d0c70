package org.costate.language.internal.elaboration;

import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** The values of the loop variables around a formula, innermost first. */
record Scope(String variable, int value, @Nullable Scope outer) {
    static final Scope EMPTY = new Scope("", 0, null);

    Scope with(String inner, int innerValue) {
        return new Scope(inner, innerValue, this);
    }

    OptionalInt find(String name) {
        for (Scope scope = this; scope != null; scope = scope.outer) {
            if (scope.variable.equals(name)) {
                return OptionalInt.of(scope.value);
            }
        }
        return OptionalInt.empty();
    }
}
