package org.costate.bench.petab;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import org.costate.core.internal.model.SteadyStart;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/**
 * What depends on parameters alone, taken out of a model's tapes. The peer computes it once for a run, so it pays
 * nothing in a step for the way in which experiments choose their parameters.
 */
final class Coefficients {
    private final Graph graph = new Graph();
    private final Map<Integer, Integer> numbers = new LinkedHashMap<>();

    /** Returns a tape with the same results, whose parameter port holds the coefficients. */
    Tape takeFrom(Tape tape) {
        int[] shared = graph.copy(tape);
        Graph rest = new Graph();
        int[] copies = new int[tape.size()];
        IntConsumer need = node -> {
            if (isCoefficient(tape, node)) {
                numbers.putIfAbsent(shared[node], numbers.size());
                copies[node] = rest.load(Port.PARAMETER, numbers.getOrDefault(shared[node], -1));
            }
        };
        for (int node = 0; node < tape.size(); node++) {
            if (!isCoefficient(tape, node)) {
                for (int position = 0; position < tape.operation(node).arity(); position++) {
                    need.accept(tape.operand(node, position));
                }
                copies[node] = rest.copyNode(tape, node, copies);
            }
        }
        Arrays.stream(tape.results()).forEach(need);
        return rest.tapeLike(tape, copies);
    }

    private static boolean isCoefficient(Tape tape, int node) {
        return tape.isInvariant(node) && !tape.isConstant(node);
    }

    /** Returns the coefficients taken so far, from the model's parameter port with some of its elements changed. */
    Tape tape(List<SteadyStart.Change> changes) {
        Graph changed = new Graph();
        Tape plain = graph.tape(numbers.keySet().stream().mapToInt(node -> node).toArray());
        return changed.tape(changed.call(
                plain,
                (port, index) -> changes.stream()
                        .filter(change -> change.port() == port && change.index() == index)
                        .mapToInt(change -> changed.call(change.value(), changed::load)[0])
                        .findFirst()
                        .orElseGet(() -> changed.load(port, index))));
    }
}
