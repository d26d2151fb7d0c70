package org.costate.ode.internal.unrolled;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.costate.ode.internal.algebra.UnrolledFactors;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.ode.internal.tableau.StageAlgebra;
import org.costate.ode.internal.tableau.StepVector;
import org.costate.ode.internal.tableau.StepVector.Role;
import org.costate.ode.internal.tableau.Tableau;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Streamlining;
import org.costate.tape.internal.graph.Tape;
import org.jspecify.annotations.Nullable;

/**
 * The tape of a whole step, from a state and, as the seed, its slope. The signals are the {@link Frame}, and so are the
 * results. An implicit stage takes two of Newton's iterations with the Jacobian at its own first guess, which is nearly
 * always enough.
 */
final class StepTape {
    private final StageGraph stages;
    private final Graph graph;
    private final StageAlgebra algebra;

    /** By how much the first iterations have moved each state, in all, and the second ones. */
    private final int[][] corrections;

    private @Nullable UnrolledFactors lastFactors;

    private StepTape(Dynamics dynamics, Tableau tableau) {
        stages = new StageGraph(dynamics, tableau, Port.SIGNAL);
        graph = stages.graph;
        algebra = stages.algebra(this::solve);
        corrections = new int[][] {stages.zeros(), stages.zeros()};
    }

    static Tape of(Dynamics dynamics, Tableau tableau) {
        return new StepTape(dynamics, tableau).write();
    }

    private Tape write() {
        stages.set(Role.START, 0, stages.loads(Port.STATE));
        stages.recurrence.forwardWithError(algebra);
        int count = stages.tableau.stages();
        int[] error = stages.get(StepVector.ERROR);
        int[] results = StageGraph.joined(
                IntStream.range(0, count)
                        .flatMap(stage -> Arrays.stream(stages.get(Role.STAGE, stage)))
                        .toArray(),
                stages.get(StepVector.END),
                lastFactors == null ? error : lastFactors.solve(error),
                stages.get(Role.SLOPE, count - 1));
        return lastFactors == null
                ? graph.tape(results)
                : Streamlining.of(graph.tape(StageGraph.joined(results, corrections[0], corrections[1])));
    }

    private void solve(int stage) {
        if (stages.tableau.diagonal(stage) != 0) {
            solveImplicit(stage);
        } else {
            int[] state = stages.get(Role.STAGE, stage);
            stages.set(Role.SLOPE, stage, stage == 0 ? stages.loads(Port.SEED) : stages.rates(stage, state));
        }
    }

    private void solveImplicit(int stage) {
        int[] known = stages.get(Role.STAGE, stage);
        int c = stages.timesLength(stages.tableau.diagonal(stage));
        stages.recurrence.guess(stage, algebra);
        int[] slope = stages.get(Role.SLOPE, stage);
        int[] state = stages.plus(known, c, slope);
        UnrolledFactors factors = stages.factors(stage, stages.entries(stage, state));
        for (int iteration = 0; iteration < corrections.length; iteration++) {
            int[] correction = factors.solve(stages.plus(stages.rates(stage, state), graph.constant(-1), slope));
            slope = stages.plus(slope, graph.one(), correction);
            state = stages.plus(known, c, slope);
            int[] sizes = stages.vector(i -> graph.apply(Operation.ABS, correction[i]));
            corrections[iteration] = stages.plus(corrections[iteration], graph.one(), sizes);
        }
        stages.set(Role.SLOPE, stage, slope);
        stages.set(Role.STAGE, stage, state);
        lastFactors = factors;
    }
}
