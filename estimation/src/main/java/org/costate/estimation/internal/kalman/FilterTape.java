package org.costate.estimation.internal.kalman;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/**
 * Writes one step of the {@link LinearFilter} as a tape. The state is what the step carries and the parameters what it
 * holds fixed, as {@link FilterLayout} says. The signals are the simulation minus the measurements. The results are what
 * is carried on, and then each observation's innovation and its variance.
 */
final class FilterTape {
    /** ΦPΦᵀ takes 3n³ operations. Past this, they no longer fit a method, and {@link DensePrediction} does them faster. */
    static final int MOST_STATES_PREDICTED = 7;

    private final Graph graph = new Graph();
    private final FilterLayout layout;
    private final int states;
    /** The nodes of C. */
    private final int[] outputs;

    private final int[] mean;
    private final int[] published;

    /** Creates the writer. The entries of C that are numbers, as most are, go into the tape. */
    FilterTape(FilterLayout layout, Tape entries, int[] outputEntries) {
        this.layout = layout;
        states = layout.states();
        outputs = IntStream.range(0, outputEntries.length)
                .map(k -> entries.isConstant(outputEntries[k])
                        ? graph.constant(entries.value(outputEntries[k]))
                        : fixed(layout.outputs() + k))
                .toArray();
        mean = IntStream.range(0, states)
                .map(i -> sum(k -> graph.multiply(fixed(i * states + k), graph.load(Port.STATE, k))))
                .toArray();
        published = new int[2 * layout.observations()];
    }

    private int fixed(int index) {
        return graph.load(Port.PARAMETER, index);
    }

    private int sum(IntUnaryOperator term) {
        return IntStream.range(0, states).map(term).reduce(graph.zero(), graph::add);
    }

    private int observed(int observation, IntUnaryOperator vector) {
        return sum(k -> graph.multiply(outputs[observation * states + k], vector.applyAsInt(k)));
    }

    /** Returns the step that carries the covariance, and finds the gains. */
    Tape full() {
        int[] covariance = predictedCovariance();
        int[] gains = new int[layout.gains()];
        for (int observation = 0; observation < layout.observations(); observation++) {
            findGain(observation, covariance, gains);
            correct(observation, k -> gains[k]);
        }
        return tape(mean, covariance, gains, published);
    }

    /** Returns the step that carries the mean alone. */
    Tape settled() {
        for (int observation = 0; observation < layout.observations(); observation++) {
            correct(observation, k -> fixed(layout.settledGains() + k));
        }
        return tape(mean, published);
    }

    private Tape tape(int[]... parts) {
        return graph.tape(Arrays.stream(parts).flatMapToInt(Arrays::stream).toArray());
    }

    private int[] predictedCovariance() {
        int[] covariance = new int[Symmetric.size(states)];
        for (int i = 0; i < states; i++) {
            for (int j = 0; j <= i; j++) {
                covariance[Symmetric.index(i, j)] = states > MOST_STATES_PREDICTED ? carried(i, j) : predicted(i, j);
            }
        }
        return covariance;
    }

    private int carried(int i, int j) {
        return graph.load(Port.STATE, states + Symmetric.index(i, j));
    }

    private int predicted(int i, int j) {
        int spread = sum(k ->
                graph.multiply(sum(l -> graph.multiply(fixed(i * states + l), carried(l, k))), fixed(j * states + k)));
        return graph.add(spread, fixed(layout.noise() + Symmetric.index(i, j)));
    }

    /** Errors are independent, so the measurements of one instant can be taken in one at a time. */
    private void findGain(int observation, int[] covariance, int[] gains) {
        int[] cross = IntStream.range(0, states)
                .map(i -> observed(observation, k -> covariance[Symmetric.index(i, k)]))
                .toArray();
        int variance = graph.add(observed(observation, k -> cross[k]), fixed(layout.errors() + observation));
        int weight = graph.divide(fixed(layout.flags() + observation), variance);
        gains[layout.observations() * states + observation] = variance;
        for (int i = 0; i < states; i++) {
            int gain = graph.multiply(cross[i], weight);
            gains[observation * states + i] = gain;
            for (int j = 0; j <= i; j++) {
                int entry = Symmetric.index(i, j);
                covariance[entry] = graph.subtract(covariance[entry], graph.multiply(gain, cross[j]));
            }
        }
    }

    private void correct(int observation, IntUnaryOperator gains) {
        int innovation = graph.add(graph.load(Port.SIGNAL, observation), observed(observation, k -> mean[k]));
        published[2 * observation] = innovation;
        published[2 * observation + 1] = gains.applyAsInt(layout.observations() * states + observation);
        Arrays.setAll(
                mean,
                i -> graph.subtract(mean[i], graph.multiply(gains.applyAsInt(observation * states + i), innovation)));
    }
}
