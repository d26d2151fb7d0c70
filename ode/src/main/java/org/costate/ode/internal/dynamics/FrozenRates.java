package org.costate.ode.internal.dynamics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.costate.core.internal.model.Interpolation;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/**
 * The rates with their switches frozen, so that they are smooth through a step.
 *
 * <p>A switch is a function g, such as {@code T - setpoint}, whose sign decides a comparison, a {@code sign}, or the
 * kink of {@code abs}, {@code min} or {@code max}. The rates read its <em>position</em>, -1, 0 or 1, from a signal
 * after the model's own. The integrator finds where g leaves its position, ends a step there, and throws the switch.
 *
 * @param switches result k is g for switch k; it may read the positions of earlier ones
 * @param lines where each switch stands in the model text
 */
public record FrozenRates(Tape rates, Tape switches, int[] lines) {
    /** A limiter in every cell of a large model would end steps all the time; error control handles its kinks. */
    private static final int MOST_STATE_KINKS = 32;

    private static final Set<Operation> KINKS = EnumSet.of(Operation.ABS, Operation.MIN, Operation.MAX);
    private static final Set<Operation> PARTLY_DEFINED =
            EnumSet.of(Operation.SQRT, Operation.LOG, Operation.LOG10, Operation.POWER, Operation.ASIN, Operation.ACOS);

    /**
     * Freezes a model's rates.
     *
     * @param kinks whether kinks count too; the fixed schemes, which promise no accuracy, step over them
     */
    public static FrozenRates of(ModelDefinition model, boolean kinks) {
        return new Freezer(model, kinks).freeze();
    }

    public boolean watchesState() {
        return switches.reads(Port.STATE);
    }

    public List<Thresholds> thresholds() {
        return Collections.nCopies(count(), Thresholds.SIGN);
    }

    public int count() {
        return lines.length;
    }

    private static final class Freezer {
        private final Graph graph = new Graph();
        private final ModelDefinition model;
        private final Tape tape;
        private final boolean timeKinks;
        private final boolean stateKinks;
        private final Map<List<Integer>, Integer> positions = new HashMap<>();
        private final List<Integer> functions = new ArrayList<>();
        private final List<Integer> lines = new ArrayList<>();
        private final int[] copies;
        /** Whether a node of the tape can change within a step, once the switches under it are frozen. */
        private final boolean[] varies;

        Freezer(ModelDefinition model, boolean kinks) {
            this.model = model;
            tape = model.equations().rates();
            timeKinks = kinks;
            stateKinks = kinks
                    && IntStream.range(0, tape.size())
                                    .filter(node ->
                                            KINKS.contains(tape.operation(node)) && tape.dependsOn(node, Port.STATE))
                                    .count()
                            <= MOST_STATE_KINKS;
            copies = new int[tape.size()];
            varies = new boolean[tape.size()];
        }

        FrozenRates freeze() {
            for (int node = 0; node < tape.size(); node++) {
                graph.setLine(tape.line(node));
                varies[node] = tape.operation(node) == Operation.LOAD && isVarying(tape.port(node), tape.index(node));
                for (int position = 0; position < tape.operation(node).arity(); position++) {
                    varies[node] |= varies[tape.operand(node, position)];
                }
                copies[node] = varies[node] ? frozen(node) : graph.copyNode(tape, node, copies);
            }
            return new FrozenRates(
                    functions.isEmpty() ? tape : graph.tape(guardedResults()),
                    graph.tape(functions.stream().mapToInt(Integer::intValue).toArray()),
                    lines.stream().mapToInt(Integer::intValue).toArray());
        }

        private boolean isVarying(Port port, int index) {
            int input = index - ModelDefinition.FIRST_INPUT;
            boolean held = input >= 0
                    && input < model.inputs().size()
                    && model.inputs().get(input).interpolation() == Interpolation.HOLD;
            return port == Port.STATE || (port == Port.SIGNAL && !held);
        }

        private int frozen(int node) {
            Operation operation = tape.operation(node);
            boolean isKink = KINKS.contains(operation) && (tape.dependsOn(node, Port.STATE) ? stateKinks : timeKinks);
            boolean isJump =
                    operation == Operation.LESS || operation == Operation.LESS_OR_EQUAL || operation == Operation.SIGN;
            if (!isKink && !isJump) {
                return graph.copyNode(tape, node, copies);
            }
            int a = copies[tape.operand(node, 0)];
            int b = operation.arity() == 1 ? graph.zero() : copies[tape.operand(node, 1)];
            int position = position(a, b, tape.line(node));
            varies[node] = isKink;
            int below = graph.apply(Operation.LESS, position, graph.zero());
            int notAbove = graph.apply(Operation.LESS_OR_EQUAL, position, graph.zero());
            return switch (operation) {
                case SIGN -> position;
                case LESS -> below;
                case LESS_OR_EQUAL -> notAbove;
                case ABS -> graph.select(below, graph.negate(a), a);
                case MIN -> graph.select(notAbove, a, b);
                default -> graph.select(below, b, a);
            };
        }

        /** Returns the node for the sign of a - b. Comparisons of the same two values share a switch. */
        private int position(int a, int b, int line) {
            Integer opposite = positions.get(List.of(b, a));
            if (opposite != null) {
                return graph.negate(opposite);
            }
            return positions.computeIfAbsent(List.of(a, b), key -> {
                functions.add(graph.subtract(a, b));
                lines.add(line);
                return graph.load(Port.SIGNAL, model.signalCount() + functions.size() - 1);
            });
        }

        /**
         * A trial step may carry a frozen branch past its switch, to where it is undefined, as with
         * {@code if(h > 0, sqrt(h), 0)}. Such a rate then falls back on the formula as typed.
         */
        private int[] guardedResults() {
            boolean[] risky = tape.reachedFrom(this::isPartlyDefined);
            int[] typed = graph.copy(tape);
            return Arrays.stream(tape.results())
                    .map(result -> {
                        int frozen = copies[result];
                        graph.setLine(tape.line(result));
                        int isNumber = graph.apply(
                                Operation.OR_ELSE, graph.apply(Operation.LESS_OR_EQUAL, frozen, frozen), graph.zero());
                        return risky[result] ? graph.select(isNumber, frozen, typed[result]) : frozen;
                    })
                    .toArray();
        }

        private boolean isPartlyDefined(int node) {
            boolean isWholePower = tape.operation(node) == Operation.POWER
                    && tape.isConstant(tape.operand(node, 1))
                    && tape.value(tape.operand(node, 1)) % 1 == 0;
            return PARTLY_DEFINED.contains(tape.operation(node)) && !isWholePower && !tape.isSteady(node);
        }
    }
}
