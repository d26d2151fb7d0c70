package org.costate.interval.internal.taylor;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.costate.interval.Interval;
import org.costate.interval.internal.inclusion.Grade;
import org.costate.interval.internal.inclusion.IntervalProgram;
import org.costate.interval.internal.inclusion.Valuation;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/**
 * A tape made ready for Taylor recurrences, and shared between threads. Its nodes come in three runs: the values; for
 * linear rates, the entries of their matrix; and for any rates, the variational equation V' = ∂f/∂x·V, whose unknowns
 * are read as further states.
 */
public final class SeriesProgram {
    static final byte BOTH = 0;
    static final byte FIRST = 1;
    static final byte SECOND = 2;

    /** The degree of what is no polynomial in time. */
    static final int ENDLESS = 1000;

    private static final int HIGHEST_FORCING = 9;

    final Graph graph;
    final List<int[]> companions;
    final int states;
    final int[] results;
    final int valueCount;
    final int matrixCount;
    final int[] matrix;
    final int[] variations;

    /** The degree of each node in time, while no condition changes and the states stand still. */
    final int[] degrees;

    private final int[] deciders;
    private final IntervalProgram compiled;

    private SeriesProgram(TaylorLowering lowered, int[] signalDegrees, int states, boolean rates) {
        this.graph = lowered.graph;
        this.companions = lowered.companions;
        this.states = states;
        this.results = lowered.results;
        this.valueCount = graph.size();
        boolean linear = rates && isLinear(graph, results, degrees(graph, signalDegrees));
        this.matrix = new int[linear ? states * states : 0];
        for (int column = 0; linear && column < states; column++) {
            int unit = column;
            setColumn(matrix, column, lowered.tangent(state -> state == unit ? graph.one() : graph.zero()));
        }
        this.matrixCount = graph.size();
        this.variations = new int[rates ? states * states : 0];
        for (int column = 0; rates && column < states; column++) {
            int first = states + column;
            setColumn(variations, column, lowered.tangent(state -> graph.load(Port.STATE, first + state * states)));
        }
        this.degrees = degrees(graph, signalDegrees);
        boolean[] moving = graph.reachedFrom(node -> graph.isLoad(node, Port.STATE)
                || (graph.isLoad(node, Port.SIGNAL) && signalDegrees[graph.index(node)] > 0));
        this.compiled = IntervalProgram.inTime(graph, valueCount, node -> !moving[node]);
        this.deciders = IntStream.range(0, valueCount)
                .map(node ->
                        graph.operation(node) == Operation.SELECT ? graph.operand(node, 0) : isKink(node) ? node : -1)
                .filter(node -> node >= 0)
                .toArray();
    }

    /**
     * Prepares formulas that are only to be evaluated.
     *
     * @param parameters a box that holds all parameters to come
     * @param signalDegrees the degree in time of each signal, between two instants
     */
    public static SeriesProgram ofFormulas(Tape tape, Interval[] parameters, int[] signalDegrees, int states) {
        return new SeriesProgram(
                new TaylorLowering(tape, parameters, states, new int[0]), signalDegrees, states, false);
    }

    /** Prepares state equations, in which some parameters, in ascending order, become states that do not change. */
    public static SeriesProgram ofRates(Tape tape, Interval[] parameters, int[] signalDegrees, int[] adjoined) {
        Graph graph = new Graph();
        int[] rates = Arrays.copyOf(graph.call(tape, graph::load), tape.resultCount() + adjoined.length);
        Arrays.fill(rates, tape.resultCount(), rates.length, graph.zero());
        TaylorLowering lowered = new TaylorLowering(graph.tape(rates), parameters, tape.resultCount(), adjoined);
        return new SeriesProgram(lowered, signalDegrees, rates.length, true);
    }

    private static void setColumn(int[] square, int column, int[] entries) {
        for (int row = 0; row < entries.length; row++) {
            square[row * entries.length + column] = entries[row];
        }
    }

    private static int[] degrees(Graph graph, int[] signalDegrees) {
        int[] degrees = new int[graph.size()];
        for (int node = 0; node < degrees.length; node++) {
            Operation operation = graph.operation(node);
            int a = operation.arity() > 0 ? degrees[graph.operand(node, 0)] : 0;
            int b = operation.arity() > 1 ? degrees[graph.operand(node, 1)] : 0;
            degrees[node] = switch (operation) {
                case LOAD -> graph.port(node) == Port.SIGNAL ? signalDegrees[graph.index(node)] : 0;
                case ADD, SUBTRACT, NEGATE, ABS, MIN, MAX, MOD -> Math.max(a, b);
                case MULTIPLY -> Math.min(ENDLESS, a + b);
                case DIVIDE -> b == 0 ? a : ENDLESS;
                case SELECT -> Math.max(b, degrees[graph.operand(node, 2)]);
                default -> operation.isPiecewiseConstant() || a + b == 0 ? 0 : ENDLESS;
            };
        }
        return degrees;
    }

    /** Tells whether the rates are A·x + b(t), with A constant and b a polynomial while no condition changes. */
    private static boolean isLinear(Graph graph, int[] results, int[] degrees) {
        for (int node = 0; node < graph.size(); node++) {
            int a = graph.operand(node, 0);
            int b = graph.operand(node, 1);
            IntPredicate coefficient = operand -> !graph.dependsOn(operand, Port.STATE) && degrees[operand] == 0;
            boolean affine =
                    switch (graph.operation(node)) {
                        case LOAD, ADD, SUBTRACT, NEGATE -> true;
                        case MULTIPLY -> coefficient.test(a) || coefficient.test(b);
                        case DIVIDE -> coefficient.test(b);
                        case SELECT -> coefficient.test(a);
                        default -> false;
                    };
            if (!affine && graph.dependsOn(node, Port.STATE)) {
                return false;
            }
        }
        return Arrays.stream(results).allMatch(result -> degrees[result] <= HIGHEST_FORCING);
    }

    /** Returns the number of states, adjoined parameters included. */
    public int states() {
        return states;
    }

    public boolean isLinear() {
        return matrix.length > 0;
    }

    /** Returns the degree in time of the forcing of linear rates. */
    public int forcingDegree() {
        return Arrays.stream(results).map(result -> degrees[result]).max().orElse(0);
    }

    /** Returns working memory in which to bound the value nodes. */
    public Valuation valuation() {
        return compiled.valuation();
    }

    /** Returns the node of a result. */
    public int result(int index) {
        return results[index];
    }

    /** Returns the worst {@link Grade} among the results, as functions of time and of the states. */
    public int grade(Valuation values) {
        return values.grade(results);
    }

    /** Returns the line of the model at which a result first may be undefined, or 0. */
    public int undefinedLine(Valuation values) {
        int node = Arrays.stream(results)
                .filter(result -> values.grade(result) == Grade.PARTIAL)
                .findFirst()
                .orElse(-1);
        int line = 0;
        while (node >= 0) {
            int user = node;
            line = graph.line(user);
            node = IntStream.range(0, graph.operation(user).arity())
                    .map(position -> graph.operand(user, position))
                    .filter(operand -> values.grade(operand) == Grade.PARTIAL)
                    .findFirst()
                    .orElse(-1);
        }
        return line;
    }

    private boolean isKink(int node) {
        return graph.operation(node).family() == Operation.Family.KINK;
    }

    /** Returns, for each condition and each kink, which branch it takes on the whole box, if only one. */
    public byte[] choices(Valuation values) {
        byte[] choices = new byte[deciders.length == 0 ? 0 : valueCount];
        for (int node : deciders) {
            if (isKink(node)) {
                boolean least = graph.operation(node) == Operation.MIN;
                int low = companions.get(node)[least ? 0 : 1];
                int high = companions.get(node)[least ? 1 : 0];
                choices[node] =
                        choice(values.upper(low) <= values.lower(high), values.upper(high) <= values.lower(low));
            } else {
                choices[node] = choice(values.lower(node) == 1, values.upper(node) == 0);
            }
        }
        return choices;
    }

    private static byte choice(boolean first, boolean second) {
        return first ? FIRST : second ? SECOND : BOTH;
    }
}
