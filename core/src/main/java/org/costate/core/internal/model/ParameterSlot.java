package org.costate.core.internal.model;

import org.costate.core.Parameter;

/**
 * One element of the parameter port that the user declared: a parameter, an unknown initial value, or a constant that
 * is known only to lie in a range.
 */
public record ParameterSlot(Parameter parameter, Role role, boolean perExperiment, int line) {
    /** What is known of a slot's value. */
    public enum Role {
        /** To be estimated. */
        UNKNOWN,
        /** Held at its start, by every method. */
        FIXED,
        /** {@code constant m in [lo, hi]}: fits use its start, which is the middle, and guaranteed methods its range. */
        UNCERTAIN
    }

    public String name() {
        return parameter.name();
    }

    public ParameterSlot with(Parameter newParameter, Role newRole) {
        return new ParameterSlot(newParameter, newRole, perExperiment, line);
    }
}
