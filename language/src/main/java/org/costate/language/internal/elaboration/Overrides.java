package org.costate.language.internal.elaboration;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;

/** Numbers that replace constants and known initial values of the text, and a note of the names that could be set. */
final class Overrides {
    private final Map<String, Double> values;
    private final Set<String> settable = new LinkedHashSet<>();

    Overrides(Map<String, Double> values) {
        this.values = values;
    }

    /** Returns the value given under the first of these names that has one. */
    OptionalDouble take(String... names) {
        Collections.addAll(settable, names);
        for (String name : names) {
            Double value = values.get(name);
            if (value != null) {
                return OptionalDouble.of(value);
            }
        }
        return OptionalDouble.empty();
    }

    Set<String> settable() {
        return settable;
    }
}
