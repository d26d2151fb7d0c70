package org.costate.interval.internal.taylor;

import java.util.stream.IntStream;
import org.costate.interval.Interval;
import org.costate.interval.internal.arithmetic.Decimals;
import org.costate.interval.internal.arithmetic.Elementary;
import org.costate.interval.internal.inclusion.Valuation;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Port;

/**
 * The Taylor coefficients in time of a program's nodes, by recurrence, for one thread. The caller sets the states'
 * coefficients of order 0, and calls {@link #begin}; each {@link #advance} then gives the states one more.
 */
public final class Expansion {
    private static final Interval[] INVERSES = IntStream.rangeClosed(0, 64)
            .mapToObj(k -> Interval.of(1).divide(Interval.of(k)))
            .toArray(Interval[]::new);

    private final SeriesProgram program;
    private final Graph graph;
    private final Algebra algebra;
    private final int length;
    private final int[] rates;
    private final int stateSlots;
    private final int zero;
    private final int spare;

    /** The first slot and the highest order of each node. Higher coefficients are zero. */
    private final int[] slots;

    private final int[] degrees;

    /** The first slot of k times the coefficient k of a function's operands. */
    private final int[] extras;

    /** The slot of the reciprocal of each divisor, and of each factor of one that does not change; else -1. */
    private final int[] inverses;

    private final int[] moving;
    private byte[] choices = {};
    private Interval[][] signals = {};

    /** The slot of the first signal's Taylor model, or -1 if the signals are intervals. */
    private int signalSlots = -1;

    private Expansion(SeriesProgram program, Algebra algebra, int order, int count, int[] rates, boolean still) {
        this.program = program;
        this.graph = program.graph;
        this.algebra = algebra;
        this.length = order + 1;
        this.rates = rates;
        this.stateSlots = algebra.allocate(Math.max(program.states, rates.length) * length);
        this.zero = algebra.allocate(1);
        this.spare = algebra.allocate(1);
        this.slots = new int[count];
        this.degrees = new int[count];
        this.extras = new int[count];
        for (int node = 0; node < count; node++) {
            Operation operation = graph.operation(node);
            boolean endless = !still && graph.dependsOn(node, Port.STATE) && !operation.isPiecewiseConstant();
            degrees[node] = endless ? order : Math.min(order, program.degrees[node]);
            slots[node] =
                    graph.isLoad(node, Port.STATE) ? state(graph.index(node), 0) : algebra.allocate(degrees[node] + 1);
            extras[node] = algebra.allocate(isFunction(node) ? operation.arity() * length : 0);
        }
        this.inverses = allocateInverses(graph, algebra, count);
        this.moving = IntStream.range(0, count)
                .filter(node -> degrees[node] > 0 && !graph.isLoad(node, Port.STATE))
                .toArray();
    }

    private static int[] allocateInverses(Graph graph, Algebra algebra, int count) {
        boolean[] needed = new boolean[count];
        for (int node = count - 1; node >= 0; node--) {
            boolean product = needed[node] && graph.operation(node) == Operation.MULTIPLY && graph.isInvariant(node);
            if (product || graph.operation(node) == Operation.DIVIDE) {
                needed[graph.operand(node, 0)] |= product;
                needed[graph.operand(node, 1)] = true;
            }
        }
        return IntStream.range(0, count)
                .map(node -> needed[node] ? algebra.allocate(1) : -1)
                .toArray();
    }

    /** Expands the values. */
    public static Expansion of(SeriesProgram program, Algebra algebra, int order) {
        return new Expansion(program, algebra, order, program.valueCount, program.results, false);
    }

    /** Expands the values and the variational equation. Entry (i, j) of V is the state n + i·n + j. */
    public static Expansion withVariations(SeriesProgram program, Algebra algebra, int order) {
        int[] rates = IntStream.concat(IntStream.of(program.results), IntStream.of(program.variations))
                .toArray();
        return new Expansion(program, algebra, order, program.graph.size(), rates, false);
    }

    /** Expands linear rates with the states held still, which gives their matrix and, at zero, their forcing. */
    public static Expansion ofForcing(SeriesProgram program, Algebra algebra) {
        return new Expansion(program, algebra, program.forcingDegree(), program.matrixCount, program.results, true);
    }

    /** Has an expansion of order 0 read its signals from a run of slots, and not from what {@link #begin} is given. */
    public Expansion withSignalsAt(int firstSlot) {
        signalSlots = firstSlot;
        return this;
    }

    public Algebra algebra() {
        return algebra;
    }

    /** Returns the slot of a state's coefficient. */
    public int state(int index, int order) {
        return stateSlots + index * length + order;
    }

    /** Returns the slot of a result's coefficient. */
    public int result(int index, int order) {
        return at(rates[index], order);
    }

    /** Returns the slot of an entry of a linear model's matrix, counted row by row. */
    public int matrixEntry(int index) {
        return slots[program.matrix[index]];
    }

    private int at(int node, int order) {
        return order <= degrees[node] ? slots[node] + order : zero;
    }

    private boolean isFunction(int node) {
        return switch (graph.operation(node)) {
            case SELECT, MIN, MAX, ABS -> false;
            default -> node < program.valueCount && program.companions.get(node).length > 0;
        };
    }

    /**
     * Computes the Taylor models that depend on parameters alone, which {@link #begin} then leaves as they are.
     *
     * @param guide bounds on the nodes, over the same parameters
     * @param parameterSlots the slot of the first parameter; each is followed by its reciprocal
     */
    public void prepare(Valuation guide, int parameterSlots) {
        choices = program.choices(guide);
        for (int node = 0; node < slots.length; node++) {
            if (graph.isLoad(node, Port.PARAMETER)) {
                algebra.copy(slots[node], parameterSlots + 2 * graph.index(node));
            } else if (graph.isInvariant(node)) {
                start(node, guide);
            }
            if (inverses[node] >= 0 && graph.isInvariant(node)) {
                prepareInverse(node, parameterSlots);
            }
        }
    }

    /** The reciprocal of a product is that of its factors, which may be exact. */
    private void prepareInverse(int node, int parameterSlots) {
        if (graph.isLoad(node, Port.PARAMETER)) {
            algebra.copy(inverses[node], parameterSlots + 2 * graph.index(node) + 1);
        } else if (graph.operation(node) == Operation.MULTIPLY) {
            algebra.multiply(inverses[node], inverses[graph.operand(node, 0)], inverses[graph.operand(node, 1)]);
        } else {
            algebra.invert(inverses[node], slots[node]);
        }
    }

    /**
     * Computes the coefficients of order 0.
     *
     * @param guide bounds on the value nodes that hold at this instant
     * @param branches from {@link SeriesProgram#choices}, on a box that holds the states for as long as the series is used
     * @param signalSeries the signals' coefficients, by order and then by signal
     */
    public void begin(Valuation guide, byte[] branches, Interval[][] signalSeries) {
        choices = branches;
        signals = signalSeries;
        boolean prepared = algebra instanceof ModelAlgebra;
        for (int node = 0; node < slots.length; node++) {
            if (!graph.isLoad(node, Port.STATE) && !(prepared && graph.isInvariant(node))) {
                start(node, guide);
            }
        }
    }

    private void start(int node, Valuation guide) {
        Operation operation = graph.operation(node);
        boolean guided = node < program.valueCount;
        int divisor = operation == Operation.DIVIDE ? graph.operand(node, 1) : -1;
        if (divisor >= 0 && !(algebra instanceof ModelAlgebra && graph.isInvariant(divisor))) {
            algebra.invert(inverses[divisor], slots[divisor]);
        }
        if (!guided && operation == Operation.CONSTANT) {
            algebra.set(slots[node], Decimals.literal(graph.value(node), graph.rounding(node)));
        } else if (!guided || graph.isLoad(node, Port.SIGNAL)) {
            compute(node, 0);
        } else if (!(algebra instanceof ModelAlgebra models) || !improveOn(guide, node, models)) {
            algebra.set(slots[node], guide.lower(node), guide.upper(node));
        }
    }

    /** Computes a node's Taylor model, and tells whether it says more than the plain interval does. */
    private boolean improveOn(Valuation guide, int node, ModelAlgebra models) {
        Operation operation = graph.operation(node);
        if (graph.isConstant(node) || operation == Operation.LOAD || operation.isPiecewiseConstant()) {
            return false;
        }
        switch (operation) {
            case ADD, SUBTRACT, NEGATE, MULTIPLY, DIVIDE, SELECT, MIN, MAX, ABS -> compute(node, 0);
            case MOD -> {
                int a = graph.operand(node, 0);
                int b = graph.operand(node, 1);
                Interval periods = Elementary.floor(guide.value(a).divide(guide.value(b)));
                if (periods.width() != 0) {
                    return false;
                }
                algebra.scale(spare, slots[b], periods);
                algebra.subtract(slots[node], slots[a], spare);
            }
            default ->
                models.functions()
                        .apply(operation, slots[node], slots[graph.operand(node, 0)], slots[graph.operand(node, 1)]);
        }
        return 2 * models.radius(slots[node]) < guide.upper(node) - guide.lower(node);
    }

    /** Computes the nodes' coefficients of an order above 0, from those of the states up to that order. */
    public void extend(int order) {
        for (int node : moving) {
            if (order <= degrees[node]) {
                compute(node, order);
            }
        }
    }

    /** Gives the states their coefficients of an order, once they have all the lower ones. */
    public void advance(int order) {
        if (order > 1) {
            extend(order - 1);
        }
        for (int index = 0; index < rates.length; index++) {
            algebra.scale(state(index, order), result(index, order - 1), INVERSES[order]);
        }
    }

    /** Sums a state's series below an order, at a time. */
    public void sum(int out, int index, int order, Interval time) {
        algebra.copy(out, state(index, order - 1));
        for (int k = order - 2; k >= 0; k--) {
            algebra.scale(out, out, time);
            algebra.add(out, out, state(index, k));
        }
    }

    private void compute(int node, int k) {
        int out = slots[node] + k;
        int a = graph.operand(node, 0);
        int b = graph.operand(node, 1);
        switch (graph.operation(node)) {
            case LOAD -> {
                if (signalSlots < 0) {
                    algebra.set(out, signals[k][graph.index(node)]);
                } else {
                    algebra.copy(out, signalSlots + graph.index(node));
                }
            }
            case ADD -> algebra.add(out, at(a, k), at(b, k));
            case SUBTRACT -> algebra.subtract(out, at(a, k), at(b, k));
            case NEGATE -> algebra.subtract(out, zero, at(a, k));
            case MULTIPLY -> convolve(out, slots[a], 0, degrees[a], b, k);
            case DIVIDE -> {
                if (k == 0 || degrees[b] == 0) {
                    algebra.multiply(out, at(a, k), inverses[b]);
                } else {
                    convolve(out, slots[b], 1, degrees[b], node, k);
                    algebra.subtract(spare, at(a, k), out);
                    algebra.multiply(out, spare, inverses[b]);
                }
            }
            case SELECT -> choose(out, choices[a], at(b, k), at(graph.operand(node, 2), k));
            case MIN, MAX -> choose(out, choices[node], at(a, k), at(b, k));
            case ABS -> {
                algebra.subtract(spare, zero, at(a, k));
                choose(out, choices[node], at(a, k), spare);
            }
            default -> integrateSlope(node, k);
        }
    }

    /** Sums coefficient j of a series times coefficient k - j of a node, for j from first to last. */
    private void convolve(int out, int series, int first, int last, int node, int k) {
        int from = Math.max(first, k - degrees[node]);
        int count = Math.min(last, k) - from + 1;
        if (count > 0) {
            algebra.sumOfProducts(out, series + from, slots[node] + k - from, -1, count);
        } else {
            algebra.copy(out, zero);
        }
    }

    private void choose(int out, byte choice, int first, int second) {
        if (choice == SeriesProgram.BOTH) {
            algebra.hull(out, first, second);
        } else {
            algebra.copy(out, choice == SeriesProgram.FIRST ? first : second);
        }
    }

    /** From y' = Σ ∂g/∂a·a', which asks of the partial derivatives only their coefficients below k. */
    private void integrateSlope(int node, int k) {
        int out = slots[node] + k;
        int[] partials = program.companions.get(node);
        algebra.copy(out, zero);
        for (int position = 0; position < partials.length; position++) {
            int operand = graph.operand(node, position);
            int weighted = extras[node] + position * length;
            algebra.scale(weighted + k, at(operand, k), Interval.of(k));
            convolve(spare, weighted, 1, degrees[operand], partials[position], k);
            algebra.add(out, out, spare);
        }
        algebra.scale(out, out, INVERSES[k]);
    }
}
