package org.costate.solvers.internal.trust;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.costate.core.Loss;
import org.costate.estimation.internal.noise.NoiseLevel;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.estimation.internal.objective.Objective;
import org.costate.solvers.Fit;
import org.costate.solvers.Solver;
import org.costate.solvers.internal.search.SolverRun;

/** Chooses the scale of a robust loss that was given none, as the usual multiple of the noise's standard deviation. */
public final class ScaleChoice {

    /** A guard against a scale that swings between two values. */
    private static final int MOST_ROUNDS = 20;

    /** Half of all Gaussian residuals are smaller than this many standard deviations. */
    private static final double MEDIAN_SIZE = 0.6745;

    private ScaleChoice() {}

    /** Returns the problem with its scale known. Unless the noise is stated, fit and scale take turns until they agree. */
    public static Formulation choose(Formulation problem, Solver explorer, SolverRun run) {
        Loss loss = problem.loss();
        if (!loss.isAutomatic()) {
            return problem;
        }
        if (problem.noiseLevel() != NoiseLevel.UNSTATED) {
            return problem.withLoss(loss.forNoise(1));
        }
        Fit fit = explorer.solve(problem.withLoss(Loss.squares()), run.inner());
        run.charge(fit.effort());
        if (fit.status().isInterrupted()) {
            return problem.startingAt(fit.problem().start());
        }
        double deviation = deviation(fit);
        for (int round = 0; round < MOST_ROUNDS && !run.isStopped(); round++) {
            fit = Solver.automatic()
                    .solve(
                            Formulation.behind(fit.problem())
                                    .withLoss(loss.forNoise(deviation))
                                    .asSingleStart(),
                            run.inner());
            run.charge(fit.effort());
            double previous = deviation;
            deviation = deviation(fit);
            if (Math.abs(deviation - previous) <= 1e-3 * previous) {
                break;
            }
        }
        return problem.startingAt(fit.problem().start()).withLoss(loss.forNoise(deviation));
    }

    /** A fit can bring as many residuals to 0 as it has parameters, so the median leaves that many out. */
    private static double deviation(Fit fit) {
        Formulation problem = Formulation.behind(fit.problem());
        Objective objective = new Objective(problem);
        objective.evaluate(problem.start());
        double[] residuals = objective.model().values();
        double[] sizes = problem.series().stream()
                .flatMapToDouble(points -> Arrays.stream(points.fittedPart(residuals)))
                .map(Math::abs)
                .sorted()
                .toArray();
        long parameters = IntStream.range(0, problem.unknowns().size())
                .filter(j -> !problem.isKnot(j))
                .count();
        double median = sizes[(int) Math.min(sizes.length - 1, (sizes.length + parameters) / 2)];
        return Math.max(median / MEDIAN_SIZE, Math.max(1e-12 * objective.signal(), 1e-100));
    }
}
