package org.costate.interval.internal.taylor;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.costate.interval.Interval;
import org.costate.interval.internal.arithmetic.Rounding;
import org.costate.interval.internal.inclusion.Valuation;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Port;

/**
 * Bounds linear rates at a point of the states, over a whole box of parameters, for one thread. It follows the formulas as
 * typed, so a flow (a - b)/r is nothing where a = b, however wide the range of r is. Each bound is piecewise linear in the
 * point, and comes with the slopes of its piece.
 */
public final class AffineRates {
    private final SeriesProgram program;
    private final Graph graph;
    private final int size;

    /** The nodes that read a state, and those others that are added to one of them or are a rate. */
    private final int[] nodes;

    private final int[] terms;

    /** Entry 2i is the negated lower bound of node i, and entry 2i + 1 its upper bound, so both are upper bounds. */
    private final double[] bounds;

    private final double[] slopes;

    /** For a product or quotient, the operand that reads a state and the range of its factor; for a choice, its branch. */
    private final int[] sources;

    private final Interval[] factors;
    private final Operation[] operations;

    /** Bounds on the rate at which each state decays by itself. */
    private final double[] fastest;

    private final double[] slowest;

    /** Takes a program that {@link SeriesProgram#isLinear}. */
    public AffineRates(SeriesProgram program) {
        this.program = program;
        this.graph = program.graph;
        this.size = program.states;
        this.nodes =
                IntStream.range(0, program.valueCount).filter(this::readsState).toArray();
        this.terms = IntStream.concat(
                        IntStream.of(program.results), IntStream.of(nodes).flatMap(this::summands))
                .filter(node -> !readsState(node))
                .distinct()
                .toArray();
        this.bounds = new double[2 * program.valueCount];
        this.slopes = new double[bounds.length * size];
        this.fastest = new double[size];
        this.slowest = new double[size];
        this.sources = new int[program.valueCount];
        this.factors = new Interval[program.valueCount];
        this.operations = IntStream.range(0, program.valueCount)
                .mapToObj(graph::operation)
                .toArray(Operation[]::new);
    }

    private boolean readsState(int node) {
        return graph.dependsOn(node, Port.STATE);
    }

    private IntStream summands(int node) {
        return switch (graph.operation(node)) {
            case ADD, SUBTRACT -> IntStream.of(graph.operand(node, 0), graph.operand(node, 1));
            case SELECT -> IntStream.of(graph.operand(node, 1), graph.operand(node, 2));
            default -> IntStream.empty();
        };
    }

    /**
     * Takes the factors from bounds on the nodes throughout some time. Tells whether no state can then lower the rate of
     * another, and no choice is in doubt.
     */
    public boolean takeFactors(Valuation throughout) {
        boolean known = true;
        for (int node : nodes) {
            int a = graph.operand(node, 0);
            int b = graph.operand(node, 1);
            if (operations[node] == Operation.MULTIPLY || operations[node] == Operation.DIVIDE) {
                sources[node] = readsState(a) ? a : b;
                Interval other = throughout.value(readsState(a) ? b : a);
                factors[node] =
                        operations[node] == Operation.DIVIDE ? Interval.of(1).divide(other) : other;
                known &= factors[node].isBounded();
            } else if (operations[node] == Operation.SELECT) {
                sources[node] = throughout.lower(a) == 1 ? b : graph.operand(node, 2);
                known &= throughout.lower(a) == throughout.upper(a);
            }
        }
        for (int column = 0; known && column < size; column++) {
            double[] unit = new double[size];
            unit[column] = 1;
            evaluate(unit, new double[2 * terms.length]);
            for (int row = 0; row < size; row++) {
                known &= row == column || bound(row, -1) <= 0;
            }
            fastest[column] = bound(column, -1);
            slowest[column] = -bound(column, 1);
        }
        return known;
    }

    /** Adds up the logarithms of the factors by which the states' own decay within some time is in doubt. */
    public double doubt(double time) {
        return IntStream.range(0, size)
                .mapToDouble(state -> Math.abs(
                        Math.log1p(time * Math.abs(fastest[state])) - Math.log1p(time * Math.abs(slowest[state]))))
                .sum();
    }

    /** Returns bounds on the terms that read no state, for {@link #evaluate}. Means of two such arrays are bounds too. */
    public double[] terms(Valuation values) {
        double[] found = new double[2 * terms.length];
        Arrays.setAll(
                found, entry -> entry % 2 == 0 ? -values.lower(terms[entry / 2]) : values.upper(terms[entry / 2]));
        return found;
    }

    /** Tells whether those terms are linear in time wherever the rates are smooth. */
    public boolean hasLinearTerms() {
        return IntStream.of(terms).allMatch(node -> program.degrees[node] <= 1);
    }

    public void evaluate(double[] point, double[] termBounds) {
        for (int entry = 0; entry < termBounds.length; entry++) {
            bounds[2 * terms[entry / 2] + entry % 2] = termBounds[entry];
        }
        for (int node : nodes) {
            int a = 2 * graph.operand(node, 0);
            int b = 2 * graph.operand(node, 1);
            for (int end = 0, out = 2 * node; end < 2; end++, out++) {
                switch (operations[node]) {
                    case LOAD -> {
                        bounds[out] = (2 * end - 1) * point[graph.index(node)];
                        slopes[out * size + graph.index(node)] = 2 * end - 1;
                    }
                    case ADD -> add(out, a + end, b + end);
                    case SUBTRACT -> add(out, a + end, b + 1 - end);
                    case NEGATE -> scale(out, a + 1 - end, 1);
                    case SELECT -> scale(out, 2 * sources[node] + end, 1);
                    default -> multiply(out, 2 * sources[node], end, factors[node]);
                }
            }
        }
    }

    private void add(int out, int a, int b) {
        bounds[out] = IntervalAlgebra.above(bounds[a] + bounds[b]);
        for (int state = 0; state < size; state++) {
            slopes[out * size + state] = slopes[a * size + state] + slopes[b * size + state];
        }
    }

    /** Multiplies a bound by a number that is not negative. */
    private void scale(int out, int a, double factor) {
        double product = bounds[a] * factor;
        bounds[out] = Math.abs(product) > IntervalAlgebra.NORMAL
                ? IntervalAlgebra.above(product)
                : Rounding.multiplyUp(bounds[a], factor);
        for (int state = 0; state < size; state++) {
            slopes[out * size + state] = slopes[a * size + state] * factor;
        }
    }

    /** A positive factor keeps the ends of its operand as they are, and a negative one swaps them. */
    private void multiply(int out, int operand, int end, Interval factor) {
        int same = operand + end;
        int other = operand + 1 - end;
        double kept = bounds[same] > 0 ? factor.upper() : Math.max(0, factor.lower());
        double swapped = bounds[other] > 0 ? -factor.lower() : Math.max(0, -factor.upper());
        boolean keeps = factor.lower() >= 0
                || (factor.upper() > 0
                        && !(Rounding.multiplyUp(bounds[same], kept) < Rounding.multiplyUp(bounds[other], swapped)));
        scale(out, keeps ? same : other, keeps ? kept : swapped);
    }

    /** Returns an upper bound on a rate times a sign. */
    public double bound(int rate, int sign) {
        return bounds[2 * program.results[rate] + (sign + 1) / 2];
    }

    /** Returns the slope of {@link #bound} in a state, rounded to nearest. */
    public double slope(int rate, int sign, int state) {
        return slopes[(2 * program.results[rate] + (sign + 1) / 2) * size + state];
    }
}
