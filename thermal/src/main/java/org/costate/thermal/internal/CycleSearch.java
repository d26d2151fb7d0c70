package org.costate.thermal.internal;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.costate.core.Problem;
import org.costate.core.Warning;
import org.costate.solvers.Fit;
import org.costate.solvers.Solver;
import org.costate.solvers.internal.trust.FitResult;

/**
 * Fits a network with a thermostat. A cycle that is a little too long is out of phase at the end of long data, and the cost
 * has a local optimum for each number of cycles. So the fit begins with the first few rows, and takes in more and more.
 *
 * <p>The constants are tuned, on simulated rooms of one and two nodes. {@code ThermostatTest} holds them.
 */
final class CycleSearch {
    private static final int FIRST_ROWS_FOR_EACH_UNKNOWN = 2;
    private static final double GROWTH = 1.3;

    /** These stages also begin afresh, since their rows may hold no cycle, and leave a value anywhere. */
    private static final int EARLY_STAGES = 7;

    /** Nor do they show slow nodes, whose values must stay within this factor of the start to come back. */
    private static final double EARLY_FACTOR = 3;

    private static final double DECADES = 0.5;

    /** A stage ends at this gain in the logarithm of the likelihood, for the next moves the optimum by as much. */
    private static final double LEAST_GAIN = 1;

    /** A sawtooth strays from its mean by 0.29 of its height, and a fit in phase by less than half of that. */
    private static final double IN_PHASE = 0.14;

    private CycleSearch() {}

    static Fit solve(Problem problem, BuildingSource source, Solver finisher, Deadline deadline) {
        Fit fit = finisher.solve(problem.withStarts(inPhase(problem, source, deadline)), deadline.remaining());
        if (!fit.converged()
                || Double.isInfinite(source.cycleHeight())
                || fit.series().stream().noneMatch(series -> series.rmse() > IN_PHASE * source.cycleHeight())) {
            return fit;
        }
        return FitResult.behind(fit)
                .withWarning(
                        new Warning(
                                "out-of-phase",
                                "the model does not follow the thermostat's cycles, so its values may be far off, whatever their errors"
                                        + " say; set better starts, leave out the hysteresis, or give the delivered power as a column"));
    }

    private static Map<String, Double> inPhase(Problem problem, BuildingSource source, Deadline deadline) {
        SplittableRandom random = new SplittableRandom(deadline.remaining().seed());
        Map<String, Double> best = BasinSearch.starts(problem);
        double rows = (double) FIRST_ROWS_FOR_EACH_UNKNOWN * problem.unknowns().size();
        for (int stage = 0; rows < problem.points() && !deadline.hasPassed(); rows *= GROWTH, stage++) {
            boolean early = stage < EARLY_STAGES;
            List<Map<String, Double>> starts = early
                    ? List.of(best, BasinSearch.starts(problem), BasinSearch.scattered(problem, random, DECADES))
                    : List.of(best);
            Problem part = CoarseData.firstRows(problem, source, rows / problem.points());
            best = BasinSearch.descend(part, starts, LEAST_GAIN, deadline).stream()
                    .min(Comparator.comparingDouble(Descent::cost))
                    .map(descent -> BasinSearch.trusted(
                            descent.fit().values(), problem, early ? EARLY_FACTOR : BasinSearch.TRUSTED_FACTOR))
                    .orElse(best);
        }
        return best;
    }
}
