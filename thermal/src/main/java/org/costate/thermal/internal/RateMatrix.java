package org.costate.thermal.internal;

import java.util.stream.IntStream;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.Tapes;
import org.costate.estimation.internal.kalman.StateSlopes;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;
import org.costate.tape.internal.graph.Variables;

/** The matrix A by which a network's temperatures drive each other, with its heaters left as they are. */
final class RateMatrix {
    private final int size;
    private final Tape entries;
    private final Tape tangents;

    private RateMatrix(CompiledModel model) {
        Tape rates = model.definition().equations().rates();
        // The other states are the positions of thermostats.
        int[] temperatures = IntStream.range(0, rates.resultCount())
                .filter(state -> !rates.isExactly(rates.result(state), 0))
                .toArray();
        Graph graph = new Graph();
        int[][] slopes = StateSlopes.of(rates, model, graph, graph::load);
        size = temperatures.length;
        entries = graph.tape(IntStream.range(0, size * size)
                .map(entry -> slopes[temperatures[entry / size]][temperatures[entry % size]])
                .toArray());
        int slots = model.definition().slots().size();
        tangents = Tapes.substitute(
                model.compiler().tangent(entries, new Variables(0, slots, 0, 0)),
                (into, port, index) -> into.load(port == Port.SEED ? Port.SIGNAL : port, index));
    }

    static RateMatrix of(CompiledModel model) {
        return model.derivations().of(RateMatrix.class, () -> new RateMatrix(model));
    }

    int size() {
        return size;
    }

    /** Returns each entry, row after row, as its value and then its derivative for each of some slots. */
    double[][] at(double[] parameters, int[] slots) {
        double[][] matrix = new double[size * size][1 + slots.length];
        for (int d = 0; d <= slots.length; d++) {
            double[] direction = new double[parameters.length];
            if (d > 0) {
                direction[slots[d - 1]] = 1;
            }
            double[] column = (d == 0 ? entries : tangents).evaluate(parameters, direction);
            for (int entry = 0; entry < column.length; entry++) {
                matrix[entry][d] = column[entry];
            }
        }
        return matrix;
    }
}
