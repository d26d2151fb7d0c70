package org.costate.solvers.internal.local;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.costate.core.ModelFailureException;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.solvers.Status;
import org.costate.solvers.internal.linear.LocalModel;
import org.costate.solvers.internal.search.Coordinates;
import org.costate.solvers.internal.search.ScaledObjective;
import org.costate.solvers.internal.search.SearchResult;
import org.jspecify.annotations.Nullable;

/**
 * A vanishing gradient also marks a saddle or a plateau. Both show as unknowns that have no effect, or the same effect
 * as others. Where a descent ends so, or stalls, this displaces those unknowns and descends again before believing it.
 */
public final class Escape {
    private static final int MOST_ROUNDS = 6;
    private static final int MOST_SCANNED = 20;
    private static final double[] FACTORS = {1e-9, 1e-6, 1e-4, 1e-3, 1e-2, 0.1, 0.3, 3, 10, 100, 1e3, 1e6};

    /** An unknown is idle if a move by its whole reach changes ρ by less than this share of its root mean square. */
    private static final double IDLE = 1e-2;

    private final ScaledObjective objective;
    private final Coordinates space;
    private final LocalSearch descent;

    private Escape(ScaledObjective objective, LocalSearch descent) {
        this.objective = objective;
        this.space = objective.coordinates();
        this.descent = descent;
    }

    /** Descends from the problem's start. */
    public static SearchResult minimize(ScaledObjective objective, LocalSearch descent) {
        Escape escape = new Escape(objective, descent);
        SearchResult best = escape.first();
        for (int round = 0; round < MOST_ROUNDS; round++) {
            SearchResult better = escape.improve(best);
            if (better == null) {
                break;
            }
            best = better;
        }
        return best;
    }

    /** A start may have a cost but no derivative, as √k has at its bound 0. A step inside then mends it. */
    private SearchResult first() {
        double[] start = space.start();
        try {
            return descent.descend(start);
        } catch (ModelFailureException failure) {
            objective.visit(start);
            int[] all = IntStream.range(0, start.length).toArray();
            SearchResult inside = tryDescend(nudged(start, all, 1e-3));
            if (inside == null) {
                throw failure;
            }
            return inside;
        }
    }

    /** Returns the end of a descent that did better; null if there is no doubt, or no such descent. */
    private @Nullable SearchResult improve(SearchResult end) {
        boolean stalled = end.status() == Status.STALLED;
        if (!stalled && end.status() != Status.CONVERGED) {
            return null;
        }
        double[] position = space.position(end.point());
        double spread = Math.sqrt(objective.problem().variance(end.cost()));
        LocalModel model = descent.modelAtEnd();
        int[] idle = select(j -> stalled || model.columnNorms()[j] * space.reach(j, position[j]) <= IDLE * spread);
        int[] doubtful = select(j -> model.isDependent(j) || Arrays.binarySearch(idle, j) >= 0);
        if (doubtful.length == 0 || spread == 0) {
            return null;
        }
        objective.visit(position);
        double noise = objective.unscaled().accuracy() * objective.unscaled().signal();
        double margin = 1e-6 * spread * spread + 4 * noise * (Vectors.norm(objective.residuals()) + noise);
        for (double[] start : restarts(position, end.cost() - margin, idle, doubtful)) {
            SearchResult next = tryDescend(start);
            boolean settles = stalled && next != null && next.status() == Status.CONVERGED;
            if (next != null && next.cost() < end.cost() + (settles ? margin : -margin)) {
                return next;
            }
        }
        return null;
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

    private List<double[]> restarts(double[] position, double costToBeat, int[] idle, int[] doubtful) {
        List<double[]> starts = new ArrayList<>();
        double[] scanned = scan(position, costToBeat, idle);
        if (!Arrays.equals(scanned, position)) {
            starts.add(scanned);
        }
        starts.add(nudged(position, doubtful, 0.3));
        starts.add(nudged(position, doubtful, -0.3));
        // One bold step may have led to a region with no way back, which another path from the start avoids.
        starts.add(nudged(space.start(), select(j -> true), -0.3));
        return starts;
    }

    /** Looks along each idle unknown, over many decades, for the edge of the plateau. */
    private double[] scan(double[] position, double costToBeat, int[] idle) {
        double[] best = position;
        double lowest = costToBeat;
        for (int j : Arrays.copyOf(idle, Math.min(idle.length, MOST_SCANNED))) {
            for (double candidate : candidates(j, position[j])) {
                double[] trial = position.clone();
                trial[j] = candidate;
                double cost = objective.tryEvaluate(trial);
                if (cost < lowest) {
                    lowest = cost;
                    best = trial;
                }
            }
        }
        return best;
    }

    private double[] candidates(int j, double position) {
        DoubleStream.Builder values = DoubleStream.builder().add(space.start()[j]);
        double size = position == 0 ? space.reach(j, position) : position;
        for (double factor : FACTORS) {
            values.add(space.isLogarithmic(j) ? position + Math.log(factor) : size * factor);
            if (position == 0 && !space.isLogarithmic(j)) {
                values.add(-size * factor);
            }
        }
        for (int eighth = 1; eighth < 8; eighth++) {
            values.add(space.lower(j) + (space.upper(j) - space.lower(j)) * eighth / 8);
        }
        return values.build()
                .filter(Double::isFinite)
                .map(value -> space.clamp(j, value))
                .filter(value -> value != position)
                .distinct()
                .toArray();
    }

    /** Displaces each unknown by another amount, since equal ones would keep the symmetry that made the saddle. */
    private double[] nudged(double[] position, int[] unknowns, double share) {
        double[] moved = position.clone();
        for (int k = 0; k < unknowns.length; k++) {
            int j = unknowns[k];
            double size = space.magnitude(j, position[j]);
            boolean nearZero = size <= 1e-6 * Math.abs(space.start()[j]) || size == 0;
            double move = share * (0.5 + (0.618 * k) % 1) * (nearZero ? space.reach(j, position[j]) : size);
            moved[j] = space.clamp(j, position[j] + (space.isBlocked(j, position[j], move) ? -move : move));
        }
        return moved;
    }

    private @Nullable SearchResult tryDescend(double[] start) {
        try {
            return descent.descend(start);
        } catch (ModelFailureException rejected) {
            return null;
        }
    }
}
