package org.costate.ode.internal.dynamics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.SparseJacobian;
import org.costate.tape.internal.graph.Tape;
import org.costate.tape.internal.graph.TapeCompiler;
import org.costate.tape.internal.graph.Variables;

/**
 * Rewrites frozen rates so that the state can slide along a switch that pushes it back from both sides (Filippov).
 *
 * <p>With the sliding switches on their negative sides the rates are f, and the positive side of switch k adds b[k].
 * The state then moves at f + Σ α[k] b[k], where the shares α keep the function g of each sliding switch constant:
 * ∂g/∂t + ∇g·(f + Σ α[k] b[k]) = 0. All of this is one tape, so it is differentiated like any other. Each share is
 * watched by a switch of its own, since sliding ends where the share leaves the range from 0 to 1.
 */
final class Filippov {
    /** The rates are copied once for each switch that can slide. This is twice the most that a model's text may have. */
    private static final long MOST_OPERATIONS = 2_000_000;

    private final Graph graph = new Graph();
    private final ModelDefinition model;
    private final FrozenRates frozen;
    private final int firstSlope;

    /** The switches that can slide. */
    private final int[] candidates;

    private Filippov(ModelDefinition model, FrozenRates frozen, int firstSlope) {
        this.model = model;
        this.frozen = frozen;
        this.firstSlope = firstSlope;
        candidates = IntStream.range(0, frozen.count())
                .filter(this::canSlide)
                .limit(MOST_OPERATIONS / frozen.rates().size())
                .toArray();
    }

    /**
     * Returns rates that can slide, or the same if none of their switches can.
     *
     * @param firstSlope the signal that holds the slope of the first input
     */
    static FrozenRates of(ModelDefinition model, FrozenRates frozen, int firstSlope, TapeCompiler compiler) {
        Filippov filippov = new Filippov(model, frozen, firstSlope);
        return filippov.candidates.length == 0
                ? frozen
                : filippov.rewrite(compiler.jacobian(
                        frozen.functions(), new Variables(model.states().size(), 0, 0, model.firstFunction())));
    }

    /**
     * A jump can slide if it acts on a state that its function reads, and that function's slope in time is known. It must
     * not act on an algebraic equation, for each side would then have algebraic states of its own.
     */
    private boolean canSlide(int index) {
        if (frozen.switches().get(index).kind() != Switch.Kind.JUMP) {
            return false;
        }
        Tape functions = frozen.functions();
        Tape rates = frozen.rates();
        boolean[] needed = functions.neededBy(functions.result(index));
        boolean[] affected = rates.reachedFrom(
                node -> rates.isLoad(node, Port.SIGNAL) && rates.index(node) == model.signalCount() + index);
        int[] loads = IntStream.range(0, needed.length)
                .filter(node -> needed[node] && functions.operation(node) == Operation.LOAD)
                .toArray();
        return model.stateTable().algebraic().stream().noneMatch(state -> affected[rates.result(state)])
                && Arrays.stream(loads).allMatch(node -> hasKnownSlope(functions.port(node), functions.index(node)))
                && Arrays.stream(loads)
                        .anyMatch(node ->
                                functions.isLoad(node, Port.STATE) && affected[rates.result(functions.index(node))]);
    }

    private boolean hasKnownSlope(Port port, int index) {
        return port == Port.STATE
                ? !model.stateTable().isAlgebraic(index)
                : port != Port.SIGNAL || index < model.firstFunction() || index >= model.signalCount();
    }

    private FrozenRates rewrite(SparseJacobian slopes) {
        int count = candidates.length;
        int[] base = call(frozen.rates(), -1, -1);
        int[][] changes = new int[count][];
        for (int k = 0; k < count; k++) {
            int[] positive = call(frozen.rates(), -1, candidates[k]);
            changes[k] = IntStream.range(0, base.length)
                    .map(i -> positive[i] == base[i] ? graph.zero() : graph.subtract(positive[i], base[i]))
                    .toArray();
        }
        int[] watched = new int[count];
        int[] shares = solve(equations(slopes, base, changes), watched);
        int[] rates = base.clone();
        for (int k = 0; k < count; k++) {
            for (int i = 0; i < rates.length; i++) {
                graph.setLine(graph.line(base[i]));
                rates[i] = graph.add(rates[i], graph.chain(shares[k], changes[k][i]));
            }
        }
        int[] functions = IntStream.concat(Arrays.stream(call(frozen.functions(), 0, -1)), Arrays.stream(watched))
                .toArray();
        return new FrozenRates(
                graph.tape(rates), graph.tape(call(frozen.conditions(), 0, -1)), graph.tape(functions), switches());
    }

    private List<Switch> switches() {
        List<Switch> switches = new ArrayList<>(frozen.switches());
        for (int index : candidates) {
            int line = switches.get(index).line();
            switches.set(index, new Switch(Switch.Kind.JUMP, line, switches.size()));
            switches.add(new Switch(Switch.Kind.SHARE, line, index));
        }
        return List.copyOf(switches);
    }

    /** Copies a tape with the sliding switches in a given position, but for one that is on its positive side. */
    private int[] call(Tape tape, double position, int positive) {
        return graph.call(tape, (port, index) -> {
            int number = index - model.signalCount();
            int load = graph.load(port, index);
            return port == Port.SIGNAL && Arrays.binarySearch(candidates, number) >= 0
                    ? graph.select(slides(number), graph.constant(number == positive ? 1 : position), load)
                    : load;
        });
    }

    private int slides(int index) {
        return graph.apply(
                Operation.EQUAL,
                graph.load(Port.SIGNAL, model.signalCount() + index),
                graph.constant(Thresholds.SLIDING));
    }

    /** Returns the equations for the shares, each with its right side last. A switch that does not slide gets -α = 0. */
    private int[][] equations(SparseJacobian slopes, int[] base, int[][] changes) {
        int count = candidates.length;
        int[] entries = call(slopes.entries(), 0, -1);
        int[] motion = Arrays.copyOf(base, base.length + model.firstFunction());
        for (int signal = 0; signal < model.firstFunction(); signal++) {
            int input = signal - ModelDefinition.FIRST_INPUT;
            motion[base.length + signal] = input >= 0
                    ? graph.load(Port.SIGNAL, firstSlope + input)
                    : graph.constant(signal == ModelDefinition.TIME ? 1 : 0);
        }
        int[][] rows = new int[count][count + 1];
        for (int i = 0; i < count; i++) {
            for (int k = 0; k <= count; k++) {
                int change = along(slopes, entries, candidates[i], k < count ? changes[k] : motion);
                rows[i][k] = graph.select(
                        slides(candidates[i]),
                        k < count ? change : graph.negate(change),
                        graph.constant(i == k ? -1 : 0));
            }
        }
        return rows;
    }

    /** Returns how fast a switch's function changes while its leading variables move at these speeds. */
    private int along(SparseJacobian slopes, int[] entries, int row, int[] speeds) {
        int sum = graph.zero();
        for (int entry = slopes.rowStarts()[row]; entry < slopes.rowStarts()[row + 1]; entry++) {
            int column = slopes.columns()[entry];
            sum = column < speeds.length ? graph.add(sum, graph.chain(entries[entry], speeds[column])) : sum;
        }
        return sum;
    }

    /**
     * Eliminates in the order of the switches. A pivot is negative where the positive side pushes the function down. If it
     * is not, nothing holds the state on that switch, and the share that is watched is NaN.
     */
    private int[] solve(int[][] rows, int[] watched) {
        int count = rows.length;
        int[] attracts = new int[count];
        for (int k = 0; k < count; k++) {
            attracts[k] = graph.apply(Operation.LESS, rows[k][k], graph.zero());
            rows[k][k] = graph.select(attracts[k], rows[k][k], graph.constant(-1));
            for (int i = k + 1; i < count; i++) {
                int factor = graph.divide(rows[i][k], rows[k][k]);
                for (int column = k + 1; !graph.isZero(factor) && column <= count; column++) {
                    rows[i][column] = graph.subtract(rows[i][column], graph.chain(factor, rows[k][column]));
                }
            }
        }
        int[] shares = new int[count];
        for (int k = count - 1; k >= 0; k--) {
            int rest = rows[k][count];
            for (int later = k + 1; later < count; later++) {
                rest = graph.subtract(rest, graph.chain(rows[k][later], shares[later]));
            }
            shares[k] = graph.divide(rest, rows[k][k]);
            watched[k] = graph.select(attracts[k], shares[k], graph.constant(Double.NaN));
        }
        return shares;
    }
}
