package org.costate.ode.internal.unrolled;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.costate.ode.internal.algebra.UnrolledFactors;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.ode.internal.scheme.Tableau;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.SparseJacobian;
import org.costate.tape.internal.graph.Streamlining;
import org.costate.tape.internal.graph.Tape;

/**
 * The tape of a whole step, from a state and, as the seed, its slope. The signals are the frame, and so are the results.
 * An implicit stage takes two of Newton's iterations with the Jacobian at its own prediction, which is nearly always enough.
 */
final class StepTape {
    private final StageGraph stages;
    private final Graph graph;
    private final Tableau tableau;
    private final int last;
    private final int[][] states;
    private final int[][] slopes;

    /** By how much the first iterations have moved each state, in all, and the second ones. */
    private final int[][] corrections;

    private StepTape(Dynamics dynamics, Tableau tableau) {
        this.tableau = tableau;
        stages = new StageGraph(dynamics, tableau, Port.SIGNAL);
        graph = stages.graph;
        last = tableau.stages() - 1;
        states = new int[last + 1][];
        slopes = new int[last + 1][];
        states[0] = stages.loads(Port.STATE);
        slopes[0] = stages.loads(Port.SEED);
        corrections = new int[][] {stages.zeros(), stages.zeros()};
    }

    /** Writes the step of a tableau whose first stage is explicit. */
    static Tape of(Dynamics dynamics, Tableau tableau) {
        StepTape step = new StepTape(dynamics, tableau);
        return tableau.isImplicit() ? step.implicit() : step.explicit();
    }

    private Tape explicit() {
        for (int stage = 1; stage <= last; stage++) {
            states[stage] = base(stage);
            slopes[stage] = stages.rates(stage, states[stage]);
        }
        // The last two stages of a pair share their time, and differ mostly along the fastest mode.
        int before = Math.max(0, last - 1);
        int change = graph.multiply(stages.scaled(1), distance(slopes[last], slopes[before]));
        return graph.tape(results(stages.error(slopes), change, distance(states[last], states[before])));
    }

    private Tape implicit() {
        int[] entries = {};
        for (int stage = 1; stage <= last; stage++) {
            entries = implicitStage(stage);
        }
        int[] error = stages.factors(last, entries).solve(stages.error(slopes));
        int[] results = results(error, graph.multiply(stages.scaled(1), radius(entries)), graph.one());
        return Streamlining.of(graph.tape(StageGraph.joined(results, corrections[0], corrections[1])));
    }

    private int[] results(int[] error, int... stiffness) {
        int[] result = stages.combine(states[0], tableau.b(), slopes, last + 1);
        return StageGraph.joined(StageGraph.joined(states), result, error, slopes[last], stiffness);
    }

    private int[] base(int stage) {
        return stages.combine(states[0], tableau.a()[stage], slopes, stage);
    }

    /** Solves a stage, and returns the entries of the Jacobian that it used. */
    private int[] implicitStage(int stage) {
        int[] base = base(stage);
        int c = stages.scaled(tableau.diagonal(stage));
        double[] prediction = tableau.prediction(stage);
        slopes[stage] = stages.zeros();
        for (int earlier = 0; earlier < stage; earlier++) {
            slopes[stage] = stages.plus(slopes[stage], graph.constant(prediction[earlier]), slopes[earlier]);
        }
        states[stage] = stages.plus(base, c, slopes[stage]);
        int[] entries = stages.entries(stage, states[stage]);
        UnrolledFactors factors = stages.factors(stage, entries);
        for (int iteration = 0; iteration < corrections.length; iteration++) {
            int[] rates = stages.rates(stage, states[stage]);
            int[] correction = factors.solve(stages.vector(i -> graph.subtract(rates[i], slopes[stage][i])));
            slopes[stage] = stages.plus(slopes[stage], graph.one(), correction);
            states[stage] = stages.plus(base, c, slopes[stage]);
            corrections[iteration] =
                    stages.plus(corrections[iteration], graph.one(), stages.vector(i -> magnitude(correction[i])));
        }
        return entries;
    }

    /** The bound on the spectral radius that the general stepper uses: the root of the largest row sum of |J|². */
    private int radius(int[] entries) {
        int[] sums = absoluteProduct(entries, absoluteProduct(entries, stages.vector(i -> graph.one())));
        return graph.apply(
                Operation.SQRT,
                Arrays.stream(sums)
                        .reduce((a, b) -> graph.apply(Operation.MAX, a, b))
                        .orElseThrow());
    }

    private int[] absoluteProduct(int[] entries, int[] vector) {
        SparseJacobian pattern = stages.dynamics.rates().jacobian();
        return stages.vector(row -> IntStream.range(pattern.rowStarts()[row], pattern.rowStarts()[row + 1])
                .filter(entry -> pattern.columns()[entry] < stages.size)
                .map(entry -> graph.multiply(magnitude(entries[entry]), vector[pattern.columns()[entry]]))
                .reduce(graph.zero(), graph::add));
    }

    private int distance(int[] first, int[] second) {
        return Arrays.stream(stages.vector(i -> magnitude(graph.subtract(first[i], second[i]))))
                .reduce(graph.zero(), graph::add);
    }

    private int magnitude(int node) {
        return graph.apply(Operation.ABS, node);
    }
}
