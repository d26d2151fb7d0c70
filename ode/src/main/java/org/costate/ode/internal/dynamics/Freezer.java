package org.costate.ode.internal.dynamics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.costate.core.internal.model.Delay;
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
    private final boolean edges;
    private final boolean timeKinks;
    private final boolean stateKinks;
    private final Map<Difference, Integer> numbers = new HashMap<>();
    private final List<Integer> functions = new ArrayList<>();
    private final List<Switch> switches = new ArrayList<>();

    /** A switch's function, as the difference of two nodes. */
    private record Difference(Thresholds thresholds, int left, int right) {}

    /**
     * Creates a freezer.
     *
     * @param edges whether the arguments of roots are watched too, so that they can come to rest at zero
     */
    Freezer(ModelDefinition model, boolean kinks, boolean edges) {
        this.edges = edges;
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
        // The delays come first, so that their switches have the same numbers with and without edges.
        model.delays().forEach(this::watch);
        int[] frozenRates = freeze(rates, true);
        Tape frozen = switches.isEmpty() ? rates : graph.tape(guarded(frozenRates));
        int[] conditions = model.events().stream()
                .mapToInt(event -> event.trigger() instanceof Trigger.When when
                        ? freeze(when.condition(), false)[0]
                        : graph.zero())
                .toArray();

        return new FrozenRates(
                frozen,
                graph.tape(conditions),
                graph.tape(functions.stream().mapToInt(Integer::intValue).toArray()),
                List.copyOf(switches));
    }

    private void watch(Delay delay) {
        int lag = freeze(delay.lag(), true)[0];
        int number = (int) switches.stream()
                .filter(found -> found.kind() == Switch.Kind.DELAY)
                .count();
        functions.add(graph.subtract(graph.load(Port.SIGNAL, ModelDefinition.TIME), lag));
        switches.add(new Switch(Switch.Kind.DELAY, delay.line(), number));
    }

    /** Copies a tape with its switches frozen, and returns its results. Kinks matter only in the rates. */
    private int[] freeze(Tape tape, boolean ofRates) {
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
                    && !(ofRates && (tape.dependsOn(node, Port.STATE) ? stateKinks : timeKinks));
            if (varies[node] && operation.isSwitch() && !smooth) {
                copies[node] = frozen(copies[node], tape.line(node));
                varies[node] = !operation.isPiecewiseConstant();
            } else if (varies[node] && edges && ofRates && hasEdge(tape, node)) {
                copies[node] = resting(copies[node], tape.line(node));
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
        Operation operation = graph.operation(node);
        int a = graph.operand(node, 0);
        int b = operation.arity() == 2 ? graph.operand(node, 1) : graph.zero();
        return switch (operation) {
            case SIGN -> sign(Switch.Kind.JUMP, a, b, line);
            case FLOOR -> floor(a, line);
            case MOD -> graph.subtract(a, graph.multiply(b, floor(graph.divide(a, b), line)));
            case LESS, LESS_OR_EQUAL, EQUAL -> graph.apply(operation, sign(Switch.Kind.JUMP, a, b, line), graph.zero());
            case ABS -> graph.select(kink(Operation.LESS, a, b, line), graph.negate(a), a);
            case MIN -> graph.select(kink(Operation.LESS_OR_EQUAL, a, b, line), a, b);
            case MAX -> graph.select(kink(Operation.LESS, a, b, line), b, a);
            default -> throw new IllegalArgumentException(operation + " is a switch with no frozen form");
        };
    }

    private int floor(int a, int line) {
        return position(Switch.Kind.FLOOR, a, graph.zero(), line);
    }

    private int kink(Operation comparison, int a, int b, int line) {
        return graph.apply(comparison, sign(Switch.Kind.KINK, a, b, line), graph.zero());
    }

    /** Returns the node for the sign of a - b. Comparisons of the same two values share a switch. */
    private int sign(Switch.Kind kind, int a, int b, int line) {
        return numbers.containsKey(new Difference(FixedThresholds.SIGN, b, a))
                ? graph.negate(position(kind, b, a, line))
                : position(kind, a, b, line);
    }

    private int position(Switch.Kind kind, int a, int b, int line) {
        Switch wanted = new Switch(kind, line, -1);
        int number = numbers.computeIfAbsent(new Difference(wanted.thresholds(), a, b), absent -> switches.size());
        if (number == switches.size()) {
            switches.add(wanted);
            functions.add(graph.subtract(a, b));
        } else if (kind == Switch.Kind.JUMP && switches.get(number).kind() == Switch.Kind.KINK) {
            switches.set(number, wanted);
        }
        return graph.load(Port.SIGNAL, model.signalCount() + number);
    }

    /** Tells whether a node is a root, or a power that may be one, of something that depends on the state. */
    static boolean hasEdge(Tape tape, int node) {
        Operation operation = tape.operation(node);
        return (operation == Operation.SQRT || operation == Operation.POWER)
                && isPartlyDefined(tape, node)
                && tape.dependsOn(tape.operand(node, 0), Port.STATE);
    }

    /** Returns a root whose argument counts as zero once it has come to rest there, and in a trial step that overshoots. */
    private int resting(int node, int line) {
        int a = graph.operand(node, 0);
        int inside = graph.apply(
                Operation.LESS,
                graph.zero(),
                graph.apply(Operation.MIN, a, position(Switch.Kind.EDGE, a, graph.zero(), line)));
        return graph.apply(graph.operation(node), graph.select(inside, a, graph.zero()), graph.operand(node, 1));
    }

    /**
     * A trial step may carry a frozen branch past its switch, to where it is undefined, as with
     * {@code if(h > 0, sqrt(h), 0)}. Such a rate then falls back on the formula as typed.
     */
    private int[] guarded(int[] frozen) {
        boolean[] risky = rates.reachedFrom(node -> isPartlyDefined(rates, node));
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

    private static boolean isPartlyDefined(Tape tape, int node) {
        boolean isWholePower = tape.operation(node) == Operation.POWER
                && tape.isConstant(tape.operand(node, 1))
                && tape.value(tape.operand(node, 1)) % 1 == 0;
        return tape.operation(node).isPartlyDefined() && !isWholePower && !tape.isInvariant(node);
    }
}
