package org.costate.ode.internal.dynamics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.costate.core.internal.model.Interpolation;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.Trigger;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/** Finds a model's switches, and writes its {@link FrozenRates}. */
final class Freezer {
    /** A limiter in every cell of a large model would end steps all the time; error control handles its kinks. */
    private static final int MOST_STATE_KINKS = 32;

    private final Graph graph = new Graph();
    private final ModelDefinition model;
    private final Tape rates;
    private final boolean timeKinks;
    private final boolean stateKinks;
    private final Map<Switch, Integer> positions = new LinkedHashMap<>();
    private final List<Integer> lines = new ArrayList<>();

    /** A switch whose function is the difference of two nodes. */
    private record Switch(Thresholds thresholds, int left, int right) {}

    Freezer(ModelDefinition model, boolean kinks) {
        this.model = model;
        rates = model.equations().rates();
        timeKinks = kinks;
        stateKinks = kinks
                && IntStream.range(0, rates.size())
                                .filter(node -> rates.operation(node).family() == Operation.Family.KINK
                                        && rates.dependsOn(node, Port.STATE))
                                .count()
                        <= MOST_STATE_KINKS;
    }

    FrozenRates freeze() {
        int[] frozenRates = freeze(rates, true);
        Tape frozen = positions.isEmpty() ? rates : graph.tape(guarded(frozenRates));
        int[] conditions = model.events().stream()
                .mapToInt(event -> event.trigger() instanceof Trigger.When when
                        ? freeze(when.condition(), false)[0]
                        : graph.zero())
                .toArray();
        int[] functions = positions.keySet().stream()
                .mapToInt(found -> graph.subtract(found.left(), found.right()))
                .toArray();
        return new FrozenRates(
                frozen,
                graph.tape(conditions),
                graph.tape(functions),
                positions.keySet().stream().map(Switch::thresholds).toList(),
                lines.stream().mapToInt(Integer::intValue).toArray());
    }

    /** Copies a tape with its switches frozen, and returns its results. */
    private int[] freeze(Tape tape, boolean kinks) {
        int[] copies = new int[tape.size()];
        // Whether a node can change within a step, once the switches under it are frozen.
        boolean[] varies = new boolean[tape.size()];
        for (int node = 0; node < tape.size(); node++) {
            graph.setLine(tape.line(node));
            Operation operation = tape.operation(node);
            varies[node] = operation == Operation.LOAD && isVarying(tape.port(node), tape.index(node));
            for (int position = 0; position < operation.arity(); position++) {
                varies[node] |= varies[tape.operand(node, position)];
            }
            copies[node] = graph.copyNode(tape, node, copies);
            boolean smooth = operation.family() == Operation.Family.KINK
                    && !(kinks && (tape.dependsOn(node, Port.STATE) ? stateKinks : timeKinks));
            if (varies[node] && operation.isSwitch() && !smooth) {
                copies[node] = frozen(copies[node], tape.line(node));
                varies[node] = !operation.isPiecewiseConstant();
            }
        }
        return Arrays.stream(tape.results()).map(result -> copies[result]).toArray();
    }

    /** Held inputs and held values change only between steps. */
    private boolean isVarying(Port port, int index) {
        int input = index - ModelDefinition.FIRST_INPUT;
        return switch (port) {
            case STATE -> !rates.isExactly(rates.result(index), 0);
            case SIGNAL ->
                input < 0
                        || input >= model.inputs().size()
                        || model.inputs().get(input).interpolation() != Interpolation.HOLD;
            case PARAMETER, SEED -> false;
        };
    }

    /** Returns what stands for a node of the graph while no switch is thrown. */
    private int frozen(int node, int line) {
        int a = graph.operand(node, 0);
        int b = graph.operation(node).arity() == 2 ? graph.operand(node, 1) : graph.zero();
        return switch (graph.operation(node)) {
            case SIGN -> sign(a, b, line);
            case FLOOR -> floor(a, line);
            case MOD -> graph.subtract(a, graph.multiply(b, floor(graph.divide(a, b), line)));
            case LESS, LESS_OR_EQUAL, EQUAL -> compare(graph.operation(node), a, b, line);
            case ABS -> graph.select(compare(Operation.LESS, a, b, line), graph.negate(a), a);
            case MIN -> graph.select(compare(Operation.LESS_OR_EQUAL, a, b, line), a, b);
            case MAX -> graph.select(compare(Operation.LESS, a, b, line), b, a);
            default -> throw new IllegalArgumentException(graph.operation(node) + " is a switch with no frozen form");
        };
    }

    private int floor(int a, int line) {
        return position(new Switch(Thresholds.FLOOR, a, graph.zero()), line);
    }

    private int compare(Operation comparison, int a, int b, int line) {
        return graph.apply(comparison, sign(a, b, line), graph.zero());
    }

    /** Returns the node for the sign of a - b. Comparisons of the same two values share a switch. */
    private int sign(int a, int b, int line) {
        Integer opposite = positions.get(new Switch(Thresholds.SIGN, b, a));
        return opposite != null ? graph.negate(opposite) : position(new Switch(Thresholds.SIGN, a, b), line);
    }

    private int position(Switch wanted, int line) {
        return positions.computeIfAbsent(wanted, absent -> {
            lines.add(line);
            return graph.load(Port.SIGNAL, model.signalCount() + lines.size() - 1);
        });
    }

    /**
     * A trial step may carry a frozen branch past its switch, to where it is undefined, as with
     * {@code if(h > 0, sqrt(h), 0)}. Such a rate then falls back on the formula as typed.
     */
    private int[] guarded(int[] frozen) {
        boolean[] risky = rates.reachedFrom(this::isPartlyDefined);
        int[] typed = graph.call(rates, graph::load);
        return IntStream.range(0, frozen.length)
                .map(state -> {
                    graph.setLine(rates.line(rates.result(state)));
                    int isNumber = graph.apply(
                            Operation.OR_ELSE,
                            graph.apply(Operation.LESS_OR_EQUAL, frozen[state], frozen[state]),
                            graph.zero());
                    return risky[rates.result(state)]
                            ? graph.select(isNumber, frozen[state], typed[state])
                            : frozen[state];
                })
                .toArray();
    }

    private boolean isPartlyDefined(int node) {
        boolean isWholePower = rates.operation(node) == Operation.POWER
                && rates.isConstant(rates.operand(node, 1))
                && rates.value(rates.operand(node, 1)) % 1 == 0;
        return rates.operation(node).isPartlyDefined() && !isWholePower && !rates.isSteady(node);
    }
}
