package org.costate.solvers.internal.global;

import java.util.Arrays;
import org.costate.core.ModelFailureException;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.estimation.internal.objective.Tasks;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.solvers.internal.search.ScaledObjective;
import org.costate.solvers.internal.search.SolverRun;
import org.costate.solvers.internal.search.Workers;

/**
 * Evaluates many positions on all threads. A workspace may remember things, such as that the model turned out stiff, so
 * each position's workspace is fixed by its number and not by the thread that is free.
 */
public final class PopulationEvaluator {

    /** More workspaces than most machines have cores, unless their rows would take tens of megabytes. */
    private static final int MOST_LANES = 32;

    private static final int MOST_ROWS_HELD = 200_000;

    private final ScaledObjective[] lanes;
    private boolean slow = true;

    public PopulationEvaluator(Formulation problem, SolverRun run) {
        lanes = new ScaledObjective[(int) Vectors.clamp((double) MOST_ROWS_HELD / problem.points(), 4, MOST_LANES)];
        Arrays.setAll(lanes, lane -> new ScaledObjective(problem, run));
    }

    /** Returns a workspace for the calling thread, to use between two evaluations. */
    public ScaledObjective objective() {
        return lanes[0];
    }

    /** Makes all evaluations rough ones, which is enough to tell basins apart. */
    public void relax() {
        Arrays.stream(lanes).forEach(ScaledObjective::relax);
    }

    Member[] evaluate(double[][] positions) {
        Member[] members = new Member[positions.length];
        int used = Math.min(lanes.length, positions.length);
        int threads = slow ? objective().run().control().threads() : 1;
        Workers.forEach(threads, used, lane -> {
            long began = System.nanoTime();
            for (int i = lane; i < positions.length; i += lanes.length) {
                members[i] = new Member(positions[i], lanes[lane].tryEvaluate(positions[i]));
            }
            if (lane == 0) {
                slow = used * (System.nanoTime() - began) > Tasks.NANOSECONDS_WORTH_SPREADING;
            }
        });
        return members;
    }

    /** Evaluates a first sample, and returns it with the best first. The model must work at one of its points. */
    Member[] survey(double[][] positions) {
        Member[] members = evaluate(positions);
        double atStart = members[0].cost();
        Arrays.sort(members, Member.BY_COST);
        if (members[0].cost() == Double.POSITIVE_INFINITY) {
            try {
                objective().evaluate(positions[0]);
            } catch (ModelFailureException failure) {
                throw positions.length == 1 ? failure : Starts.failedEverywhere(positions.length, failure);
            }
        }
        objective().run().begin(Double.isFinite(atStart) ? atStart : members[0].cost());
        return members;
    }
}
