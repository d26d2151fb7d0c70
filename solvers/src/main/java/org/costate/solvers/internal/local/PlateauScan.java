package org.costate.solvers.internal.local;

import java.util.Optional;
import java.util.stream.DoubleStream;
import org.costate.solvers.internal.search.Coordinates;
import org.costate.solvers.internal.search.ScaledObjective;

/** Looks for a lower cost along single unknowns, over many decades, where a local step sees no change. */
final class PlateauScan {
    /** Each unknown scanned costs some 25 runs of the model, and each leap one. */
    private static final int MOST_SCANNED = 20;

    private static final int MOST_LEAPS = 200;

    /** Enough to narrow any two doubles down to a thousandth of their size. */
    private static final int MOST_BISECTIONS = 20;

    private static final double[] FACTORS = {1e-9, 1e-6, 1e-4, 1e-3, 1e-2, 0.1, 0.3, 3, 10, 100, 1e3, 1e6};

    private final ScaledObjective objective;
    private final Coordinates space;
    private final Surroundings end;
    private double[] best;
    private double lowest;

    PlateauScan(ScaledObjective objective, Surroundings end) {
        this.objective = objective;
        this.end = end;
        space = objective.coordinates();
        best = end.position();
        lowest = end.costToBeat();
    }

    /** Returns the lowest position found along these unknowns, if it is lower than the end of the descent. */
    Optional<double[]> lowest(int[] unknowns) {
        int count = leap(unknowns).isPresent() ? 0 : Math.min(unknowns.length, MOST_SCANNED);
        for (int k = 0; k < count; k++) {
            double[] values = candidates(unknowns[k]);
            walk(unknowns[k], values, -1);
            walk(unknowns[k], values, 1);
        }
        return found();
    }

    private Optional<double[]> found() {
        return lowest < end.costToBeat() ? Optional.of(best) : Optional.empty();
    }

    /**
     * An unknown that starts many decades too small seems idle, yet the linearized problem knows where it belongs. Each
     * goes there if that gains at least half of what was predicted.
     */
    Optional<double[]> leap(int[] unknowns) {
        int tried = 0;
        for (int j : unknowns) {
            double predicted = Math.pow(end.pull(j) * end.spread(), 2) / 2;
            double[] trial = best.clone();
            trial[j] = positionOf(j, linearOptimum(j));
            if (predicted > 4 * end.margin() && trial[j] != best[j] && tried++ < MOST_LEAPS) {
                double cost = objective.tryEvaluate(trial);
                if (cost < lowest - predicted / 2) {
                    lowest = cost;
                    best = trial;
                }
            }
        }
        return found();
    }

    /** Returns the value at which the linearized problem is lowest if this unknown alone moves. */
    private double linearOptimum(int j) {
        double norm = end.model().columnNorms()[j];
        double step = norm > 0 ? -end.model().gradient()[j] / norm / norm : 0;
        return value(j) + step * (space.isLogarithmic(j) ? value(j) : 1);
    }

    private double value(int j) {
        return space.value(j, end.position()[j]);
    }

    private double positionOf(int j, double value) {
        return space.clamp(j, space.position(j, Math.max(value, space.unknown(j).lower())));
    }

    /** Returns values to try, ascending: multiples of the present one, an even grid between bounds, and two guesses. */
    private double[] candidates(int j) {
        DoubleStream.Builder values =
                DoubleStream.builder().add(space.unknown(j).start()).add(linearOptimum(j));
        for (double factor : FACTORS) {
            if (value(j) == 0) {
                values.add(factor * space.reach(j, 0)).add(-factor * space.reach(j, 0));
            } else {
                values.add(factor * value(j));
            }
        }
        for (int eighth = 1; eighth < 8; eighth++) {
            values.add(space.value(j, space.lower(j) + (space.upper(j) - space.lower(j)) * eighth / 8));
        }
        return values.build()
                .map(value -> space.value(j, positionOf(j, value)))
                .filter(Double::isFinite)
                .sorted()
                .distinct()
                .toArray();
    }

    /** Tries the values on one side, from the nearest outwards, and looks closer where the plateau ends. */
    private void walk(int j, double[] values, int side) {
        double level = value(j);
        boolean onPlateau = true;
        for (int k = 0; k < values.length; k++) {
            double value = values[side > 0 ? k : values.length - 1 - k];
            if (side * (value - value(j)) > 0) {
                double rise = rise(j, value);
                if (onPlateau && rise > end.margin()) {
                    bisect(j, level, value, rise);
                }
                onPlateau &= Math.abs(rise) <= end.margin();
                level = value;
            }
        }
    }

    /**
     * Between the plateau and a much higher cost may lie a valley, narrower than the gaps between the values tried. The
     * search ends in it, or where the cost has barely risen, for then the plateau ends in a rise.
     */
    private void bisect(int j, double level, double beyond, double riseBeyond) {
        double near = level;
        double far = beyond;
        double rise = riseBeyond;
        for (int k = 0; k < MOST_BISECTIONS && rise >= -end.margin() && !isGentle(rise); k++) {
            double middle = between(near, far);
            rise = rise(j, middle);
            near = rise <= end.margin() ? middle : near;
            far = rise <= end.margin() ? far : middle;
        }
    }

    private boolean isGentle(double rise) {
        return rise > end.margin() && rise < end.spread() * end.spread() / 100;
    }

    /** Halves the decades between two values. From 0 there is no end of them, so three are taken at a time. */
    private static double between(double one, double other) {
        if (one == 0 || other == 0) {
            return 1e-3 * (one + other);
        }
        return (one > 0) == (other > 0) ? Math.copySign(Math.sqrt(Math.abs(one)) * Math.sqrt(Math.abs(other)), one) : 0;
    }

    /** Returns by how much the cost is higher with one unknown at a value, and keeps the lowest position. */
    private double rise(int j, double value) {
        double[] trial = end.position().clone();
        trial[j] = positionOf(j, value);
        double cost = objective.tryEvaluate(trial);
        if (cost < lowest) {
            lowest = cost;
            best = trial;
        }
        return cost - end.cost();
    }
}
