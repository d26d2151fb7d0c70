package org.costate.interval.internal.flow;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.core.internal.model.Equations;
import org.costate.core.internal.model.Event;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.StateTable;
import org.costate.interval.Integration;
import org.costate.interval.Interval;
import org.costate.interval.internal.problem.ParameterRanges;
import org.costate.interval.internal.problem.Segment;
import org.costate.interval.internal.taylor.SeriesProgram;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/**
 * A model's formulas, ready for validated integration and shared between threads.
 *
 * @param events for each, the right side of every state that it assigns, and 0 for the others
 * @param varying the parameter slots that are not known exactly, and that matter
 * @param adjoined those of them that the mean value forms carry as further states
 * @param warps for each parameter slot, what its variable in Taylor models is linear in
 */
public record ValidatedModel(
        ModelDefinition model,
        Integration integration,
        SeriesProgram rates,
        SeriesProgram initialValues,
        SeriesProgram observed,
        List<SeriesProgram> events,
        int[] varying,
        int[] adjoined,
        List<Warp> warps) {
    /** Each step multiplies matrices of this size. */
    private static final int MOST_STATES = 200;

    /** Prepares a model whose parameters will lie in these ranges. */
    public static ValidatedModel of(ModelDefinition model, Interval[] ranges, Integration integration) {
        int states = model.states().size();
        if (states > MOST_STATES) {
            throw model.text()
                    .error(
                            0,
                            "the model has " + states + " states; guaranteed methods take at most " + MOST_STATES
                                    + ".");
        }
        Equations equations = model.equations();
        int[] degrees = Segment.signalDegrees(model);
        int[] adjoined = integration.method() == Integration.Method.TAYLOR_MODEL
                ? new int[0]
                : ParameterRanges.varyingInRun(model, equations.rates());
        return new ValidatedModel(
                model,
                integration,
                SeriesProgram.ofRates(equations.rates(), ranges, degrees, adjoined),
                SeriesProgram.ofFormulas(equations.initialValues(), ranges, degrees, 0),
                SeriesProgram.ofFormulas(equations.observed(), ranges, degrees, states),
                model.events().stream()
                        .map(event -> SeriesProgram.ofRates(
                                byState(event, states), ranges, new int[degrees.length], adjoined))
                        .toList(),
                ParameterRanges.varyingInRun(model, equations.rates(), equations.initialValues(), equations.observed()),
                adjoined,
                Collections.nCopies(model.slots().size(), Warp.NONE));
    }

    public ValidatedModel withWarps(List<Warp> newWarps) {
        return new ValidatedModel(
                model, integration, rates, initialValues, observed, events, varying, adjoined, newWarps);
    }

    private static Tape byState(Event event, int states) {
        Graph graph = new Graph();
        int[] values = graph.call(event.values(), graph::load);
        int[] results = new int[states];
        Arrays.fill(results, graph.zero());
        for (int index = 0; index < values.length; index++) {
            results[event.targets()[index]] = values[index];
        }
        return graph.tape(results);
    }

    /** Marks the held values: the states that only events change. */
    boolean[] held() {
        boolean[] held = new boolean[rates.states()];
        Tape formulas = model.equations().rates();
        model.events().stream()
                .flatMapToInt(event -> Arrays.stream(event.targets()))
                .forEach(state -> held[state] = formulas.isExactly(formulas.result(state), 0));
        return held;
    }

    public boolean usesTaylorModels() {
        return integration.method() == Integration.Method.TAYLOR_MODEL;
    }

    /** Tells whether the rates read an input that has an error. That has no derivative in time, and so no series. */
    boolean isDisturbed() {
        return IntStream.range(0, model.inputs().size())
                .anyMatch(input -> model.inputs().get(input).errorBounds() != null
                        && model.equations().rates().reads(Port.SIGNAL, ModelDefinition.FIRST_INPUT + input));
    }

    /** Prepares some formulas in a model's parameters, as the observations of a model without states. */
    public static ValidatedModel ofFormulas(ModelDefinition model, Tape formulas, Interval[] ranges) {
        Tape none = new Graph().tape();
        return of(
                model.with(draft -> {
                    draft.stateTable = StateTable.of(List.of());
                    draft.events = List.of();
                    draft.equations = model.equations()
                            .withRates(none)
                            .withInitialValues(none)
                            .withObserved(formulas);
                }),
                ranges,
                Integration.defaults());
    }
}
