package org.costate.ode.internal.unrolled;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.costate.ode.internal.algebra.UnrolledFactors;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.ode.internal.tableau.Recurrence;
import org.costate.ode.internal.tableau.StageAlgebra;
import org.costate.ode.internal.tableau.StepEquation;
import org.costate.ode.internal.tableau.StepEquation.Term;
import org.costate.ode.internal.tableau.StepVector;
import org.costate.ode.internal.tableau.StepVector.Role;
import org.costate.ode.internal.tableau.Tableau;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Port;

/** A graph in which a {@link Recurrence} is written out. Each vector of the step is an array of its nodes. */
final class StageGraph {
    final Graph graph = new Graph();
    final Dynamics dynamics;
    final Tableau tableau;
    final Recurrence recurrence;
    final Frame frame;
    final int size;

    /** The port through which the tape reads the frame. */
    private final Port port;

    private final Map<StepVector, int[]> vectors = new HashMap<>();

    StageGraph(Dynamics dynamics, Tableau tableau, Port port) {
        this.dynamics = dynamics;
        this.tableau = tableau;
        this.port = port;
        recurrence = Recurrence.of(tableau, false, false);
        frame = Frame.of(dynamics, tableau);
        size = frame.states();
    }

    /** Returns the algebra of this graph in which an action applies the model at a stage. */
    StageAlgebra algebra(IntConsumer applyModel) {
        return new StageAlgebra() {
            @Override
            public void combine(StepEquation equation) {
                int[] sum = zeros();
                for (Term term : equation.known()) {
                    sum = plus(sum, factor(term), get(term.vector()));
                }
                vectors.put(equation.target(), sum);
            }

            @Override
            public boolean solve(int stage) {
                applyModel.accept(stage);
                return true;
            }
        };
    }

    private int factor(Term term) {
        return switch (term.factor()) {
            case ONE -> graph.constant(term.weight());
            case LENGTH -> timesLength(term.weight());
            case LENGTH_TANGENT -> throw new IllegalArgumentException("a generated step holds its ends");
        };
    }

    /** Returns a vector's nodes. One that no equation has set, such as the error of a fixed step, is zero. */
    int[] get(StepVector vector) {
        return vectors.computeIfAbsent(vector, unset -> zeros());
    }

    int[] get(Role role, int stage) {
        return get(role.at(stage));
    }

    void set(Role role, int stage, int[] nodes) {
        vectors.put(role.at(stage), nodes);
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
        return UnrolledFactors.of(graph, dynamics.elimination(), entries, timesLength(tableau.diagonal(stage)));
    }

    /** Returns the state that the frame holds for a stage. */
    int[] recordedState(int stage) {
        return vector(i -> graph.load(port, frame.stateAt(stage) + i));
    }

    int[] plus(int[] start, int factor, int[] other) {
        return vector(i -> graph.add(start[i], graph.multiply(factor, other[i])));
    }

    /** Returns a multiple of the step's length. */
    int timesLength(double weight) {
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
