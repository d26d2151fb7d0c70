package org.costate.solvers.internal.global;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.solvers.internal.search.Coordinates;
import org.costate.solvers.internal.search.ScaledObjective;
import org.costate.solvers.internal.search.SolverRun;

/**
 * Says where each {@link Scout} begins, and where and how hard it is pulled. No one way suits all problems of
 * {@code OptimumTable}, so several take turns.
 */
public final class ScoutStarts {
    private static final double STRONG = 1;
    private static final double MODERATE = 0.3;
    private static final double WEAK = 0.1;
    /** The standard deviation of a small move of all unknowns, as a share of their ranges. */
    private static final double JITTER = 0.08;

    private static final int PROBES = 8;
    private static final long LEAST_STEP_LIMIT = 5000;
    /** A run may take this many times the steps of a typical one. */
    private static final int STEP_MARGIN = 10;

    private final SearchBox box;
    private final Coordinates space;
    private final SplittableRandom random;
    private final double[] halfWidths;
    private final long mostSteps;

    /** Runs the model at the first few of some positions to learn how many steps it takes. */
    public ScoutStarts(
            Formulation problem, SearchBox box, List<double[]> positions, SplittableRandom random, SolverRun run) {
        this.box = box;
        this.random = random;
        space = box.space();
        halfWidths = each(j -> box.width(j) / 2);
        mostSteps =
                stepLimit(new ScaledObjective(problem, run), positions.subList(0, Math.min(PROBES, positions.size())));
        run.noteRoughCosts();
    }

    /** Raises the limit until a run gets by with it, which keeps the probes themselves short. */
    private static long stepLimit(ScaledObjective objective, List<double[]> probes) {
        for (long limit = LEAST_STEP_LIMIT; limit < LEAST_STEP_LIMIT << 12; limit <<= 3) {
            objective.relax(Scout.TOLERANCE, limit);
            long[] steps = probes.stream()
                    .mapToLong(probe -> Double.isFinite(objective.tryEvaluate(probe)) ? objective.steps() : -1)
                    .filter(count -> count >= 0)
                    .sorted()
                    .toArray();
            if (steps.length > 0) {
                return Math.max(LEAST_STEP_LIMIT, STEP_MARGIN * steps[steps.length / 2]);
            }
        }
        return LEAST_STEP_LIMIT;
    }

    /** Returns a start that is pulled to the middle of the ranges, to itself, or halfway between, where it then begins. */
    Start start(int number, double[] drawn, double rival) {
        double[] middle = each(j -> box.at(j, 0.5));
        double[] between = each(j -> (drawn[j] + middle[j]) / 2);
        return switch (number % 3) {
            case 0 -> scouted(number, between, between, MODERATE, rival);
            case 1 -> scouted(number, drawn, middle, STRONG, rival);
            default -> scouted(number, drawn, drawn, MODERATE, rival);
        };
    }

    /** Returns a restart from the end of a start, given with that of another one in natural units. */
    Start restart(int number, double[] end, double[] otherEnd, double rival) {
        double[] from = space.position(end);
        double[] other = space.position(otherEnd);
        double[] drawn = each(j -> box.at(j, random.nextDouble()));
        int way = random.nextInt(Arrays.equals(end, otherEnd) ? 5 : 6);
        if (way < 2) {
            // A pull to anywhere moves what the data hold least, and the rest along with it.
            return scouted(number, from, drawn, way == 0 ? MODERATE : WEAK, rival);
        }
        double[] moved =
                switch (way) {
                    case 2 -> mix(from, drawn, 1.5 / from.length);
                    case 3 -> mix(from, drawn, 0.3);
                    case 4 -> each(j -> space.clamp(j, from[j] + JITTER * box.width(j) * random.nextGaussian()));
                    default -> mix(from, other, 0.5);
                };
        return scouted(number, moved, moved, WEAK, rival);
    }

    /** Takes each unknown from another position by a chance, and one for certain. */
    private double[] mix(double[] own, double[] other, double chance) {
        int certain = random.nextInt(own.length);
        return each(j -> j == certain || random.nextDouble() < chance ? other[j] : own[j]);
    }

    private Start scouted(int number, double[] position, double[] centre, double strength, double rival) {
        return new Start(
                number, space.point(position), new Scout(space.point(centre), halfWidths, strength, rival, mostSteps));
    }

    private double[] each(IntToDoubleFunction value) {
        return IntStream.range(0, space.size()).mapToDouble(value).toArray();
    }
}
