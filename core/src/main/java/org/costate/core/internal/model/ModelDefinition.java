package org.costate.core.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.costate.core.Warning;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;
import org.costate.tape.internal.graph.Variables;
import org.jspecify.annotations.Nullable;

/**
 * A model as plain data. Its tapes read
 *
 * <ul>
 *   <li>{@link Port#PARAMETER}: the {@code slots}, the value of {@code first(column)} for each of {@code firsts}, then
 *       the {@code constants};
 *   <li>{@link Port#SIGNAL}: t, {@code measured}, the inputs, the unknown functions, then the delays;
 *   <li>{@link Port#STATE}: the states.
 * </ul>
 *
 * <p>Only this file lists the parts. Others make a definition with {@link #empty} and {@link #with}.
 *
 * @param events in the order written
 * @param initialInstant one result, a number or a constant per experiment; null for {@code start}, or if there is no state
 * @param timeUnit the seconds in one unit of t, if the text says so
 */
public record ModelDefinition(
        ModelText text,
        List<ParameterSlot> slots,
        List<String> firsts,
        List<Constant> constants,
        List<Input> inputs,
        List<UnknownFunction> functions,
        List<Delay> delays,
        StateTable stateTable,
        List<Observation> observations,
        List<String> reports,
        Equations equations,
        List<Event> events,
        List<Dose> doses,
        @Nullable SteadyStart steadyStart,
        @Nullable Tape initialInstant,
        OptionalDouble timeUnit,
        List<Warning> warnings) {
    /** The signal that holds t. */
    public static final int TIME = 0;
    /** The signal that holds the measurement, in an {@code sd} or a {@code within}. */
    public static final int MEASURED = 1;
    /** The signal that holds the first input. */
    public static final int FIRST_INPUT = 2;

    /** Returns a definition with nothing in it. */
    public static ModelDefinition empty(ModelText text) {
        return new Draft(text).definition();
    }

    /** Returns this definition with some parts replaced, as in {@code with(draft -> draft.events = List.of())}. */
    public ModelDefinition with(Consumer<Draft> change) {
        Draft draft = new Draft(this);
        change.accept(draft);
        return draft.definition();
    }

    /** Returns this definition with every tape that can read a port changed. A tape that parts share stays shared. */
    public ModelDefinition mapTapes(UnaryOperator<Tape> function) {
        Map<Tape, Tape> changed = new HashMap<>();
        UnaryOperator<Tape> change = tape -> changed.computeIfAbsent(tape, function);
        return new ModelDefinition(
                text,
                slots.stream().map(slot -> slot.map(change)).toList(),
                firsts,
                constants,
                inputs.stream().map(input -> input.map(change)).toList(),
                functions.stream()
                        .map(unknown -> unknown.withSlot(unknown.slot().map(change)))
                        .toList(),
                delays.stream().map(delay -> delay.map(change)).toList(),
                stateTable,
                observations.stream()
                        .map(observation -> observation.map(change))
                        .toList(),
                reports,
                equations.map(change),
                events.stream().map(event -> event.map(change)).toList(),
                doses.stream().map(dose -> dose.map(change)).toList(),
                steadyStart == null ? null : steadyStart.map(change),
                Tapes.map(initialInstant, change),
                timeUnit,
                warnings);
    }

    /** Returns this definition with the loads of all its tapes replaced. */
    public ModelDefinition substitute(Tapes.Replacement replacement) {
        return mapTapes(tape -> Tapes.substitute(tape, replacement));
    }

    /** Returns every tape that can read a port. */
    public List<Tape> tapes() {
        List<Tape> tapes = new ArrayList<>();
        mapTapes(tape -> {
            tapes.add(tape);
            return tape;
        });
        return tapes;
    }

    /** Tells whether a formula reads a state, an unknown function or a delay. */
    public boolean readsRun(@Nullable Tape tape) {
        return tape != null
                && (tape.reads(Port.STATE)
                        || Arrays.stream(tape.elementsRead(Port.SIGNAL)).anyMatch(signal -> signal >= firstFunction()));
    }

    public boolean has(Feature feature) {
        return feature.firstLineIn(this).isPresent();
    }

    /** Returns the names of all elements of the state port, the hidden ones included. */
    public List<String> states() {
        return stateTable.names();
    }

    /** Returns the names of the states that the user wrote. They come first. */
    public List<String> shownStates() {
        return states().subList(0, stateTable.shown());
    }

    /** Returns the unit of t where data has dates. */
    public double secondsPerUnit() {
        return timeUnit.orElse(1);
    }

    /** Tells whether the text has a statement {@code time in}. */
    public boolean statesTimeUnit() {
        return timeUnit.isPresent();
    }

    /** Returns the signal that holds the first unknown function. */
    public int firstFunction() {
        return FIRST_INPUT + inputs.size();
    }

    /** Returns the signal that holds the first delay. */
    public int firstDelay() {
        return firstFunction() + functions.size();
    }

    /** Returns the states that are delayed, in ascending order. */
    public int[] delayedStates() {
        return delays.stream()
                .filter(delay -> delay.port() == Port.STATE)
                .mapToInt(Delay::index)
                .distinct()
                .sorted()
                .toArray();
    }

    public int signalCount() {
        return firstDelay() + delays.size();
    }

    /** Returns the element of the parameter port that holds the first constant. */
    public int firstConstant() {
        return slots.size() + firsts.size();
    }

    /** Returns the length of the parameter port. */
    public int parameterCount() {
        return firstConstant() + constants.size();
    }

    /** Tells whether an element of the parameter port may differ between experiments. */
    public boolean isPerExperiment(int element) {
        return element < slots.size()
                ? slots.get(element).perExperiment()
                : element < firstConstant()
                        || constants.get(element - firstConstant()).perExperiment();
    }

    /** Returns the parameter port of an experiment: the starts and the constants, with NaN for what only data gives. */
    public double[] initialParameters(String experiment) {
        double[] port = new double[parameterCount()];
        Arrays.fill(port, Double.NaN);
        for (int slot = 0; slot < slots.size(); slot++) {
            port[slot] = slots.get(slot).parameter().start();
        }
        for (int constant = 0; constant < constants.size(); constant++) {
            Tape value = constants.get(constant).valueIn(experiment);
            port[firstConstant() + constant] = value == null ? Double.NaN : value.value(value.result(0));
        }
        return port;
    }

    /** Returns the {@link #initialParameters}, with the constants that an experiment's data gives. */
    public double[] parametersUnder(String experiment, Map<String, Double> conditions) {
        double[] port = initialParameters(experiment);
        for (int i = 0, at = firstConstant(); i < constants.size(); i++, at++) {
            port[at] = conditions.getOrDefault(constants.get(i).name(), port[at]);
        }
        return port;
    }

    /** Returns all that a fit may need a derivative for: the states, the slots, the unknown functions and the delays. */
    public Variables variables() {
        return new Variables(states().size(), slots.size(), firstFunction(), functions.size() + delays.size());
    }

    /** Returns the name of one of the {@link #variables}. */
    public String variableName(int variable) {
        int slot = variable - states().size();
        if (slot < 0) {
            return states().get(variable);
        }
        return slot < slots.size() ? slots.get(slot).name() : signalName(firstFunction() + slot - slots.size());
    }

    /** Returns the name of a signal. A delay is called {@code delay1(x)}, with its number and what it delays. */
    public String signalName(int signal) {
        if (signal < FIRST_INPUT) {
            return signal == TIME ? "t" : "measured";
        } else if (signal < firstFunction()) {
            return inputs.get(signal - FIRST_INPUT).name();
        } else if (signal < firstDelay()) {
            return functions.get(signal - firstFunction()).slot().name();
        }
        Delay delay = delays.get(signal - firstDelay());
        String source = delay.port() == Port.STATE ? states().get(delay.index()) : signalName(delay.index());
        return "delay" + (signal - firstDelay() + 1) + "(" + source + ")";
    }

    /** The parts of a definition while it is made or changed. */
    public static final class Draft {
        private final ModelText text;
        public List<ParameterSlot> slots = List.of();
        public List<String> firsts = List.of();
        public List<Constant> constants = List.of();
        public List<Input> inputs = List.of();
        public List<UnknownFunction> functions = List.of();
        public List<Delay> delays = List.of();
        public StateTable stateTable = StateTable.of(List.of());
        public List<Observation> observations = List.of();
        public List<String> reports = List.of();
        public Equations equations = Equations.NONE;
        public List<Event> events = List.of();
        public List<Dose> doses = List.of();
        public @Nullable SteadyStart steadyStart;
        public @Nullable Tape initialInstant;
        public OptionalDouble timeUnit = OptionalDouble.empty();
        public List<Warning> warnings = List.of();

        private Draft(ModelText text) {
            this.text = text;
        }

        private Draft(ModelDefinition from) {
            text = from.text;
            slots = from.slots;
            firsts = from.firsts;
            constants = from.constants;
            inputs = from.inputs;
            functions = from.functions;
            delays = from.delays;
            stateTable = from.stateTable;
            observations = from.observations;
            reports = from.reports;
            equations = from.equations;
            events = from.events;
            doses = from.doses;
            steadyStart = from.steadyStart;
            initialInstant = from.initialInstant;
            timeUnit = from.timeUnit;
            warnings = from.warnings;
        }

        private ModelDefinition definition() {
            return new ModelDefinition(
                    text,
                    List.copyOf(slots),
                    List.copyOf(firsts),
                    List.copyOf(constants),
                    List.copyOf(inputs),
                    List.copyOf(functions),
                    List.copyOf(delays),
                    stateTable,
                    List.copyOf(observations),
                    List.copyOf(reports),
                    equations,
                    List.copyOf(events),
                    List.copyOf(doses),
                    steadyStart,
                    initialInstant,
                    timeUnit,
                    List.copyOf(warnings));
        }
    }
}
