package org.costate.ode.internal.unrolled;

import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.ode.internal.scheme.Tableau;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.SparseJacobian;
import org.costate.tape.internal.graph.Streamlining;
import org.costate.tape.internal.graph.Tape;

/** The tangent and the adjoint of the step that a frame holds, by the recurrences of the general stepper. */
final class DerivativeTapes {
    private DerivativeTapes() {}

    /**
     * The tangent of a step, from that of the state and, as the seed, those of the frame's variables. The parameters are the
     * frame, so that preparing the kernel evaluates the Jacobians once for all directions.
     *
     * @param withError whether the estimate of the tangent's error follows it in the results
     */
    static Tape tangent(Dynamics dynamics, Tableau tableau, boolean withError) {
        StageGraph stages = new StageGraph(dynamics, tableau, Port.PARAMETER);
        int[] start = stages.loads(Port.STATE);
        int count = withError ? tableau.stages() : tableau.resultStages();
        int[][] slopes = new int[count][];
        for (int stage = 0; stage < count; stage++) {
            slopes[stage] = slope(stages, stage, start, slopes, variable -> stages.graph.load(Port.SEED, variable));
        }
        int[] end = stages.combine(start, tableau.b(), slopes, count);
        return Streamlining.of(
                stages.graph.tape(withError ? StageGraph.joined(end, stages.error(slopes)) : end),
                Port.STATE,
                Port.SEED);
    }

    /**
     * The tangents of a step in all directions at once, from the block of those of the state, and then their sum. Since
     * it is known which slot moves where, no product with a seed of zero is left. The signals are the frame.
     */
    static Tape tangents(Dynamics dynamics, Tableau tableau, UnitDirections directions) {
        StageGraph stages = new StageGraph(dynamics, tableau, Port.SIGNAL);
        Graph graph = stages.graph;
        int count = directions.count();
        int[] results = new int[stages.size * count + 1];
        int sum = graph.zero();
        for (int direction = 0; direction < count; direction++) {
            int column = direction;
            int[] start = stages.vector(i -> graph.load(Port.STATE, i * count + column));
            int[][] slopes = new int[tableau.resultStages()][];
            for (int stage = 0; stage < slopes.length; stage++) {
                slopes[stage] = slope(
                        stages,
                        stage,
                        start,
                        slopes,
                        slot -> directions.moves(slot, column) ? graph.one() : graph.zero());
            }
            int[] end = stages.combine(start, tableau.b(), slopes, slopes.length);
            for (int i = 0; i < stages.size; i++) {
                results[i * count + column] = end[i];
                sum = graph.add(sum, end[i]);
            }
        }
        results[results.length - 1] = sum;
        return Streamlining.of(graph.tape(results), Port.STATE);
    }

    /** Returns the tangent of a stage's slope, given those of the earlier ones and the motion of each variable. */
    private static int[] slope(StageGraph stages, int stage, int[] start, int[][] slopes, IntUnaryOperator motions) {
        Graph graph = stages.graph;
        SparseJacobian pattern = stages.dynamics.rates().jacobian();
        int[] entries = stages.entries(stage, stages.recordedState(stage));
        int[] tangent = stages.combine(start, stages.tableau.a()[stage], slopes, stage);
        int[] product = stages.zeros();
        for (int row = 0; row < stages.size; row++) {
            for (int entry = pattern.rowStarts()[row]; entry < pattern.rowStarts()[row + 1]; entry++) {
                int column = pattern.columns()[entry];
                int motion = column < stages.size
                        ? tangent[column]
                        : motions.applyAsInt(stages.variable(stage, column - stages.size));
                product[row] = graph.add(product[row], graph.multiply(entries[entry], motion));
            }
        }
        return stages.tableau.diagonal(stage) == 0
                ? product
                : stages.factors(stage, entries).solve(product);
    }

    /** The adjoint before a step, followed by the derivatives for the frame's variables. The signals are the frame. */
    static Tape adjoint(Dynamics dynamics, Tableau tableau) {
        StageGraph stages = new StageGraph(dynamics, tableau, Port.SIGNAL);
        Graph graph = stages.graph;
        Tape products = dynamics.rates().adjoint();
        int count = tableau.resultStages();
        int[][] vectors = new int[count + 1][];
        vectors[count] = stages.loads(Port.SEED);
        int[] costate = vectors[count];
        int[] gradient = IntStream.range(0, stages.frame.variables())
                .map(variable -> graph.zero())
                .toArray();
        for (int stage = count - 1; stage >= 0; stage--) {
            int[] state = stages.recordedState(stage);
            int[] weights = stages.combine(stages.zeros(), tableau.column(stage), vectors, count + 1);
            if (tableau.diagonal(stage) != 0) {
                weights = stages.factors(stage, stages.entries(stage, state)).solveTransposed(weights);
            }
            int[] nodes = graph.inline(products, stages.at(stage, state, weights));
            vectors[stage] = stages.vector(i -> nodes[products.result(i)]);
            costate = stages.plus(costate, graph.one(), vectors[stage]);
            for (int sum = 0; sum < products.sumCount(); sum++) {
                if (!products.isExactly(products.sum(sum), 0)) {
                    int variable = stages.variable(stage, sum);
                    gradient[variable] = graph.add(gradient[variable], nodes[products.sum(sum)]);
                }
            }
        }
        return Streamlining.of(graph.tape(StageGraph.joined(costate, gradient)), Port.SEED);
    }
}
