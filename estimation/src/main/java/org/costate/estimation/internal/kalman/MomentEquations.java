package org.costate.estimation.internal.kalman;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.Equations;
import org.costate.core.internal.model.Event;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.Observation;
import org.costate.core.internal.model.StateTable;
import org.costate.core.internal.model.Trigger;
import org.costate.ode.internal.dynamics.Differentiable;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;
import org.costate.tape.internal.graph.Variables;

/**
 * The mean m and the covariance P of a model with noise, as the states of an ordinary model:
 *
 * <pre>
 * m′ = f(m)        P′ = JP + PJᵀ + diag(s²)        J = ∂f/∂x at m
 * </pre>
 *
 * They are exact if f is linear, and else those of the extended Kalman filter. P covers only the states that noise or an
 * initial spread can reach, and follows the model's own states. Threads share this.
 */
final class MomentEquations {
    private final CompiledModel original;
    private final ModelDefinition model;
    private final Graph graph = new Graph();
    private final int states;
    private final int[] uncertain;
    private final CompiledModel moments;
    private final List<Differentiable> updates;

    private MomentEquations(CompiledModel original) {
        this.original = original;
        model = original.definition();
        states = model.states().size();
        uncertain = findUncertain();
        model.events().forEach(this::requireKnownInstant);
        moments = original.withDefinition(model.with(draft -> {
            draft.stateTable = stateTable();
            draft.equations = equations();
            draft.events = model.events().stream().map(this::withCovariance).toList();
            draft.observations = KalmanSource.withoutDeviations(model);
        }));
        updates = IntStream.range(0, model.observations().size())
                .mapToObj(this::update)
                .toList();
    }

    static MomentEquations of(CompiledModel model) {
        return model.derivations().of(MomentEquations.class, () -> new MomentEquations(model));
    }

    /** Returns the model of the moments. Its starts and constants may not be the caller's. */
    CompiledModel model() {
        return moments;
    }

    /** Returns the name that the model of the moments gives an entry of P, where the second state is not the later. */
    static String nameOf(String first, String second) {
        return first.equals(second) ? "Var(" + first + ")" : "Cov(" + first + ", " + second + ")";
    }

    /** Returns the covariance of all the model's states, packed as {@link Symmetric}, given the moments. */
    double[] covariance(double[] all) {
        double[] packed = new double[Symmetric.size(states)];
        for (int i = 0; i < uncertain.length; i++) {
            for (int j = 0; j <= i; j++) {
                packed[Symmetric.index(uncertain[i], uncertain[j])] = all[states + Symmetric.index(i, j)];
            }
        }
        return packed;
    }

    /** Returns the variance of each result of a formula, from the moments. */
    synchronized Tape variances(Tape formulas) {
        return graph.tape(Arrays.stream(StateSlopes.of(formulas, original, graph, graph::load))
                .mapToInt(slopes -> times(slopes, k -> timesColumn(slopes, k)))
                .toArray());
    }

    /**
     * Returns, for each observation, what one measurement does. The tape's state is the moments, and then the mean about
     * which the observation is linearized. Its results are the new moments, the prediction minus the measurement, the
     * variance of that, and the {@code sd}.
     */
    List<Differentiable> updates() {
        return updates;
    }

    private int size() {
        return states + Symmetric.size(uncertain.length);
    }

    /** Returns the node of an entry of P, by two positions among the uncertain states. */
    private int covariance(int i, int j) {
        return graph.load(Port.STATE, states + Symmetric.index(i, j));
    }

    private int[] findUncertain() {
        Equations equations = model.equations();
        int[] noise = graph.call(equations.processNoise(), graph::load);
        int[] spreads = graph.call(equations.initialSpreads(), graph::load);
        BitSet reached = new BitSet();
        IntStream.range(0, states)
                .filter(state -> !graph.isZero(noise[state]) || !graph.isZero(spreads[state]))
                .forEach(reached::set);
        List<int[][]> maps = new ArrayList<>();
        maps.add(StateSlopes.of(equations.rates(), original, graph, graph::load));
        model.events().forEach(event -> maps.add(slopes(event)));
        for (int before = 0; before < reached.cardinality(); ) {
            before = reached.cardinality();
            for (int[][] slopes : maps) {
                IntStream.range(0, states)
                        .filter(row -> reached.stream().anyMatch(column -> !graph.isZero(slopes[row][column])))
                        .forEach(reached::set);
            }
        }
        return reached.stream().toArray();
    }

    /** An update could move the mean past the threshold, or keep it short of one that the true state has passed. */
    private void requireKnownInstant(Event event) {
        for (int state : uncertain) {
            if (event.trigger() instanceof Trigger.When when
                    && Stream.of(when.condition(), when.waiting())
                            .anyMatch(tape -> tape != null && tape.reads(Port.STATE, state))) {
                throw model.text()
                        .error(
                                event.line(),
                                "the Kalman filter cannot take an event on a condition (`when`) that reads "
                                        + model.states().get(state)
                                        + ", for noise makes its instant uncertain; give what the event switches as an input,"
                                        + " or leave out `noise`");
            }
        }
    }

    private StateTable stateTable() {
        List<String> names = new ArrayList<>(model.states());
        List<Integer> lines = new ArrayList<>(model.stateTable().lines());
        for (int i = 0; i < uncertain.length; i++) {
            for (int j = 0; j <= i; j++) {
                names.add(nameOf(names.get(uncertain[i]), names.get(uncertain[j])));
                lines.add(lines.get(uncertain[i]));
            }
        }
        return new StateTable(List.copyOf(names), model.stateTable().shown(), List.of(), List.copyOf(lines));
    }

    private Equations equations() {
        Equations own = model.equations();
        int[] rates = Arrays.copyOf(graph.call(own.rates(), graph::load), size());
        int[] initial = Arrays.copyOf(graph.call(own.initialValues(), graph::load), size());
        int[] noise = graph.call(own.processNoise(), graph::load);
        int[] spreads = graph.call(own.initialSpreads(), graph::load);
        int[] between = graph.call(own.initialCovariances(), graph::load);
        int[][] slopes = StateSlopes.of(own.rates(), original, graph, graph::load);
        for (int i = 0; i < uncertain.length; i++) {
            int state = uncertain[i];
            graph.setLine(model.stateTable().lines().get(state));
            for (int j = 0; j <= i; j++) {
                int entry = states + Symmetric.index(i, j);
                int drift = graph.add(timesColumn(slopes[state], j), timesColumn(slopes[uncertain[j]], i));
                rates[entry] = i == j ? graph.add(drift, graph.multiply(noise[state], noise[state])) : drift;
                initial[entry] = i == j
                        ? graph.multiply(spreads[state], spreads[state])
                        : between.length == 0 ? graph.zero() : between[Symmetric.size(state - 1) + uncertain[j]];
            }
        }
        Tape none =
                graph.tape(IntStream.range(0, size()).map(state -> graph.zero()).toArray());
        return new Equations(
                graph.tape(rates), graph.tape(initial), own.observed(), own.reports(), own.ranges(), none, none);
    }

    /** Returns a row of slopes times a column of P. */
    private int timesColumn(int[] slopes, int column) {
        return times(slopes, k -> covariance(k, column));
    }

    /** Returns a row of slopes times a vector over the uncertain states. An infinite slope does not move what is certain. */
    private int times(int[] slopes, IntUnaryOperator vector) {
        int sum = graph.zero();
        for (int k = 0; k < uncertain.length; k++) {
            int slope = slopes[uncertain[k]];
            if (!graph.isZero(slope)) {
                int element = vector.applyAsInt(k);
                sum = graph.add(
                        sum,
                        graph.dependsOn(slope, Port.STATE)
                                ? graph.chain(slope, element)
                                : graph.multiply(slope, element));
            }
        }
        return sum;
    }

    /** Returns G, the derivative of the state after an event for that before it. */
    private int[][] slopes(Event event) {
        int[][] slopes = new int[states][states];
        for (int row = 0; row < states; row++) {
            Arrays.fill(slopes[row], graph.zero());
            slopes[row][row] = graph.one();
        }
        int[][] assigned = StateSlopes.of(event.values(), original, graph, graph::load);
        for (int k = 0; k < assigned.length; k++) {
            slopes[event.targets()[k]] = assigned[k];
        }
        return slopes;
    }

    /** Adds the assignment P ← GPGᵀ. */
    private Event withCovariance(Event event) {
        int[][] slopes = slopes(event);
        Map<Integer, Integer> assigned = new LinkedHashMap<>();
        int[] values = graph.call(event.values(), graph::load);
        for (int k = 0; k < values.length; k++) {
            assigned.put(event.targets()[k], values[k]);
        }
        for (int i = 0; i < uncertain.length; i++) {
            int[] row = slopes[uncertain[i]];
            for (int j = 0; j <= i; j++) {
                int entry = times(slopes[uncertain[j]], k -> timesColumn(row, k));
                if (entry != covariance(i, j)) {
                    assigned.put(states + Symmetric.index(i, j), entry);
                }
            }
        }
        if (assigned.size() > values.length && event.trigger() instanceof Trigger.When when && when.earlyValues()) {
            throw model.text()
                    .error(
                            event.line(),
                            "the Kalman filter cannot take `early values` for a state with noise; leave one of the two out");
        }
        return new Event(
                event.trigger(),
                assigned.keySet().stream().mapToInt(Integer::intValue).toArray(),
                graph.tape(
                        assigned.values().stream().mapToInt(Integer::intValue).toArray()),
                event.line());
    }

    private Differentiable update(int index) {
        Observation observation = model.observations().get(index);
        Graph.Loads atAnchor = (port, element) -> graph.load(port, port == Port.STATE ? size() + element : element);
        boolean logarithmic = observation.comparison() == Observation.Comparison.LOG;
        int formula = graph.call(model.equations().observed(), graph::load)[index];
        graph.setLine(observation.line());
        int measured = graph.load(Port.SIGNAL, ModelDefinition.MEASURED);
        Tape difference = graph.tape(
                logarithmic
                        ? graph.subtract(graph.apply(Operation.LOG, formula), graph.apply(Operation.LOG, measured))
                        : graph.subtract(formula, measured));
        int[] slopes = StateSlopes.of(difference, original, graph, atAnchor)[0];
        int moved = times(
                slopes,
                k -> graph.subtract(graph.load(Port.STATE, uncertain[k]), atAnchor.node(Port.STATE, uncertain[k])));
        int innovation = graph.add(graph.call(difference, atAnchor)[0], moved);
        // A filter refuses an observation with no sd, but a band needs no update.
        Tape stated = observation.deviation();
        int deviation = stated == null ? graph.one() : graph.call(stated, atAnchor)[0];
        if (observation.comparison() == Observation.Comparison.RELATIVE) {
            int isZero = graph.apply(Operation.EQUAL, measured, graph.zero());
            deviation =
                    graph.multiply(deviation, graph.select(isZero, graph.one(), graph.apply(Operation.ABS, measured)));
        }
        Variables own = model.variables();
        return new Differentiable(
                update(slopes, innovation, deviation),
                new Variables(size() + states, own.parameters(), own.firstSignal(), own.signals()),
                original.compiler());
    }

    private Tape update(int[] slopes, int innovation, int deviation) {
        int[] cross = IntStream.range(0, uncertain.length)
                .map(i -> timesColumn(slopes, i))
                .toArray();
        int variance = graph.add(times(slopes, k -> cross[k]), graph.multiply(deviation, deviation));
        int[] moved = IntStream.range(0, size())
                .map(state -> graph.load(Port.STATE, state))
                .toArray();
        for (int i = 0; i < uncertain.length; i++) {
            int gain = graph.divide(cross[i], variance);
            moved[uncertain[i]] = graph.subtract(moved[uncertain[i]], graph.multiply(gain, innovation));
            for (int j = 0; j <= i; j++) {
                moved[states + Symmetric.index(i, j)] =
                        graph.subtract(covariance(i, j), graph.multiply(gain, cross[j]));
            }
        }
        return graph.tape(IntStream.concat(Arrays.stream(moved), IntStream.of(innovation, variance, deviation))
                .toArray());
    }
}
