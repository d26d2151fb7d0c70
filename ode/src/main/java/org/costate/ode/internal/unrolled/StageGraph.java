package org.costate.ode.internal.unrolled;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.costate.ode.internal.algebra.UnrolledFactors;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.ode.internal.scheme.Tableau;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Port;

/** A graph in which the stages of one step are written out. A vector is an array of its nodes. */
final class StageGraph {
    final Graph graph = new Graph();
    final Dynamics dynamics;
    final Tableau tableau;
    final Frame frame;
    final int size;

    /** The port through which the tape reads the frame. */
    private final Port port;

    StageGraph(Dynamics dynamics, Tableau tableau, Port port) {
        this.dynamics = dynamics;
        this.tableau = tableau;
        this.port = port;
        frame = Frame.of(dynamics, tableau);
        size = frame.states();
    }

    /** Says what a tape of the rates reads at a stage. */
    Graph.Loads at(int stage, int[] state, int[] seed) {
        return (source, index) -> switch (source) {
            case STATE -> state[index];
            case SEED -> seed[index];
            case SIGNAL -> graph.load(port, frame.signalsAt(stage) + Arrays.binarySearch(frame.signals(), index));
            case PARAMETER ->
                graph.load(
                        source,
                        port == source
                                ? frame.firstParameter() + Arrays.binarySearch(frame.parameters(), index)
                                : index);
        };
    }

    /** Returns the frame's variable for a slot, or for a function, which is numbered after the model's slots. */
    int variable(int stage, int coordinate) {
        int slots = dynamics.model().slots().size();
        return coordinate < slots
                ? Arrays.binarySearch(frame.parameters(), coordinate)
                : frame.functionAt(stage, coordinate - slots);
    }

    int[] rates(int stage, int[] state) {
        return graph.call(dynamics.rates().tape(), at(stage, state, state));
    }

    /** Returns the entries of the Jacobian. */
    int[] entries(int stage, int[] state) {
        return graph.call(dynamics.rates().jacobian().entries(), at(stage, state, state));
    }

    UnrolledFactors factors(int stage, int[] entries) {
        return new UnrolledFactors(graph, dynamics.elimination(), entries, scaled(tableau.diagonal(stage)));
    }

    /** Returns the state that the frame holds for a stage. */
    int[] recordedState(int stage) {
        return vector(i -> graph.load(port, frame.stateAt(stage) + i));
    }

    /** Returns a vector plus the step's length times the weighted sum of the first few others. */
    int[] combine(int[] start, double[] weights, int[][] vectors, int count) {
        int[] sum = start;
        for (int j = 0; j < count; j++) {
            sum = weights[j] == 0 ? sum : plus(sum, scaled(weights[j]), vectors[j]);
        }
        return sum;
    }

    int[] plus(int[] start, int factor, int[] other) {
        return vector(i -> graph.add(start[i], graph.multiply(factor, other[i])));
    }

    int[] error(int[][] slopes) {
        return combine(zeros(), tableau.errors(), slopes, tableau.errors().length);
    }

    /** Returns a multiple of the step's length. */
    int scaled(double weight) {
        return graph.multiply(graph.load(port, frame.length()), graph.constant(weight));
    }

    int[] loads(Port source) {
        return vector(i -> graph.load(source, i));
    }

    int[] zeros() {
        return vector(i -> graph.zero());
    }

    int[] vector(IntUnaryOperator element) {
        return IntStream.range(0, size).map(element).toArray();
    }

    static int[] joined(int[]... parts) {
        return Arrays.stream(parts).flatMapToInt(Arrays::stream).toArray();
    }
}
