package org.costate.ode.internal.unrolled;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.ode.internal.tableau.StepVector;
import org.costate.ode.internal.tableau.StepVector.Role;
import org.costate.ode.internal.tableau.Tableau;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.SparseJacobian;
import org.costate.tape.internal.graph.Streamlining;
import org.costate.tape.internal.graph.Tape;

/**
 * The tapes of the tangent and the adjoint of the step that a {@link Frame} holds. The last result of each is the sum of
 * the others, which tells whether all are finite.
 */
final class DerivativeTapes {
    private DerivativeTapes() {}

    /**
     * The tangent of a step, from that of the state and, as the seed, those of the frame's variables. The parameters are the
     * frame, so that preparing the kernel evaluates the Jacobians once for all directions.
     */
    static Tape tangent(Dynamics dynamics, Tableau tableau) {
        StageGraph stages = new StageGraph(dynamics, tableau, Port.PARAMETER);
        stages.set(Role.START, 0, stages.loads(Port.STATE));
        stages.recurrence.forward(stages.algebra(
                stage -> solveTangent(stages, stage, variable -> stages.graph.load(Port.SEED, variable))));
        return finished(stages.graph, stages.get(StepVector.END), Port.STATE, Port.SEED);
    }

    /**
     * The tangent of a step in a direction that a run keeps, followed by the estimate of its error. The signals are the
     * frame, and the seed has the tangents of its functions. The parameters are the model's, and then the speed of each
     * slot, so that the tangent of what depends on them alone is computed once for the run.
     */
    static Tape tangentWithError(Dynamics dynamics, Tableau tableau) {
        StageGraph stages = new StageGraph(dynamics, tableau, Port.SIGNAL);
        Tape product = dynamics.compiler()
                .tangent(dynamics.rates().tape(), dynamics.rates().variables());
        stages.set(Role.START, 0, stages.loads(Port.STATE));
        stages.recurrence.forwardWithError(stages.algebra(stage -> {
            int[] state = stages.recordedState(stage);
            int[] seed = StageGraph.joined(stages.get(Role.STAGE, stage), speeds(stages, stage));
            setSlope(stages, stage, stages.graph.call(product, stages.at(stage, state, seed)));
        }));
        int[] results = StageGraph.joined(stages.get(StepVector.END), stages.get(StepVector.ERROR));
        return finished(stages.graph, results, Port.STATE, Port.SEED);
    }

    private static int[] speeds(StageGraph stages, int stage) {
        ModelDefinition model = stages.dynamics.model();
        return IntStream.range(0, model.slots().size() + stages.frame.functions())
                .map(coordinate -> coordinate < model.slots().size()
                        ? stages.graph.load(Port.PARAMETER, model.parameterCount() + coordinate)
                        : stages.graph.load(Port.SEED, stages.variable(stage, coordinate)))
                .toArray();
    }

    /**
     * The tangents of a step in all directions at once, from the block of those of the state. Since
     * it is known which slot moves where, no product with a seed of zero is left. The signals are the frame.
     */
    static Tape tangents(Dynamics dynamics, Tableau tableau, UnitDirections directions) {
        StageGraph stages = new StageGraph(dynamics, tableau, Port.SIGNAL);
        Graph graph = stages.graph;
        int count = directions.count();
        int[] results = new int[stages.size * count];
        for (int direction = 0; direction < count; direction++) {
            int column = direction;
            IntUnaryOperator motions = slot -> directions.moves(slot, column) ? graph.one() : graph.zero();
            stages.set(Role.START, 0, stages.vector(i -> graph.load(Port.STATE, i * count + column)));
            stages.recurrence.forward(stages.algebra(stage -> solveTangent(stages, stage, motions)));
            int[] end = stages.get(StepVector.END);
            for (int i = 0; i < stages.size; i++) {
                results[i * count + column] = end[i];
            }
        }
        return finished(graph, results, Port.STATE);
    }

    private static Tape finished(Graph graph, int[] results, Port... late) {
        int[] sum = {Arrays.stream(results).reduce(graph.zero(), graph::add)};
        return Streamlining.of(graph.tape(StageGraph.joined(results, sum)), late);
    }

    /** Sets the tangent of a stage's slope, given the tangent of each of the frame's variables. */
    private static void solveTangent(StageGraph stages, int stage, IntUnaryOperator motions) {
        Graph graph = stages.graph;
        SparseJacobian pattern = stages.dynamics.rates().jacobian();
        int[] entries = stages.entries(stage, stages.recordedState(stage));
        int[] tangent = stages.get(Role.STAGE, stage);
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
        setSlope(stages, stage, product);
    }

    /** Sets the tangent of a stage's slope, given that of its rates at the part of the stage that is known. */
    private static void setSlope(StageGraph stages, int stage, int[] product) {
        int[] slope = product;
        if (stages.tableau.diagonal(stage) != 0) {
            slope = stages.factors(stage, stages.entries(stage, stages.recordedState(stage)))
                    .solve(product);
        }
        stages.set(Role.SLOPE, stage, slope);
    }

    /** The adjoint before a step, followed by the derivatives for the frame's variables. The signals are the frame. */
    static Tape adjoint(Dynamics dynamics, Tableau tableau) {
        StageGraph stages = new StageGraph(dynamics, tableau, Port.SIGNAL);
        int[] gradient = new int[stages.frame.variables()];
        Arrays.fill(gradient, stages.graph.zero());
        stages.set(Role.END, 0, stages.loads(Port.SEED));
        stages.recurrence.backward(stages.algebra(stage -> solveAdjoint(stages, stage, gradient)));
        return finished(stages.graph, StageGraph.joined(stages.get(StepVector.START), gradient), Port.SEED);
    }

    /** Sets the adjoint of a stage's state, and adds the stage's part of the gradient. */
    private static void solveAdjoint(StageGraph stages, int stage, int[] gradient) {
        Tape products = stages.dynamics.rates().adjoint();
        int[] state = stages.recordedState(stage);
        int[] weights = stages.get(Role.SLOPE, stage);
        if (stages.tableau.diagonal(stage) != 0) {
            weights = stages.factors(stage, stages.entries(stage, state)).solveTransposed(weights);
        }
        int[] nodes = stages.graph.inline(products, stages.at(stage, state, weights));
        stages.set(Role.STAGE, stage, stages.vector(i -> nodes[products.result(i)]));
        for (int sum = 0; sum < products.sumCount(); sum++) {
            if (!products.isExactly(products.sum(sum), 0)) {
                int variable = stages.variable(stage, sum);
                gradient[variable] = stages.graph.add(gradient[variable], nodes[products.sum(sum)]);
            }
        }
    }
}
