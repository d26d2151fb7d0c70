package org.costate.estimation.internal.experiment;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.Observation;
import org.costate.estimation.internal.objective.InnerScale;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/** Finds the scales, offsets and noise levels: what no state depends on, and no observed formula other than linearly. */
final class InnerSlots {
    private static final int NONLINEAR = 2;

    private InnerSlots() {}

    /** Returns them by their positions among the parameters. A delay could not be observed again, so it leaves none. */
    static Map<Integer, InnerScale> of(List<ExperimentPlan> plans, UnknownLayout layout) {
        ModelDefinition model = plans.get(0).definition();
        Map<Integer, InnerScale> inner = new TreeMap<>();
        if (model.states().isEmpty() || !model.delays().isEmpty()) {
            return inner;
        }
        BitSet slots = read(model.observations().stream()
                .map(Observation::deviation)
                .filter(Objects::nonNull)
                .toList());
        slots.or(read(List.of(model.equations().observed())));
        slots.clear(model.slots().size(), Integer.MAX_VALUE);
        if (!slots.isEmpty()) {
            slots.andNot(read(UsedSlots.dynamics(model)));
        }
        for (int slot : slots.stream().toArray()) {
            int[] degrees = degrees(model.equations().observed(), slot);
            if (Arrays.stream(degrees).allMatch(degree -> degree < NONLINEAR)) {
                InnerScale scale = scale(model.observations(), degrees);
                IntStream.range(0, plans.size())
                        .map(experiment -> layout.slots(experiment).parameterOf(slot))
                        .filter(parameter -> parameter >= 0)
                        .forEach(parameter -> inner.put(parameter, scale));
            }
        }
        return inner;
    }

    private static BitSet read(List<Tape> tapes) {
        BitSet read = new BitSet();
        tapes.forEach(tape -> Arrays.stream(tape.elementsRead(Port.PARAMETER)).forEach(read::set));
        return read;
    }

    private static InnerScale scale(List<Observation> observations, int[] degrees) {
        int[] readers =
                IntStream.range(0, degrees.length).filter(i -> degrees[i] > 0).toArray();
        if (readers.length == 0) {
            return InnerScale.SQUARE;
        }
        return Arrays.stream(readers).allMatch(i -> observations.get(i).comparison() == Observation.Comparison.LOG)
                ? InnerScale.LOGARITHM
                : InnerScale.VALUE;
    }

    /** Returns the degree of each result as a polynomial in one slot: 0, 1, or {@link #NONLINEAR} for anything else. */
    private static int[] degrees(Tape tape, int slot) {
        int[] degrees = new int[tape.size()];
        int[] of = new int[3];
        for (int node = 0; node < tape.size(); node++) {
            Arrays.fill(of, 0);
            for (int position = 0; position < tape.operation(node).arity(); position++) {
                of[position] = degrees[tape.operand(node, position)];
            }
            int degree =
                    switch (tape.operation(node)) {
                        case LOAD -> tape.isLoad(node, Port.PARAMETER) && tape.index(node) == slot ? 1 : 0;
                        case ADD, SUBTRACT, NEGATE -> Math.max(of[0], of[1]);
                        case MULTIPLY -> of[0] + of[1];
                        case DIVIDE -> of[0] + NONLINEAR * of[1];
                        case SELECT -> NONLINEAR * of[0] + Math.max(of[1], of[2]);
                        default -> NONLINEAR * (of[0] + of[1] + of[2]);
                    };
            degrees[node] = Math.min(degree, NONLINEAR);
        }
        return Arrays.stream(tape.results()).map(node -> degrees[node]).toArray();
    }
}
