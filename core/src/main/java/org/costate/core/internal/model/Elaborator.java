package org.costate.core.internal.model;

import java.util.Map;
import java.util.Set;

/** Reads a model's text again with other constants, which may change the sizes of its arrays. */
@FunctionalInterface
public interface Elaborator {
    /** Replaces the constants and known initial values that these values name, and passes over other names. */
    Result elaborate(ModelText text, Map<String, Double> values);

    /** A definition, and all the names under which a value would have been taken. */
    record Result(ModelDefinition definition, Set<String> settable) {}
}
