package org.costate.solvers.internal.local;

import java.util.ArrayList;
import java.util.List;
import org.costate.core.internal.objective.Vectors;
import org.costate.solvers.internal.linear.Preconditioner;
import org.costate.solvers.internal.search.Landscape;

/** Limited-memory BFGS on the unknowns that no bound holds, by the two-loop recursion around the preconditioner. */
public final class BfgsDirections implements LineSearch.Directions {
    private record Pair(double[] step, double[] change) {}

    private final SteepestDirections steepest;
    private final int memory;
    private final List<Pair> pairs = new ArrayList<>();
    private final double[] work;

    public BfgsDirections(Landscape landscape, int memory) {
        this.steepest = new SteepestDirections(landscape, 0);
        this.memory = memory;
        this.work = new double[landscape.size()];
    }

    @Override
    public void reset() {
        pairs.clear();
    }

    @Override
    public void propose(Preconditioner metric, double[] gradient, boolean[] held, double[] step) {
        double[] curvatures = new double[pairs.size()];
        double[] shares = new double[pairs.size()];
        double size = 0;
        Vectors.copy(gradient, work);
        for (int k = pairs.size() - 1; k >= 0; k--) {
            Pair pair = pairs.get(k);
            curvatures[k] = freeDot(pair.step(), pair.change(), held);
            if (curvatures[k] > 0) {
                shares[k] = freeDot(pair.step(), work, held) / curvatures[k];
                Vectors.addScaled(work, -shares[k], pair.change());
            }
            if (curvatures[k] > 0 && size == 0) {
                metric.solve(pair.change(), step);
                size = curvatures[k] / Vectors.dot(pair.change(), step);
            }
        }
        if (size == 0) {
            steepest.propose(metric, gradient, held, step);
            return;
        }
        metric.solve(work, step);
        Vectors.scale(step, size);
        for (int k = 0; k < pairs.size(); k++) {
            if (curvatures[k] > 0) {
                double back = freeDot(pairs.get(k).change(), step, held) / curvatures[k];
                Vectors.addScaled(step, shares[k] - back, pairs.get(k).step());
            }
        }
        for (int j = 0; j < step.length; j++) {
            step[j] = held[j] ? 0 : -step[j];
        }
    }

    private static double freeDot(double[] left, double[] right, boolean[] held) {
        double sum = 0;
        for (int j = 0; j < held.length; j++) {
            sum += held[j] ? 0 : left[j] * right[j];
        }
        return sum;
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
        pairs.add(new Pair(step.clone(), change.clone()));
    }
}
