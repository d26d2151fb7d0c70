package org.costate.core.internal.model;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.costate.tape.internal.graph.Tape;
import org.jspecify.annotations.Nullable;

/**
 * A constant that is an element of the parameter port, so that the same kernels serve all its values. Each value is a
 * tape of one result that reads no port: the formula as typed, which guaranteed methods enclose.
 *
 * @param value null for a constant per experiment that has no default
 * @param perExperiment whether a column of this name gives it a value in each experiment
 * @param isSet whether the value was set in place of the text's, and so is more than a default
 * @param byExperiment the values that were set for single experiments
 */
public record Constant(
        String name,
        @Nullable Tape value,
        boolean perExperiment,
        boolean isSet,
        Map<String, Tape> byExperiment,
        int line) {
    /** Returns the value that was set for an experiment, else the one for all. */
    public @Nullable Tape valueIn(String experiment) {
        return byExperiment.getOrDefault(experiment, value);
    }

    /** Tells whether an experiment's column, if it has one, wins over {@link #valueIn}. What was set wins over both. */
    public boolean takesColumnIn(String experiment) {
        return perExperiment && !isSet && !byExperiment.containsKey(experiment);
    }

    Constant withValueIn(String experiment, Tape own) {
        Map<String, Tape> all = new LinkedHashMap<>(byExperiment);
        all.put(experiment, own);
        return new Constant(name, value, perExperiment, isSet, Collections.unmodifiableMap(all), line);
    }
}
