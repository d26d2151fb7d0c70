package org.costate.estimation.internal.kalman;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.Feature;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.Observation;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;
import org.jspecify.annotations.Nullable;

/**
 * A model whose observed formulas say how far the series of another scatter when its parameters are known: the variance
 * that process noise and the initial spread give each, and the noise of each measurement.
 */
public final class Scatter {
    private final CompiledModel derived;

    private Scatter(CompiledModel model) {
        ModelDefinition own = model.definition();
        Graph graph = new Graph();
        int[] observed = graph.call(own.equations().observed(), graph::load);
        int[] series = IntStream.concat(
                        IntStream.range(0, model.states().size()).map(state -> graph.load(Port.STATE, state)),
                        Arrays.stream(observed))
                .toArray();
        boolean random = isRandom(own);
        if (random) {
            KalmanSource.BACKEND.leaving(Feature.Concern.COST).require(own);
        }
        int[] variances = random
                ? graph.call(MomentEquations.of(model).variances(graph.tape(series)), graph::load)
                : IntStream.of(series).map(node -> graph.zero()).toArray();
        Map<String, Integer> results = new LinkedHashMap<>();
        for (int state = 0; state < model.states().size(); state++) {
            results.put(stateVariance(state), variances[state]);
        }
        for (int index = 0; index < observed.length; index++) {
            Observation observation = own.observations().get(index);
            results.put(formulaVariance(index), variances[model.states().size() + index]);
            results.put(scale(index), scale(graph, observation, observed[index]));
            results.put(shape(index), expected(graph, observation.noise().shape(), observed[index], Double.MAX_VALUE));
        }
        ModelDefinition carrier = random ? MomentEquations.of(model).model().definition() : own;
        derived = model.withDefinition(carrier.with(draft -> {
            draft.equations = carrier.equations()
                    .withObserved(graph.tape(
                            results.values().stream().mapToInt(node -> node).toArray()));
            draft.observations = results.keySet().stream()
                    .map(name -> new Observation(name, Observation.Comparison.DIFFERENCE, null, null, 0))
                    .toList();
        }));
    }

    /**
     * Returns it, with the starts and constants of the model.
     *
     * @throws org.costate.core.InputException if the model has noise, and a feature through which none can be carried
     */
    public static CompiledModel of(CompiledModel model) {
        return KalmanSource.withFormulasOf(
                model, model.derivations().of(Scatter.class, () -> new Scatter(model)).derived);
    }

    private static boolean isRandom(ModelDefinition model) {
        Tape spreads = model.equations().initialSpreads();
        return model.has(Feature.PROCESS_NOISE)
                || Arrays.stream(spreads.results()).anyMatch(node -> !spreads.isExactly(node, 0));
    }

    private static int scale(Graph graph, Observation observation, int value) {
        int stated = expected(graph, observation.deviation(), value, 1);
        return observation.comparison() == Observation.Comparison.RELATIVE
                ? graph.multiply(stated, graph.apply(Operation.ABS, value))
                : stated;
    }

    /** What is yet to be measured is expected at the model's value. */
    private static int expected(Graph graph, @Nullable Tape formula, int value, double unstated) {
        return formula == null
                ? graph.constant(unstated)
                : graph.call(
                                formula,
                                (port, index) -> port == Port.SIGNAL && index == ModelDefinition.MEASURED
                                        ? value
                                        : graph.load(port, index))[0];
    }

    /** Returns the name of the series that holds the variance of a state. */
    public static String stateVariance(int state) {
        return "variance of state " + state;
    }

    /** Returns that of the variance of an observation's formula. */
    public static String formulaVariance(int observation) {
        return "variance of formula " + observation;
    }

    /** Returns that of an observation's {@code sd} or {@code scale}, which is 1 where the model states none. */
    public static String scale(int observation) {
        return "scale " + observation;
    }

    /** Returns that of the shape of an observation's noise, which is huge where it has none. */
    public static String shape(int observation) {
        return "shape " + observation;
    }

    /** Returns the name of the state that holds the covariance of two of the model's, of which the second is not the later. */
    public static String covariance(String first, String second) {
        return MomentEquations.nameOf(first, second);
    }
}
