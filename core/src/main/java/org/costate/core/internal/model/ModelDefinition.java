package org.costate.core.internal.model;

import java.util.List;
import org.costate.core.Warning;
import org.costate.tape.internal.graph.Tape;
import org.costate.tape.internal.graph.Variables;
import org.jspecify.annotations.Nullable;

/**
 * A model as plain data. Its tapes read
 *
 * <ul>
 *   <li>{@link Port#PARAMETER}: the {@code slots}, then the value of {@code first(column)} for each of {@code firsts};
 *   <li>{@link Port#SIGNAL}: t, {@code measured}, the inputs, then the unknown functions;
 *   <li>{@link Port#STATE}: the states.
 * </ul>
 *
 * @param initialInstant one result that reads no port; null for {@code start}, or if there is no state
 * @param secondsPerUnit the unit of t where data has dates
 */
public record ModelDefinition(
        ModelText text,
        List<ParameterSlot> slots,
        List<String> firsts,
        List<Input> inputs,
        List<UnknownFunction> functions,
        List<String> states,
        List<Observation> observations,
        List<String> reports,
        Equations equations,
        @Nullable Tape initialInstant,
        double secondsPerUnit,
        List<Warning> warnings) {
    /** The signal that holds t. */
    public static final int TIME = 0;
    /** The signal that holds the measurement, in an {@code sd} or a {@code within}. */
    public static final int MEASURED = 1;
    /** The signal that holds the first input. */
    public static final int FIRST_INPUT = 2;

    /** Returns the signal that holds the first unknown function. */
    public int firstFunction() {
        return FIRST_INPUT + inputs.size();
    }

    public int signalCount() {
        return firstFunction() + functions.size();
    }

    /** Returns the length of the parameter port. */
    public int parameterCount() {
        return slots.size() + firsts.size();
    }

    /** Returns all that a fit may need a derivative for: the states, the slots and the unknown functions. */
    public Variables variables() {
        return new Variables(states.size(), slots.size(), firstFunction(), functions.size());
    }

    /** Returns the name of one of the {@link #variables}. */
    public String variableName(int variable) {
        int slot = variable - states.size();
        if (slot < 0) {
            return states.get(variable);
        }
        return (slot < slots.size()
                        ? slots.get(slot)
                        : functions.get(slot - slots.size()).slot())
                .name();
    }

    public ModelDefinition withUnknowns(List<ParameterSlot> newSlots, List<UnknownFunction> newFunctions) {
        return new ModelDefinition(
                text,
                List.copyOf(newSlots),
                firsts,
                inputs,
                List.copyOf(newFunctions),
                states,
                observations,
                reports,
                equations,
                initialInstant,
                secondsPerUnit,
                warnings);
    }
}
