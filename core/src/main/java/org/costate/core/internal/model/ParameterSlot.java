package org.costate.core.internal.model;

import java.util.function.UnaryOperator;
import org.costate.core.Parameter;
import org.costate.tape.internal.graph.Tape;
import org.jspecify.annotations.Nullable;

/**
 * One element of the parameter port that the user declared: a parameter, an unknown initial value, or a constant that
 * is known only to lie in a range.
 *
 * @param startFromData a start that uses {@code first(column)}, and replaces the parameter's once there is data
 * @param typedStart the start as typed, for guaranteed methods to enclose; null if only its double is known
 */
public record ParameterSlot(
        Parameter parameter,
        Role role,
        boolean perExperiment,
        int line,
        @Nullable Tape startFromData,
        @Nullable Tape typedStart,
        @Nullable Prior prior) {
    /** What is known of a slot's value. */
    public enum Role {
        /** To be estimated. */
        UNKNOWN,
        /** Held at its start, by every method. */
        FIXED,
        /** {@code constant m in [lo, hi]}: fits use its start, the middle, and guaranteed methods its range. */
        UNCERTAIN
    }

    public ParameterSlot(Parameter parameter, Role role, boolean perExperiment, int line) {
        this(parameter, role, perExperiment, line, null, null, null);
    }

    public String name() {
        return parameter.name();
    }

    public ParameterSlot withStart(double start) {
        return new ParameterSlot(parameter.withStart(start), role, perExperiment, line, null, null, prior);
    }

    ParameterSlot withStart(GivenValue start) {
        return new ParameterSlot(
                parameter.withStart(start.nearest()), role, perExperiment, line, null, start.tape(), prior);
    }

    public ParameterSlot fixed() {
        return new ParameterSlot(parameter, Role.FIXED, perExperiment, line, startFromData, typedStart, prior);
    }

    ParameterSlot map(UnaryOperator<Tape> change) {
        return new ParameterSlot(
                parameter, role, perExperiment, line, Tapes.map(startFromData, change), typedStart, prior);
    }
}
