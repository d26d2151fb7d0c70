package org.costate.language.internal.elaboration;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.costate.core.internal.model.Delay;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.language.internal.syntax.Mistake;
import org.costate.language.internal.syntax.ModelLimits;
import org.costate.language.internal.syntax.Token;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Port;

/**
 * Pushes {@code delay} down to the states, inputs and unknown functions under it, so that an integrator need remember
 * only those. Each distinct pair of such a leaf and a lag is one signal.
 */
final class DelayCalls {
    /** Signals are numbered from here until it is known which of them the model reads. */
    private static final int PROVISIONAL = 1 << 24;

    private final Graph graph;
    private final List<Lagged> all = new ArrayList<>();
    private final Map<Lagged, Integer> numbers = new HashMap<>();
    /** For each lag, the nodes that were delayed by it. */
    private final Map<Integer, Map<Integer, Integer>> byLag = new HashMap<>();

    private final List<Integer> lines = new ArrayList<>();
    /** Those that finished tapes read. The inner one of two nested delays may be read by none. */
    private final Map<Integer, Integer> linked = new LinkedHashMap<>();

    private record Lagged(Port port, int index, int lag) {}

    DelayCalls(Graph graph) {
        this.graph = graph;
    }

    /** Returns the node of a formula's value, a lag earlier. */
    int delay(int formula, int lag, Token at) {
        if (graph.isZero(lag) || graph.isInvariant(formula)) {
            return formula;
        }
        int then = graph.subtract(graph.load(Port.SIGNAL, ModelDefinition.TIME), lag);
        return Subgraph.replace(
                graph, formula, byLag.computeIfAbsent(lag, ignored -> new HashMap<>()), (port, index) -> {
                    if (port == Port.SEED || (port == Port.SIGNAL && index == ModelDefinition.MEASURED)) {
                        throw new Mistake(
                                at,
                                "a derivative or `measured` cannot be delayed; delay a state, a definition or an input");
                    } else if (port == Port.PARAMETER) {
                        return graph.load(port, index);
                    } else if (port == Port.SIGNAL && index == ModelDefinition.TIME) {
                        return then;
                    }
                    return signal(
                            index < PROVISIONAL
                                    ? new Lagged(port, index, lag)
                                    : nest(all.get(index - PROVISIONAL), lag, then),
                            at);
                });
    }

    /** The inner lag is the one that held at the earlier instant. The only signal that a lag reads is t. */
    private Lagged nest(Lagged inner, int lag, int then) {
        int innerLag = Subgraph.replace(
                graph,
                inner.lag(),
                new HashMap<>(),
                (port, index) -> port == Port.SIGNAL ? then : graph.load(port, index));
        return new Lagged(inner.port(), inner.index(), graph.add(lag, innerLag));
    }

    private int signal(Lagged lagged, Token at) {
        if (numbers.putIfAbsent(lagged, all.size()) == null) {
            if (all.size() == ModelLimits.ELEMENTS) {
                throw new Mistake(at, "the model has more than " + ModelLimits.ELEMENTS + " delayed values; use fewer");
            }
            all.add(lagged);
            lines.add(at.line());
        }
        return graph.load(Port.SIGNAL, PROVISIONAL + Objects.requireNonNull(numbers.get(lagged)));
    }

    /** Returns the final place of a signal. */
    int position(int index, int firstDelay) {
        return index < PROVISIONAL
                ? index
                : firstDelay + linked.computeIfAbsent(index - PROVISIONAL, ignored -> linked.size());
    }

    /** Returns the delays, once all other tapes are made. */
    List<Delay> define(Linker linker) {
        return linked.keySet().stream()
                .map(number -> {
                    Lagged lagged = all.get(number);
                    return new Delay(lagged.port(), lagged.index(), linker.tape(lagged.lag()), lines.get(number));
                })
                .toList();
    }
}
