package org.costate.solvers.internal.local;

import java.util.Optional;
import java.util.stream.IntStream;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.solvers.internal.search.Coordinates;
import org.costate.solvers.internal.search.ScaledObjective;

/**
 * Looks past the nearest kinks of a cost that is smooth only in pieces. Each piece may have a minimum of its own, and the
 * linearized problem knows nothing of the next one, though it may begin a few standard errors away.
 */
final class KinkScan {
    /** In standard errors. The dry friction in {@code MinimumTest} has a kink at 3 and a lower cost at 6. */
    private static final double[] DISTANCES = {4, 8, 16, 32};

    /** Each unknown costs eight runs of the model. */
    private static final int MOST_SCANNED = 20;

    /** A cost that has risen by less than this share of what was predicted is on another piece. */
    private static final double SUSPECT = 0.5;

    private KinkScan() {}

    /** Moves each unknown with the others following, and returns the position at which the cost lags furthest behind. */
    static Optional<double[]> otherPiece(ScaledObjective objective, Surroundings end) {
        double[] best = null;
        double least = SUSPECT;
        for (int j = 0; j < Math.min(objective.size(), MOST_SCANNED); j++) {
            double[] unit = new double[objective.size()];
            unit[j] = 1;
            double[] direction = new double[unit.length];
            end.model().solveNormal(unit, direction);
            for (int k = 0; k < 2 * DISTANCES.length && direction[j] > 0; k++) {
                double length = (k % 2 == 0 ? 1 : -1) * DISTANCES[k / 2] * end.spread();
                double multiple = length / Math.sqrt(direction[j]);
                double[] trial = end.position().clone();
                Vectors.addScaled(trial, multiple, direction);
                double share = isInside(objective.coordinates(), trial)
                        ? (objective.tryEvaluate(trial) - end.cost()) / (length * length / 2)
                        : Double.POSITIVE_INFINITY;
                if (share < least) {
                    least = share;
                    best = trial;
                }
            }
        }
        return Optional.ofNullable(best);
    }

    private static boolean isInside(Coordinates space, double[] position) {
        return IntStream.range(0, position.length).allMatch(j -> space.clamp(j, position[j]) == position[j]);
    }
}
