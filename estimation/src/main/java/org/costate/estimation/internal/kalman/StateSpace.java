package org.costate.estimation.internal.kalman;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.core.internal.model.Backend;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.Equations;
import org.costate.core.internal.model.Feature;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.Observation;
import org.costate.ode.internal.dynamics.Differentiable;
import org.costate.tape.internal.graph.AffineForm;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;
import org.costate.tape.internal.graph.Variables;

/** The constant matrices of a linear model as formulas of its parameters, and the kernels of its filter. Threads share it. */
final class StateSpace {
    private static final Backend BACKEND = Backend.claiming(
            "the linear filter",
            Feature.UNKNOWN_FUNCTIONS,
            Feature.PROCESS_NOISE,
            Feature.CONDITIONS,
            Feature.DELAYED_INPUTS,
            Feature.PRIORS);

    private final FilterLayout layout;
    private final Differentiable entries;
    private final CompiledModel simulation;
    private final FilterKernels full;
    private final FilterKernels settled;

    /** What {@link Derivations} keeps, since a model may have no state space. */
    private record Found(Optional<StateSpace> space) {}

    private StateSpace(CompiledModel model, Tape tape) {
        ModelDefinition definition = model.definition();
        layout = new FilterLayout(
                definition.states().size(), definition.observations().size());
        entries = new Differentiable(tape, new Variables(0, definition.slots().size(), 0, 0), model.compiler());
        simulation = model.withDefinition(
                definition.with(draft -> draft.observations = KalmanSource.withoutDeviations(definition)));
        int[] outputs =
                Arrays.copyOfRange(tape.results(), outputs(), outputs() + layout.states() * layout.observations());
        full = new FilterKernels(new FilterTape(layout, tape, outputs).full(), layout, model.compiler());
        settled = new FilterKernels(new FilterTape(layout, tape, outputs).settled(), layout, model.compiler());
    }

    /** Returns it if rates and observations are linear in the states, and no coefficient, noise or sd changes in a run. */
    static Optional<StateSpace> of(CompiledModel model) {
        return model.derivations()
                .of(Found.class, () -> new Found(entries(model.definition()).map(tape -> new StateSpace(model, tape))))
                .space();
    }

    private static Optional<Tape> entries(ModelDefinition model) {
        if (!BACKEND.takes(model)
                || model.equations().initialCovariances().resultCount() > 0
                || model.observations().stream()
                        .anyMatch(one -> one.comparison() != Observation.Comparison.DIFFERENCE)) {
            return Optional.empty();
        }
        Graph graph = new Graph();
        Equations equations = model.equations();
        int[] deviations = model.observations().stream()
                .mapToInt(one -> graph.call(Objects.requireNonNull(one.deviation()), graph::load)[0])
                .toArray();
        int[] nodes = Stream.of(
                        coefficients(graph, equations.rates(), model.states().size()),
                        squares(graph, graph.call(equations.processNoise(), graph::load)),
                        squares(graph, graph.call(equations.initialSpreads(), graph::load)),
                        coefficients(graph, equations.observed(), model.states().size()),
                        squares(graph, deviations),
                        deviations)
                .flatMapToInt(Arrays::stream)
                .toArray();
        return Arrays.stream(nodes).allMatch(graph::isInvariant) ? Optional.of(graph.tape(nodes)) : Optional.empty();
    }

    /** A formula that is not linear stands for all of its coefficients, which are then not constant. */
    private static int[] coefficients(Graph graph, Tape tape, int states) {
        int[] results = graph.call(tape, graph::load);
        List<Optional<AffineForm>> forms = AffineForm.split(graph, Port.STATE, results);
        return IntStream.range(0, results.length * states)
                .map(entry -> forms.get(entry / states)
                        .map(form -> form.coefficients().getOrDefault(entry % states, graph.zero()))
                        .orElse(results[entry / states]))
                .toArray();
    }

    private static int[] squares(Graph graph, int[] nodes) {
        return Arrays.stream(nodes).map(node -> graph.multiply(node, node)).toArray();
    }

    FilterLayout layout() {
        return layout;
    }

    /** Returns the tape of A, the squares of the noise, the initial variances, the rows of C, the errors' variances and sds. */
    Differentiable entries() {
        return entries;
    }

    /** Returns where the initial variances begin among the entries. */
    int spreads() {
        return layout.states() * (layout.states() + 1);
    }

    /** Returns where C begins. The errors' variances follow it, as they do in a step. */
    int outputs() {
        return spreads() + layout.states();
    }

    int deviations() {
        return outputs() + layout.gains();
    }

    /** Returns the model whose plain differences from the data the filter takes. Its starts may not be the caller's. */
    CompiledModel simulation() {
        return simulation;
    }

    FilterKernels full() {
        return full;
    }

    FilterKernels settled() {
        return settled;
    }
}
