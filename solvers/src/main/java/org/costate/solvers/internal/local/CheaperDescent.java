package org.costate.solvers.internal.local;

import java.util.function.Supplier;
import org.costate.solvers.internal.linear.LocalModel;
import org.costate.solvers.internal.search.ProblemSize;
import org.costate.solvers.internal.search.ScaledObjective;
import org.costate.solvers.internal.search.SearchResult;
import org.costate.solvers.internal.search.TooManySweepsException;

/**
 * Descends without a Jacobian for as long as that is cheaper. How many sweeps a step takes depends on the problem's condition,
 * which only trying can tell. Once one step has taken the work of a Jacobian and its factors, all others form them.
 */
public final class CheaperDescent implements LocalSearch {
    private final ScaledObjective objective;
    private final Supplier<LocalSearch> withJacobian;
    private LocalSearch descent;
    private boolean matrixFree = true;

    public CheaperDescent(ScaledObjective objective, LocalSearch matrixFree, Supplier<LocalSearch> withJacobian) {
        this.objective = objective;
        this.descent = matrixFree;
        this.withJacobian = withJacobian;
    }

    @Override
    public SearchResult descend(double[] start) {
        if (!matrixFree) {
            return descent.descend(start);
        }
        objective.limitSweeps(() -> ProblemSize.sweepsForAJacobian(objective));
        try {
            return descent.descend(start);
        } catch (TooManySweepsException dearer) {
            matrixFree = false;
        } finally {
            objective.limitSweeps(() -> Double.POSITIVE_INFINITY);
        }
        double[] reached = descent.end().clone();
        descent = withJacobian.get();
        objective.tighten();
        objective.run().goesOnBy("lm");
        return descent.descend(reached);
    }

    @Override
    public SearchResult challenge(double[] start, double rival) {
        return matrixFree ? descend(start) : descent.challenge(start, rival);
    }

    @Override
    public double[] end() {
        return descent.end();
    }

    @Override
    public LocalModel modelAtEnd() {
        return descent.modelAtEnd();
    }
}
