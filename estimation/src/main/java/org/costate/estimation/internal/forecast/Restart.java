package org.costate.estimation.internal.forecast;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.costate.core.internal.model.Equations;
import org.costate.core.internal.model.Event;
import org.costate.core.internal.model.ModelDefinition;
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

    /**
     * Returns a model that starts at any instant, from these states, and for the others from its own initial values.
     *
     * @param clockOffset is added to the t that formulas see, since dated data counts t from its own first row
     */
    static ModelDefinition of(ModelDefinition model, Map<String, Double> states, double clockOffset) {
        Graph graph = new Graph();
        int[] initial = graph.call(model.equations().initialValues(), graph::load);
        Arrays.setAll(initial, index -> {
            Double value = states.get(model.states().get(index));
            return value == null ? initial[index] : graph.constant(value);
        });
        ModelDefinition restarted = model.with(draft -> {
            draft.equations = model.equations().withInitialValues(graph.tape(initial));
            draft.initialInstant = null;
            draft.events = withTimings(
                    model,
                    at -> new Trigger.At(
                            earlier(at.instant(), clockOffset),
                            at.period(),
                            at.until() == null ? null : earlier(at.until(), clockOffset)));
        });
        return withoutUnreadFirsts(restarted)
                .substitute((shifted, port, index) -> port == Port.SIGNAL && index == ModelDefinition.TIME
                        ? shifted.add(shifted.load(port, index), shifted.constant(clockOffset))
                        : shifted.load(port, index));
    }

    /** Refuses an event that needs more of the past than the state at the end of a fit. */
    static void requireMemoryless(ModelDefinition model, Event event) {
        boolean remembers = event.trigger() instanceof Trigger.When when
                ? when.waiting() != null || when.initially()
                : event.trigger() instanceof Trigger.At at
                        && Stream.of(at.instant(), at.period(), at.until())
                                .anyMatch(tape -> tape != null && tape.reads(Port.SIGNAL));
        if (remembers) {
            throw model.text()
                    .error(
                            event.line(),
                            "a forecast cannot take an event with `after`, `initially` or `start`, for the fit's end does not tell whether it is still to come");
        }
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
