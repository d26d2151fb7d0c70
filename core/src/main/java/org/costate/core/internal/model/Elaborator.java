package org.costate.core.internal.model;

import java.util.Map;
import java.util.Set;

/** Reads a model's text again with other constants, which may change the sizes of its arrays. */
@FunctionalInterface
public interface Elaborator {
    /** Replaces the constants and known initial values that these values name, and passes over other names. */
    Result elaborate(ModelText text, Map<String, GivenValue> values);

    /**
     * A definition, with the names that can be given values.
     *
     * @param settable all the names under which a value would have been taken
     * @param inPort those of them that bear on nothing but the values of {@link ModelDefinition#constants}
     */
    record Result(ModelDefinition definition, Set<String> settable, Set<String> inPort) {}
}
