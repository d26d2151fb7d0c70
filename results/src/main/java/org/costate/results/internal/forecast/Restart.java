package org.costate.results.internal.forecast;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.Equations;
import org.costate.core.internal.model.Event;
import org.costate.core.internal.model.Feature;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.ParameterSlot;
import org.costate.core.internal.model.Trigger;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/** Rewrites a model to go on from a given state. */
final class Restart {
    /** An event this few roundings after the end was due there, as 3 times 0.1 is at 0.3. */
    private static final int ROUNDINGS = 4;

    private Restart() {}

    /** Keeps the last rewritten model, so that forecasts from one state share its kernels. */
    static final class Cache {
        private volatile Map<List<?>, CompiledModel> last = Map.of();

        /** Returns a rewritten model, given all else than its values that the rewriting depends on. */
        CompiledModel of(CompiledModel model, List<?> facts, Supplier<ModelDefinition> rewritten) {
            List<?> key = List.of(
                    facts,
                    model.definition().slots().stream()
                            .map(slot -> slot.parameter().start())
                            .toList());
            CompiledModel known = last.get(key);
            if (known == null) {
                known = model.withDefinition(rewritten.get());
                last = Map.of(key, known);
            }
            return known;
        }
    }

    /**
     * Returns a model that starts at any instant from some states of an end, and for the others from its own initial values.
     * Those states have their errors: the filter's, and what follows from the parameters'.
     */
    static ModelDefinition from(ModelDefinition model, FinalState end, Set<String> carried) {
        Graph graph = new Graph();
        List<String> states = model.states();
        int[] initial = graph.call(model.equations().initialValues(), graph::load);
        int[] spreads = graph.call(model.equations().initialSpreads(), graph::load);
        IntStream.Builder covariances = IntStream.builder();
        for (int i = 0; i < states.size(); i++) {
            String state = states.get(i);
            Map<String, Double> row =
                    carried.contains(state) ? end.covariance().getOrDefault(state, Map.of()) : Map.of();
            if (carried.contains(state)) {
                initial[i] = moving(
                        graph,
                        Objects.requireNonNull(end.states().get(state)),
                        end.slopes().getOrDefault(state, Map.of()),
                        model);
                spreads[i] = graph.constant(Math.sqrt(Math.max(0, row.getOrDefault(state, 0.0))));
            }
            for (String other : end.covariance().isEmpty() ? List.<String>of() : states.subList(0, i)) {
                covariances.add(graph.constant(carried.contains(other) ? row.getOrDefault(other, 0.0) : 0));
            }
        }
        Equations equations = model.equations()
                .withInitialValues(graph.tape(initial))
                .withInitialErrors(
                        graph.tape(spreads), graph.tape(covariances.build().toArray()));
        return withoutUnreadFirsts(model.with(draft -> {
            draft.equations = equations;
            draft.initialInstant = null;
            draft.steadyStart = null;
        }));
    }

    /** Returns a formula that has a value at the model's starts, and these slopes. */
    private static int moving(Graph graph, double value, Map<String, Double> slopes, ModelDefinition model) {
        int sum = graph.constant(value);
        for (int index = 0; index < model.slots().size(); index++) {
            ParameterSlot slot = model.slots().get(index);
            double slope = slopes.getOrDefault(slot.name(), 0.0);
            if (slope != 0 && slot.startFromData() == null) {
                int change = graph.subtract(
                        graph.load(Port.PARAMETER, index),
                        graph.constant(slot.parameter().start()));
                sum = graph.add(sum, graph.multiply(graph.constant(slope), change));
            }
        }
        return sum;
    }

    /** Tells whether it matters to a model where t counts from. */
    static boolean readsClock(ModelDefinition model) {
        return model.has(Feature.TIMED_EVENTS)
                || model.tapes().stream().anyMatch(tape -> tape.reads(Port.SIGNAL, ModelDefinition.TIME));
    }

    /** Adds an offset to the t that formulas see, since dated data counts t from its own first row. */
    static ModelDefinition onClock(ModelDefinition model, double offset) {
        return model.with(draft -> draft.events = withTimings(
                        model,
                        at -> new Trigger.At(
                                earlier(at.instant(), offset),
                                at.period(),
                                at.until() == null ? null : earlier(at.until(), offset))))
                .substitute((shifted, port, index) -> port == Port.SIGNAL && index == ModelDefinition.TIME
                        ? shifted.add(shifted.load(port, index), shifted.constant(offset))
                        : shifted.load(port, index));
    }

    /** Leaves out the timed events up to an instant, which a saved state has seen already. */
    static ModelDefinition withEventsAfter(ModelDefinition model, double end) {
        return model.with(draft -> draft.events = withTimings(
                model, at -> new Trigger.At(firstAfter(at, end + ROUNDINGS * Math.ulp(end)), at.period(), at.until())));
    }

    /** An event that runs once, and is past, gets an instant before any run. */
    private static Tape firstAfter(Trigger.At at, double instant) {
        Graph graph = new Graph();
        int first = graph.call(at.instant(), graph::load)[0];
        int end = graph.constant(instant);
        int later = graph.constant(-Double.MAX_VALUE);
        if (at.period() != null) {
            int period = graph.call(at.period(), graph::load)[0];
            int passed = graph.apply(Operation.FLOOR, graph.divide(graph.subtract(end, first), period));
            later = graph.add(first, graph.multiply(period, graph.add(passed, graph.constant(1))));
        }
        return graph.tape(graph.select(graph.apply(Operation.LESS, end, first), first, later));
    }

    private static Tape earlier(Tape instant, double by) {
        Graph graph = new Graph();
        return graph.tape(graph.subtract(graph.call(instant, graph::load)[0], graph.constant(by)));
    }

    private static List<Event> withTimings(ModelDefinition model, UnaryOperator<Trigger.At> change) {
        return model.events().stream()
                .map(event -> event.trigger() instanceof Trigger.At at
                        ? new Event(change.apply(at), event.targets(), event.values(), event.line())
                        : event)
                .toList();
    }

    /** The data need not hold a first measurement that only a replaced initial value read. */
    private static ModelDefinition withoutUnreadFirsts(ModelDefinition model) {
        int slots = model.slots().size();
        Equations equations = model.equations();
        boolean readsFirsts = model.tapes().stream()
                .filter(tape -> tape != equations.reports())
                .flatMapToInt(tape -> Arrays.stream(tape.elementsRead(Port.PARAMETER)))
                .anyMatch(index -> index >= slots && index < model.firstConstant());
        return readsFirsts
                ? model
                : model.with(draft -> draft.firsts = List.of())
                        .substitute((graph, port, index) -> port != Port.PARAMETER || index < slots
                                ? graph.load(port, index)
                                : index < model.firstConstant()
                                        ? graph.constant(Double.NaN)
                                        : graph.load(
                                                port, index - model.firsts().size()));
    }
}
