package org.costate.core.internal.model;

import java.util.List;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/**
 * What a model may hold beyond plain differential equations and least squares. A {@link Backend} refuses a model with a
 * feature that it has not claimed, so a new one is never ignored in silence.
 */
public enum Feature {
    UNKNOWN_FUNCTIONS(Concern.RUN, "an unknown function", "write it as a formula in t and a few parameters"),
    PROCESS_NOISE(Concern.RUN, "process noise", "leave out the option `noise`"),
    TIMED_EVENTS(Concern.RUN, "an event at an instant (`at`)"),
    CONDITIONAL_EVENTS(Concern.RUN, "an event on a condition (`when`)"),
    DOSES(Concern.RUN, "a dose"),
    CONDITIONS(Concern.RUN, "a constant per experiment"),
    STEADY_START(Concern.RUN, "a steady start"),
    ALGEBRAIC_EQUATIONS(Concern.RUN, "an algebraic equation"),
    DELAYED_STATES(Concern.RUN, "the delay of a state"),
    /** Those of unknown functions too. */
    DELAYED_INPUTS(Concern.RUN, "the delay of an input"),
    /** The width of a measurement's noise reads a state, an unknown function or a delay. */
    PREDICTED_DEVIATIONS(Concern.COST, "an sd that depends on the model's state"),
    HEAVY_TAILS(Concern.COST, "Laplace or Student noise"),
    COUNTS(Concern.COST, "Poisson or negative binomial noise"),
    PRIORS(Concern.COST, "a prior");

    /** What a feature bears on. */
    public enum Concern {
        /** How the states go through time. */
        RUN,
        /** Only how a run is weighed against measurements and earlier knowledge. */
        COST
    }

    private final Concern concern;
    private final String description;
    private final String remedy;

    Feature(Concern concern, String description) {
        this(concern, description, "write the model without it");
    }

    Feature(Concern concern, String description, String remedy) {
        this.concern = concern;
        this.description = description;
        this.remedy = remedy;
    }

    Concern concern() {
        return concern;
    }

    String refusal() {
        return description + "; " + remedy;
    }

    /** Returns the first line at which a model has this feature. It is read from the data, so the two cannot differ. */
    public OptionalInt firstLineIn(ModelDefinition model) {
        StateTable states = model.stateTable();
        IntStream lines =
                switch (this) {
                    case UNKNOWN_FUNCTIONS ->
                        model.functions().stream()
                                .mapToInt(function -> function.slot().line());
                    case PROCESS_NOISE ->
                        nonzero(model.equations().processNoise()).map(states.lines()::get);
                    case TIMED_EVENTS ->
                        lines(model.events(), event -> event.trigger() instanceof Trigger.At, Event::line);
                    case CONDITIONAL_EVENTS ->
                        lines(model.events(), event -> event.trigger() instanceof Trigger.When, Event::line);
                    case DOSES -> model.doses().stream().mapToInt(Dose::line);
                    case CONDITIONS -> lines(model.constants(), Constant::perExperiment, Constant::line);
                    case STEADY_START -> Stream.ofNullable(model.steadyStart()).mapToInt(SteadyStart::line);
                    case ALGEBRAIC_EQUATIONS -> states.algebraic().stream().mapToInt(states.lines()::get);
                    case DELAYED_STATES -> lines(model.delays(), delay -> delay.port() == Port.STATE, Delay::line);
                    case DELAYED_INPUTS -> lines(model.delays(), delay -> delay.port() != Port.STATE, Delay::line);
                    case PREDICTED_DEVIATIONS ->
                        lines(
                                model.observations(),
                                observed -> model.readsRun(observed.deviation()),
                                Observation::line);
                    case HEAVY_TAILS -> noise(model, NoiseModel.Kind.LAPLACE, NoiseModel.Kind.STUDENT);
                    case COUNTS -> noise(model, NoiseModel.Kind.POISSON, NoiseModel.Kind.NEGATIVE_BINOMIAL);
                    case PRIORS -> lines(model.slots(), slot -> slot.prior() != null, ParameterSlot::line);
                };
        return lines.min();
    }

    private static <T> IntStream lines(List<T> parts, Predicate<T> has, ToIntFunction<T> line) {
        return parts.stream().filter(has).mapToInt(line);
    }

    private static IntStream nonzero(Tape tape) {
        return IntStream.range(0, tape.resultCount()).filter(index -> !tape.isExactly(tape.result(index), 0));
    }

    private static IntStream noise(ModelDefinition model, NoiseModel.Kind... kinds) {
        return lines(
                model.observations(),
                observed -> List.of(kinds).contains(observed.noise().kind()),
                Observation::line);
    }
}
