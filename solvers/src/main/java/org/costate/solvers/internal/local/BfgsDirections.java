package org.costate.solvers.internal.local;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.solvers.internal.linear.Preconditioner;
import org.costate.solvers.internal.search.ScaledObjective;

/** Limited-memory BFGS on the unknowns that no bound holds, with the preconditioner as its first guess. */
public final class BfgsDirections implements LineSearch.DirectionRule {
    private final SteepestDirections steepest;
    private final int memory;
    private final List<SecantPairs.Secant> pairs = new ArrayList<>();

    public BfgsDirections(ScaledObjective objective, int memory) {
        this.steepest = new SteepestDirections(objective, 0);
        this.memory = memory;
    }

    @Override
    public void reset() {
        pairs.clear();
    }

    @Override
    public void propose(Preconditioner metric, double[] gradient, boolean[] held, double[] step) {
        double curvature = pairs.isEmpty() ? 0 : SecantPairs.curvature(pairs.get(pairs.size() - 1), held);
        if (!(curvature > 0)) {
            steepest.propose(metric, gradient, held, step);
            return;
        }
        double[] change = pairs.get(pairs.size() - 1).change();
        metric.solve(change, step);
        double size = curvature / Vectors.dot(change, step);
        BiConsumer<double[], double[]> guess = (vector, result) -> {
            metric.solve(vector, result);
            Vectors.scale(result, size);
        };
        SecantPairs.step(pairs, guess, gradient, held, step);
    }

    /** Where the cost curves downwards the old pairs mislead, and the linearized model sizes the next step better. */
    @Override
    public void learn(double[] step, double[] change) {
        if (!(Vectors.dot(step, change) > 0)) {
            pairs.clear();
            return;
        }
        if (pairs.size() == memory) {
            pairs.remove(0);
        }
        pairs.add(new SecantPairs.Secant(step.clone(), change.clone()));
    }
}
