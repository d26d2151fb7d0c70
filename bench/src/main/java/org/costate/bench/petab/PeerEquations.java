package org.costate.bench.petab;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.costate.core.internal.model.Backend;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.Event;
import org.costate.core.internal.model.Feature;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.Observation;
import org.costate.core.internal.model.Trigger;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;
import org.costate.tape.internal.graph.TapeCompiler;
import org.costate.tape.internal.graph.Variables;

/**
 * A model's formulas in the form that a root-finding integrator needs. Each comparison that can turn during a run is a
 * switch: a signal that the integrator holds, and flips at a root. {@code bench/petab/model.h} says what each tape is.
 */
final class PeerEquations {
    private static final Backend PEER = Backend.claiming(
                    "the peer",
                    Feature.CONDITIONS,
                    Feature.STEADY_START,
                    Feature.TIMED_EVENTS,
                    Feature.CONDITIONAL_EVENTS)
            .leaving(Feature.Concern.COST);

    private final ModelDefinition model;
    private final TapeCompiler compiler;
    private final Graph graph = new Graph();
    /** For each comparison that is a switch, in the order of their signals, what is positive while it holds. */
    private final Map<Integer, Integer> roots = new LinkedHashMap<>();

    private final int resting;
    private final int[] rates;
    private final int[] conditions;

    PeerEquations(CompiledModel compiled) {
        model = compiled.definition();
        compiler = compiled.compiler();
        PEER.require(model);
        resting = graph.load(Port.SIGNAL, firstSwitch() - 1);
        rates = withSwitches(model.equations().rates());
        conditions = model.events().stream().mapToInt(this::condition).toArray();
    }

    int firstSwitch() {
        return model.signalCount() + 1;
    }

    Tape rates() {
        return graph.tape(rates);
    }

    Tape conditions() {
        return graph.tape(conditions);
    }

    Tape comparisons() {
        return graph.tape(roots.keySet().stream().mapToInt(node -> node).toArray());
    }

    Tape roots() {
        return graph.tape(roots.values().stream().mapToInt(node -> node).toArray());
    }

    Tape rootRates() {
        Tape tangent = compiler.tangent(roots(), new Variables(rates.length, 0, ModelDefinition.TIME, 1));
        int clock = graph.subtract(graph.one(), resting);
        return graph.tape(graph.call(
                tangent,
                (port, index) ->
                        port != Port.SEED ? graph.load(port, index) : index < rates.length ? rates[index] : clock));
    }

    Tape assignment(Event event) {
        int[] states = IntStream.range(0, rates.length)
                .map(state -> graph.load(Port.STATE, state))
                .toArray();
        int[] values = graph.call(event.values(), graph::load);
        for (int k = 0; k < values.length; k++) {
            states[event.targets()[k]] = values[k];
        }
        return graph.tape(states);
    }

    Tape observation(int index) {
        Observation observation = model.observations().get(index);
        Tape deviation = observation.deviation();
        if (deviation == null) {
            throw model.text().error(observation.line(), "the peer needs the width of the noise");
        }
        Tape observed = model.equations().observed();
        int prediction = graph.copy(observed)[observed.result(index)];
        int measured = graph.load(Port.SIGNAL, ModelDefinition.MEASURED);
        int miss = observation.comparison() == Observation.Comparison.LOG
                ? graph.apply(Operation.LOG, graph.divide(prediction, measured))
                : graph.subtract(prediction, measured);
        int width = graph.call(deviation, graph::load)[0];
        return graph.tape(graph.divide(miss, width), graph.apply(Operation.LOG, width));
    }

    private int condition(Event event) {
        boolean readsTime = event.values().reads(Port.SIGNAL);
        if (!readsTime && event.trigger() instanceof Trigger.At at && at.period() == null) {
            Graph due = new Graph();
            int instant = due.call(at.instant(), due::load)[0];
            int isDue = due.apply(Operation.LESS_OR_EQUAL, instant, due.load(Port.SIGNAL, ModelDefinition.TIME));
            return graph.apply(Operation.AND, withSwitches(due.tape(isDue))[0], graph.apply(Operation.NOT, resting));
        }
        if (!readsTime
                && event.trigger() instanceof Trigger.When when
                && when.waiting() == null
                && when.priority() == null) {
            return withSwitches(when.condition())[0];
        }
        throw model.text()
                .error(event.line(), "the peer takes no event that repeats, waits, has a priority or reads t");
    }

    /** Copies a tape with signals in place of its switches, and returns its results. */
    private int[] withSwitches(Tape tape) {
        int[] asTyped = graph.copy(tape);
        int[] copies = new int[tape.size()];
        for (int node = 0; node < tape.size(); node++) {
            Operation operation = tape.operation(node);
            if (!tape.isInvariant(node) && (operation == Operation.LESS || operation == Operation.LESS_OR_EQUAL)) {
                roots.putIfAbsent(
                        asTyped[node], graph.subtract(copies[tape.operand(node, 1)], copies[tape.operand(node, 0)]));
                List<Integer> switches = new ArrayList<>(roots.keySet());
                copies[node] = graph.load(Port.SIGNAL, firstSwitch() + switches.indexOf(asTyped[node]));
            } else {
                copies[node] = graph.copyNode(tape, node, copies);
            }
        }
        return Arrays.stream(tape.results()).map(result -> copies[result]).toArray();
    }
}
