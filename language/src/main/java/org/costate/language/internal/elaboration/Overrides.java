package org.costate.language.internal.elaboration;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.costate.core.internal.model.GivenValue;

/** Numbers that replace constants and known initial values of the text, and a note of the names that could be set. */
final class Overrides {
    private final Map<String, GivenValue> values;
    private final Set<String> settable = new LinkedHashSet<>();

    Overrides(Map<String, GivenValue> values) {
        this.values = values;
    }

    /** Returns the value given under the first of these names that has one. */
    Optional<GivenValue> take(String... names) {
        Collections.addAll(settable, names);
        for (String name : names) {
            GivenValue value = values.get(name);
            if (value != null) {
                return Optional.of(value);
            }
        }
        return Optional.empty();
    }

    Set<String> settable() {
        return settable;
    }
}
