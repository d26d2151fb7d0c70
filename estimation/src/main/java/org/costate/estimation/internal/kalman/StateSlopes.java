package org.costate.estimation.internal.kalman;

import java.util.Arrays;
import org.costate.core.internal.model.CompiledModel;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.SparseJacobian;
import org.costate.tape.internal.graph.Tape;
import org.costate.tape.internal.graph.Variables;

/** The derivatives of formulas for the states, as nodes of a graph. */
public final class StateSlopes {
    private StateSlopes() {}

    /** Returns the node of each result's derivative for each state; zero where it has none. */
    public static int[][] of(Tape tape, CompiledModel model, Graph graph, Graph.Loads loads) {
        int states = model.definition().states().size();
        SparseJacobian jacobian = model.compiler().jacobian(tape, new Variables(states, 0, 0, 0));
        int[] entries = graph.call(jacobian.entries(), loads);
        int[][] slopes = new int[tape.resultCount()][states];
        for (int row = 0; row < slopes.length; row++) {
            Arrays.fill(slopes[row], graph.zero());
            for (int entry = jacobian.rowStarts()[row]; entry < jacobian.rowStarts()[row + 1]; entry++) {
                slopes[row][jacobian.columns()[entry]] = entries[entry];
            }
        }
        return slopes;
    }
}
