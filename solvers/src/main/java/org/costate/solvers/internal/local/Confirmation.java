package org.costate.solvers.internal.local;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.costate.core.ModelFailureException;
import org.costate.estimation.internal.objective.Names;
import org.costate.solvers.Status;
import org.costate.solvers.internal.linear.LocalModel;
import org.costate.solvers.internal.linear.Optimality;
import org.costate.solvers.internal.search.Baseline;
import org.costate.solvers.internal.search.Coordinates;
import org.costate.solvers.internal.search.ScaledObjective;
import org.costate.solvers.internal.search.SearchResult;
import org.jspecify.annotations.Nullable;

/**
 * Descends, and believes the end to be a minimum only after it has failed to find a lower point near it.
 *
 * <p>A descent stops where the linearized problem sees no way down. That is evidence only in the directions in which
 * the linearized problem is known to hold, so in all others the cost itself is asked:
 *
 * <ul>
 *   <li>where the model is flat to first order, as on a plateau or at a start of the wrong size, by a {@link
 *       PlateauScan} and by descending again from displaced points;
 *   <li>where the descent never moved, as from a symmetric start, by a search for {@link NegativeCurvature};
 *   <li>beyond the next kink, in a model that switches with its state, by a {@link KinkScan}.
 * </ul>
 *
 * <p>In a smooth model, a descent that has moved in every direction and sees an effect of every unknown costs nothing more.
 */
public final class Confirmation {
    /** Each round must lower the cost. The hardest start in {@code MinimumTest} takes fewer than half as many. */
    private static final int MOST_ROUNDS = 12;

    /** An unknown is idle if a move by its whole reach changes ρ by less than this share of the noise. */
    private static final double IDLE = 1e-2;

    /** A bound holds an unknown if that would else move by this many standard errors: ten times what a test allows. */
    private static final double HELD = 10 * Optimality.ACCEPTABLE_DISTANCE;

    /** The share of its size by which a doubtful unknown is displaced: enough to give it an effect, within its basin. */
    private static final double DISPLACEMENT = 0.3;

    /** A linear model is fitted in this many iterations, and has no other minimum. */
    private static final int LINEAR_ITERATIONS = 3;

    private final ScaledObjective objective;
    private final Coordinates space;
    private final LocalSearch search;
    private boolean poor;

    public Confirmation(ScaledObjective objective, LocalSearch search) {
        this.objective = objective;
        this.space = objective.coordinates();
        this.search = search;
    }

    /** Descends from the problem's start. */
    public SearchResult minimize() {
        SearchResult best = first();
        for (int round = 0; best.status() == Status.CONVERGED || best.status() == Status.STALLED; round++) {
            if (best.status() == Status.STALLED && search.isLimitedByNoise()) {
                return best;
            }
            if (round == MOST_ROUNDS) {
                return best.stalled("lower points keep turning up where the model is flat; try other starts or bounds");
            }
            Surroundings end =
                    Surroundings.of(objective, search.modelAtEnd(), search.end().clone(), best.cost());
            Baseline baseline = Baseline.of(objective);
            int[] idle = select(j -> isIdle(end, j));
            int[] flat = select(j -> isIdle(end, j) || end.model().isDependent(j) || restsOnBound(end, j));
            boolean confined = select(j -> isHeld(end, j)).length > 0;
            poor = baseline.explained() < leastExplained(flat.length > 0);
            SearchResult better = end.spread() == 0 ? null : improve(end, best.status() == Status.STALLED, idle, flat);
            if (better == null) {
                // A model that does nothing is at no minimum, unless it is a bound that keeps it from acting.
                return baseline.isWorseThanMean() && idle.length > 0 && !confined ? onPlateau(best, idle) : best;
            }
            best = better;
        }
        return best;
    }

    /** Tells whether the last search ended at a fit so poor that its start is more likely to blame than the model. */
    public boolean endedPoorly() {
        return poor;
    }

    /** Returns the R² below which a fit is poor. {@code MinimumTest} has a case for each. */
    private double leastExplained(boolean flat) {
        if (flat) {
            // A part of the model may have been lost on a plateau.
            return 0.5;
        }
        // A wave of the wrong frequency explains a little by chance; a model that is the mean explains 0 up to
        // rounding.
        return objective.run().iterations() > LINEAR_ITERATIONS ? 0.1 : -1e-6;
    }

    /** A start may have a cost but no derivative, as √k has at its bound 0. A step inside then mends it. */
    private SearchResult first() {
        double[] start = space.start();
        try {
            return search.descend(start);
        } catch (ModelFailureException failure) {
            objective.visit(start);
            SearchResult inside = tryDescend(displaced(start, select(j -> true), 1e-3), Double.POSITIVE_INFINITY);
            if (inside == null) {
                throw failure;
            }
            return inside;
        }
    }

    private boolean isIdle(Surroundings end, int j) {
        return end.model().columnNorms()[j] * space.reach(j, end.position()[j]) <= IDLE * end.spread();
    }

    private boolean isHeld(Surroundings end, int j) {
        return space.isBlocked(j, end.position()[j], -end.model().gradient()[j]) && end.pull(j) > HELD;
    }

    /** Tells whether an unknown lies at a bound that does not hold it, so that the cost may fall further inside. */
    private boolean restsOnBound(Surroundings end, int j) {
        return end.isAtBound(space, j) && end.pull(j) <= HELD;
    }

    /** Returns the end of a descent that did better; null if there is none. A stall puts every unknown in doubt. */
    private @Nullable SearchResult improve(Surroundings end, boolean stalled, int[] idle, int[] flat) {
        int[] doubtful = stalled ? select(j -> true) : flat;
        List<double[]> starts = new ArrayList<>();
        new PlateauScan(objective, end).lowest(stalled ? doubtful : idle).ifPresent(starts::add);
        if (starts.isEmpty() && !stalled) {
            new NegativeCurvature(objective, end).lowerPoint().ifPresent(starts::add);
        }
        if (objective.problem().source().isPiecewise() && !objective.problem().isSingleStart()) {
            KinkScan.otherPiece(objective, end).ifPresent(starts::add);
        }
        if (poor) {
            rescaledStart().ifPresent(starts::add);
        }
        if (doubtful.length > 0) {
            double[] above = displaced(end.position(), doubtful, DISPLACEMENT);
            double[] below = displaced(end.position(), doubtful, -DISPLACEMENT);
            starts.addAll(Arrays.equals(above, below) ? List.of(above) : List.of(above, below));
            // One bold step may have led to a region with no way back, which another path from the start avoids.
            starts.add(displaced(space.start(), select(j -> true), -DISPLACEMENT));
        }
        for (double[] start : starts) {
            SearchResult next = tryDescend(
                    start, end.costToBeat() + (stalled ? 2 * end.margin() + end.spread() * end.spread() / 100 : 0));
            boolean settles = stalled && next != null && next.status() == Status.CONVERGED;
            if (next != null && next.cost() < end.costToBeat() + (settles ? 2 * end.margin() : 0)) {
                return next;
            }
        }
        return null;
    }

    /** While one unknown is decades too small, a descent drags the others astray to make up for it. So it goes first. */
    private Optional<double[]> rescaledStart() {
        try {
            LocalModel model = LocalModel.of(objective);
            model.linearize(space.start());
            Surroundings start = Surroundings.of(objective, model, space.start(), objective.evaluate(space.start()));
            return new PlateauScan(objective, start).leap(select(j -> isIdle(start, j)));
        } catch (ModelFailureException noDerivatives) {
            return Optional.empty();
        }
    }

    private SearchResult onPlateau(SearchResult result, int[] idle) {
        List<String> names =
                Arrays.stream(idle).mapToObj(j -> space.unknown(j).name()).toList();
        return result.stalled("the search ended on a plateau, where the model explains less than the mean and does not"
                + " respond to " + Names.list(names) + "; start from values at which it resembles the data");
    }

    private int[] select(IntPredicate test) {
        int[] chosen = new int[space.size()];
        int count = 0;
        for (int j = 0; j < chosen.length; j++) {
            if (space.lower(j) < space.upper(j) && test.test(j)) {
                chosen[count++] = j;
            }
        }
        return Arrays.copyOf(chosen, count);
    }

    /** Displaces each unknown by another amount, since equal ones would keep the symmetry that made a saddle. */
    private double[] displaced(double[] position, int[] unknowns, double share) {
        double[] moved = position.clone();
        for (int k = 0; k < unknowns.length; k++) {
            int j = unknowns[k];
            double size = space.magnitude(j, position[j]);
            boolean nearZero = size
                    <= Math.max(1e-6 * Math.abs(space.start()[j]), 1e-12 * Math.min(1, space.reach(j, position[j])));
            // Multiples of the golden ratio never repeat, and spread evenly.
            double move = share * (0.5 + (0.618 * k) % 1) * (nearZero ? space.reach(j, position[j]) : size);
            moved[j] = space.clamp(j, position[j] + (space.isBlocked(j, position[j], move) ? -move : move));
        }
        return moved;
    }

    private @Nullable SearchResult tryDescend(double[] start, double rival) {
        try {
            return search.challenge(start, rival);
        } catch (ModelFailureException rejected) {
            return null;
        }
    }
}
