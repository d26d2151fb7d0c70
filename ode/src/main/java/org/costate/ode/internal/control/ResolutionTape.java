package org.costate.ode.internal.control;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.RangeTape;
import org.costate.tape.internal.graph.Tape;

/**
 * Writes the tape that counts the fronts and the poles which a step passes without resolving them. It reads signal i at
 * the step's two ends from elements 2i and 2i + 1, and the state at its far end from the seed.
 *
 * <p>Sums and products cannot be much sharper than their terms. Whatever is narrow comes from a function that is flat
 * but for a window of its argument, such as exp, tanh or 1/(K + x). Each gets a <em>phase</em>, which moves only within
 * that window, and whose range over a step must be no wider than 1. Some stage then falls into the window, and error
 * control does the rest. No factor in front of the function plays a part, so neither do units. ResolutionTest holds the
 * constants.
 */
final class ResolutionTape {
    /** An exponential counts from e^-48 to e^48, and may change by e^8 in a step. */
    private static final double E_FOLDS = 8;

    private static final double MOST_PHASE = 6;
    /** A phase of this times a share between 0 and 1 keeps a step from going from under a tenth to over nine tenths. */
    private static final double SHARE = 1.25;
    /** A power up to this is as smooth as the polynomials that a step follows. */
    private static final double GENTLE_POWER = 4;
    /** A front in every cell of a large model costs as much as the step. Of those, error control sees some at any time. */
    private static final int MOST_STATE_PHASES = 64;
    /** A denominator with a difference or a function in it is as often a singularity that cancels, as in sin(x)/x. */
    private static final Set<Operation> PLAIN =
            EnumSet.of(Operation.LOAD, Operation.ADD, Operation.MULTIPLY, Operation.DIVIDE, Operation.POWER);

    private final Tape rates;
    private final Graph graph = new Graph();
    private final int[] copies;

    /** Marks the nodes that change, and are no polynomials in t. */
    private final boolean[] irregular;
    /** The nodes of the rates that are taken to run straight from one end to the other. The phases load them as states. */
    private final List<Integer> straight = new ArrayList<>();

    /** The node of the rates that each phase belongs to. */
    private int[] phased = {};

    private ResolutionTape(Tape rates) {
        this.rates = rates;
        copies = new int[rates.size()];
        irregular = rates.reachedFrom(node -> !rates.isInvariant(node) && !keepsPolynomial(node));
        boolean[] curved = rates.reachedFrom(this::isSquareOrPower);
        boolean[] distance = rates.reachedFrom(node -> (isSquareOrPower(node) && isSum(rates.operand(node, 0)))
                || (isSum(node) && curved[rates.operand(node, 0)] && curved[rates.operand(node, 1)]));
        boolean[] moving = rates.reachedFrom(node -> rates.isLoad(node, Port.STATE)
                || (rates.isLoad(node, Port.SIGNAL) && rates.index(node) != ModelDefinition.TIME));
        for (int node = 0; node < copies.length; node++) {
            // The ranges of two states that move together would say that their difference is large. But a squared
            // distance, such as (x - c)^2 or x^2 + y^2, may dip between the ends.
            boolean isStraight =
                    rates.operation(node) == Operation.LOAD || (isSum(node) && moving[node] && !distance[node]);
            if (isStraight && !rates.isInvariant(node)) {
                copies[node] = graph.load(Port.STATE, straight.size());
                straight.add(node);
            } else {
                copies[node] = graph.copyNode(rates, node, copies);
            }
        }
    }

    static Tape of(Tape rates) {
        ResolutionTape writer = new ResolutionTape(rates);
        Graph graph = new Graph();
        int[] before = graph.inline(rates, (port, index) -> graph.load(port, port == Port.SIGNAL ? 2 * index : index));
        int[] after = graph.inline(
                rates,
                (port, index) ->
                        graph.load(port == Port.STATE ? Port.SEED : port, port == Port.SIGNAL ? 2 * index + 1 : index));
        int[] ranges = graph.call(RangeTape.of(writer.phases()), (port, index) -> {
            if (port != Port.STATE) {
                return graph.load(port, index);
            }
            int node = writer.straight.get(index / 2);
            return graph.apply(index % 2 == 0 ? Operation.MIN : Operation.MAX, before[node], after[node]);
        });
        // The switches keep their positions throughout a step, so its start tells which waves count.
        int[] passing = Gates.passing(rates, graph, before);
        IntStream margins = IntStream.range(0, ranges.length / 2)
                .map(k -> graph.multiply(
                        graph.subtract(graph.add(ranges[2 * k], graph.one()), ranges[2 * k + 1]),
                        Gates.isWave(rates, writer.phased[k]) ? passing[writer.phased[k]] : graph.one()));
        return graph.tape(
                countNegative(graph, margins.distinct()),
                countNegative(
                        graph, writer.plainDenominators().map(node -> graph.multiply(before[node], after[node]))));
    }

    /** What is undefined does not count. */
    private static int countNegative(Graph graph, IntStream nodes) {
        return nodes.map(node -> graph.apply(Operation.LESS, node, graph.zero()))
                .map(isNegative -> graph.apply(Operation.OR_ELSE, isNegative, graph.zero()))
                .reduce(graph.zero(), graph::add);
    }

    private IntStream plainDenominators() {
        boolean[] unsuited = rates.reachedFrom(node -> !rates.isInvariant(node)
                && (!PLAIN.contains(rates.operation(node)) || rates.isLoad(node, Port.SIGNAL)));
        return IntStream.range(0, rates.size())
                .filter(node -> rates.operation(node) == Operation.DIVIDE)
                .map(node -> rates.operand(node, 1))
                .filter(node -> rates.operation(node) == Operation.ADD && !rates.isInvariant(node) && !unsuited[node])
                .distinct();
    }

    private Tape phases() {
        boolean[] divides = rates.neededBy(IntStream.range(0, rates.size())
                .filter(node -> rates.operation(node) == Operation.DIVIDE || isSteepPower(node))
                .map(node -> rates.operand(node, rates.operation(node) == Operation.DIVIDE ? 1 : 0))
                .toArray());
        int[] phases = IntStream.range(0, rates.size())
                .map(node -> rates.isInvariant(node) ? graph.zero() : phase(node, divides[node]))
                .toArray();
        int[] owners = IntStream.range(0, phases.length)
                .filter(node -> !graph.isInvariant(phases[node]))
                .toArray();
        boolean crowded = IntStream.of(owners)
                        .filter(node -> rates.dependsOn(node, Port.STATE))
                        .count()
                > MOST_STATE_PHASES;
        phased = IntStream.of(owners)
                .filter(node -> !crowded || !rates.dependsOn(node, Port.STATE))
                .toArray();
        return graph.tape(IntStream.of(phased).map(node -> phases[node]).toArray());
    }

    /** Returns the phase of a node, or zero if it has no window. */
    private int phase(int node, boolean divides) {
        Operation operation = rates.operation(node);
        int a = operation.arity() > 0 ? copies[rates.operand(node, 0)] : 0;
        int b = operation.arity() > 1 ? copies[rates.operand(node, 1)] : 0;
        return switch (operation) {
            case EXP, EXPM1, SINH, COSH -> window(a, E_FOLDS);
            case TANH, ATAN, ERF -> window(a, E_FOLDS / 2);
            // The derivative for the amplitude of a wave needs it followed radian by radian, however small it is.
            case SIN, COS -> irregular[rates.operand(node, 0)] ? graph.zero() : a;
            case POWER -> isSteepPower(node) ? powerPhase(node, a, b) : graph.zero();
            case ADD ->
                divides && graph.isInvariant(a) != graph.isInvariant(b)
                        ? saturation(graph.isInvariant(a) ? graph.divide(b, a) : graph.divide(a, b))
                        : graph.zero();
            default -> graph.zero();
        };
    }

    /** A power such as sin(t)^100 has its window just below 1. */
    private int powerPhase(int node, int base, int exponent) {
        return graph.isInvariant(exponent)
                ? saturation(graph.multiply(copies[node], graph.constant(10)))
                : window(graph.multiply(exponent, graph.apply(Operation.LOG, base)), E_FOLDS);
    }

    private int window(int argument, double unit) {
        int scaled = graph.multiply(argument, graph.constant(1 / unit));
        return graph.apply(
                Operation.MAX,
                graph.apply(Operation.MIN, scaled, graph.constant(MOST_PHASE)),
                graph.constant(-MOST_PHASE));
    }

    /** The phase in which a ratio passes from small to large. */
    private int saturation(int ratio) {
        return graph.divide(graph.constant(SHARE), graph.add(graph.one(), graph.apply(Operation.ABS, ratio)));
    }

    private boolean keepsPolynomial(int node) {
        return switch (rates.operation(node)) {
            case LOAD -> rates.isLoad(node, Port.SIGNAL) && rates.index(node) == ModelDefinition.TIME;
            case ADD, SUBTRACT, NEGATE, MULTIPLY -> true;
            case DIVIDE -> rates.isInvariant(rates.operand(node, 1));
            default -> false;
        };
    }

    private boolean isSum(int node) {
        return rates.operation(node) == Operation.ADD || rates.operation(node) == Operation.SUBTRACT;
    }

    private boolean isSquareOrPower(int node) {
        boolean isSquare =
                rates.operation(node) == Operation.MULTIPLY && rates.operand(node, 0) == rates.operand(node, 1);
        return !rates.isInvariant(node) && (isSquare || rates.operation(node) == Operation.POWER);
    }

    private boolean isSteepPower(int node) {
        if (rates.operation(node) != Operation.POWER) {
            return false;
        }
        int exponent = rates.operand(node, 1);
        return !(rates.isConstant(exponent) && rates.value(exponent) > 0 && rates.value(exponent) <= GENTLE_POWER);
    }
}
