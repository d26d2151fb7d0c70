package org.costate.tape.internal.graph;

import static org.costate.tape.internal.graph.Operation.AND;
import static org.costate.tape.internal.graph.Operation.EQUAL;
import static org.costate.tape.internal.graph.Operation.LESS;
import static org.costate.tape.internal.graph.Operation.LESS_OR_EQUAL;
import static org.costate.tape.internal.graph.Operation.MAX;
import static org.costate.tape.internal.graph.Operation.MIN;

import java.util.Arrays;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;

/**
 * Derives, from a tape, one that bounds its results while signals and states run through ranges. An integrator finds
 * with it what samples would miss: a narrow pulse, or a switch that is thrown and thrown back within one step.
 *
 * <p>The derived tape reads the two ends of signal or state i from elements 2i and 2i + 1, and gives results likewise.
 * Each operation's bounds are its true extremes on its operands' ranges, cut to its domain; across a pole they are
 * infinite. A condition that may go either way is [0, 1]. An end that is NaN says nothing. Rounding is not directed,
 * so this proves nothing.
 */
public final class RangeTape {
    private final Graph graph = new Graph();
    private final Tape tape;
    private final Ends[] ranges;

    /** The nodes of a range's two ends, which are one node if the value does not vary. */
    private record Ends(int low, int high) {
        boolean isPoint() {
            return low == high;
        }

        Ends reversed() {
            return new Ends(high, low);
        }
    }

    private RangeTape(Tape tape) {
        this.tape = tape;
        ranges = new Ends[tape.size()];
    }

    public static Tape of(Tape tape) {
        RangeTape builder = new RangeTape(tape);
        int[] lows = new int[tape.size()];
        for (int node = 0; node < tape.size(); node++) {
            builder.graph.setLine(tape.line(node));
            builder.ranges[node] =
                    tape.isInvariant(node) ? point(builder.graph.copyNode(tape, node, lows)) : builder.bound(node);
            lows[node] = builder.ranges[node].low();
        }
        return builder.graph.tape(Arrays.stream(tape.results())
                .flatMap(result -> IntStream.of(builder.ranges[result].low(), builder.ranges[result].high()))
                .toArray());
    }

    private static Ends point(int node) {
        return new Ends(node, node);
    }

    private Ends bound(int node) {
        Operation operation = tape.operation(node);
        if (operation == Operation.LOAD) {
            int index = 2 * tape.index(node);
            return new Ends(graph.load(tape.port(node), index), graph.load(tape.port(node), index + 1));
        }
        Ends a = withinDomain(operation, ranges[tape.operand(node, 0)]);
        Ends b = operation.arity() > 1 ? ranges[tape.operand(node, 1)] : point(0);
        return switch (operation.trend()) {
            case NONE -> throw new IllegalStateException("a constant does not vary");
            case RISING -> rising(operation, a, b);
            case FALLING -> rising(operation, a.reversed(), b.reversed());
            case RISING_THEN_FALLING -> rising(operation, a, b.reversed());
            case FALLING_THEN_RISING -> rising(operation, a.reversed(), b);
            case EVEN -> rising(operation, size(a), operation.arity() > 1 ? size(b) : b);
            case PRODUCT -> a.equals(b) ? rising(operation, size(a), size(a)) : product(a, b);
            case QUOTIENT -> quotient(a, b);
            case POWER -> power(a, b);
            case SINE -> wave(operation, a, Math.PI / 2);
            case COSINE -> wave(operation, a, 0);
            case TANGENT ->
                either(passes(a, Math.PI / 2, Math.PI), around(Double.POSITIVE_INFINITY), rising(operation, a, b));
            case ANGLE ->
                either(graph.apply(AND, holdsZero(a), notPositive(b.low())), around(Math.PI), corners(operation, a, b));
            case SAWTOOTH -> sawtooth(a, b);
            case EQUALITY -> equality(a, b);
            case CHOICE -> choice(a, b, ranges[tape.operand(node, 2)]);
        };
    }

    private Ends withinDomain(Operation function, Ends a) {
        Ends cut = a;
        if (Double.isFinite(function.domainStart())) {
            cut = rising(MAX, cut, point(graph.constant(function.domainStart())));
        }
        return Double.isFinite(function.domainEnd())
                ? rising(MIN, cut, point(graph.constant(function.domainEnd())))
                : cut;
    }

    private Ends rising(Operation operation, Ends a, Ends b) {
        return new Ends(graph.apply(operation, a.low(), b.low()), graph.apply(operation, a.high(), b.high()));
    }

    /** Bounds the absolute value. */
    private Ends size(Ends a) {
        if (a.isPoint()) {
            return point(graph.apply(Operation.ABS, a.low()));
        }
        return new Ends(
                graph.apply(MAX, graph.apply(MAX, a.low(), graph.negate(a.high())), graph.zero()),
                graph.apply(MAX, a.high(), graph.negate(a.low())));
    }

    private Ends product(Ends a, Ends b) {
        if (b.isPoint() && graph.isConstant(b.low())) {
            return scaled(Operation.MULTIPLY, a, b);
        }
        // An infinite end stands for large numbers, so zero times it is zero.
        return a.isPoint() && graph.isConstant(a.low()) ? product(b, a) : corners(Operation.CHAIN, a, b);
    }

    private Ends quotient(Ends a, Ends b) {
        if (b.isPoint()) {
            return graph.isConstant(b.low()) ? scaled(Operation.DIVIDE, a, b) : corners(Operation.DIVIDE, a, b);
        }
        return either(holdsZero(b), around(Double.POSITIVE_INFINITY), corners(Operation.DIVIDE, a, b));
    }

    private Ends scaled(Operation operation, Ends a, Ends constant) {
        return rising(operation, graph.value(constant.low()) < 0 ? a.reversed() : a, constant);
    }

    private Ends power(Ends base, Ends exponent) {
        double fixed =
                exponent.isPoint() && graph.isConstant(exponent.low()) ? graph.value(exponent.low()) : Double.NaN;
        if (fixed > 0) {
            Ends usable = fixed % 2 == 0 ? size(base) : fixed % 2 == 1 ? base : rising(MAX, base, point(graph.zero()));
            return rising(Operation.POWER, usable, exponent);
        }
        Ends nearestZero = point(graph.apply(MAX, base.low(), graph.apply(MIN, base.high(), graph.zero())));
        Ends range =
                hull(corners(this::powerOrAtZero, base, exponent), corners(this::powerOrAtZero, nearestZero, exponent));
        // A negative base has whole powers only: of either sign if the exponent varies, and with a pole if it is
        // negative.
        int pole = graph.apply(AND, holdsZero(base), graph.apply(LESS, exponent.low(), graph.zero()));
        int mayBeWild = graph.apply(Operation.OR, pole, graph.apply(LESS, exponent.low(), exponent.high()));
        int wild = graph.apply(AND, graph.apply(LESS, base.low(), graph.zero()), mayBeWild);
        return either(wild, around(Double.POSITIVE_INFINITY), range);
    }

    /** Where a negative base has no power, the domain begins at the base 0. */
    private int powerOrAtZero(int base, int exponent) {
        return graph.apply(
                Operation.OR_ELSE,
                graph.apply(Operation.POWER, base, exponent),
                graph.apply(Operation.POWER, graph.zero(), exponent));
    }

    private Ends wave(Operation operation, Ends a, double crest) {
        Ends atEnds = corners(operation, a, point(0));
        return new Ends(
                graph.select(passes(a, crest + Math.PI, 2 * Math.PI), graph.constant(-1), atEnds.low()),
                graph.select(passes(a, crest, 2 * Math.PI), graph.one(), atEnds.high()));
    }

    /** Returns the condition that a range holds an offset plus some multiple of a period. */
    private int passes(Ends a, double offset, double period) {
        Ends phase = rising(Operation.SUBTRACT, a, point(graph.constant(offset)));
        Ends turns = rising(Operation.MULTIPLY, phase, point(graph.constant(1 / period)));
        return graph.apply(LESS_OR_EQUAL, turns.low(), graph.apply(Operation.FLOOR, turns.high()));
    }

    private Ends sawtooth(Ends a, Ends b) {
        // The number of whole periods is taken from the remainder itself, since a/b may round up to the next.
        Ends periods = corners(
                (x, y) -> graph.apply(Operation.DIVIDE, graph.subtract(x, graph.apply(Operation.MOD, x, y)), y), a, b);
        int oneTooth = graph.apply(
                AND,
                graph.apply(Operation.NOT, holdsZero(b)),
                graph.apply(LESS, graph.subtract(periods.high(), periods.low()), graph.constant(0.5)));
        return either(oneTooth, corners(Operation.MOD, a, b), hull(b, point(graph.zero())));
    }

    private Ends equality(Ends a, Ends b) {
        return new Ends(
                graph.apply(AND, graph.apply(EQUAL, a.low(), b.high()), graph.apply(EQUAL, a.high(), b.low())),
                graph.apply(
                        AND,
                        graph.apply(LESS_OR_EQUAL, a.low(), b.high()),
                        graph.apply(LESS_OR_EQUAL, b.low(), a.high())));
    }

    private Ends choice(Ends condition, Ends whenTrue, Ends whenFalse) {
        Ends otherwise =
                condition.isPoint() ? whenFalse : either(condition.high(), hull(whenTrue, whenFalse), whenFalse);
        return either(condition.low(), whenTrue, otherwise);
    }

    private Ends corners(Operation operation, Ends a, Ends b) {
        return corners((x, y) -> graph.apply(operation, x, y), a, b);
    }

    /** Bounds what is monotonic in each operand while the other is held. */
    private Ends corners(IntBinaryOperator value, Ends a, Ends b) {
        return IntStream.of(
                        value.applyAsInt(a.low(), b.low()),
                        value.applyAsInt(a.low(), b.high()),
                        value.applyAsInt(a.high(), b.low()),
                        value.applyAsInt(a.high(), b.high()))
                .distinct()
                .mapToObj(RangeTape::point)
                .reduce(this::hull)
                .orElseThrow();
    }

    private Ends hull(Ends a, Ends b) {
        return new Ends(graph.apply(MIN, a.low(), b.low()), graph.apply(MAX, a.high(), b.high()));
    }

    private Ends either(int condition, Ends whenTrue, Ends whenFalse) {
        return new Ends(
                graph.select(condition, whenTrue.low(), whenFalse.low()),
                graph.select(condition, whenTrue.high(), whenFalse.high()));
    }

    private Ends around(double radius) {
        return new Ends(graph.constant(-radius), graph.constant(radius));
    }

    private int holdsZero(Ends a) {
        return graph.apply(AND, notPositive(a.low()), graph.apply(LESS_OR_EQUAL, graph.zero(), a.high()));
    }

    private int notPositive(int node) {
        return graph.apply(LESS_OR_EQUAL, node, graph.zero());
    }
}
