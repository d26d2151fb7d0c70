package org.costate.solvers.internal.nuts;

import java.util.SplittableRandom;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.solvers.internal.nuts.Draw.Ending;
import org.jspecify.annotations.Nullable;

/**
 * One transition of Hoffman and Gelman's No-U-Turn sampler, in Betancourt's multinomial form: a trajectory is doubled,
 * forward or backward at random, until it turns on itself, and one of its states is drawn by its weight exp(−energy).
 */
final class NoUTurn {
    /** Stan's limits, so that counts of divergences and of long trajectories mean what they do there. */
    private static final int MOST_DOUBLINGS = 10;

    private static final double DIVERGENT_ERROR = 1000;

    /** A stretch of the trajectory, in the order in which it grows, with the state drawn from it. */
    private record Stretch(PhasePoint first, PhasePoint last, double[] momenta, PhasePoint chosen, double logWeight) {
        static Stretch of(PhasePoint only, double logWeight) {
            return new Stretch(only, only, only.momentum(), only, logWeight);
        }

        Stretch reversed() {
            return new Stretch(last, first, momenta, chosen, logWeight);
        }
    }

    private final LogDensity density;
    private final Metric metric;
    private final SplittableRandom random;
    private double initialEnergy;
    private double acceptances;
    private int leaps;
    private int depth;
    private Ending ending = Ending.DEPTH_LIMIT;

    NoUTurn(LogDensity density, Metric metric, SplittableRandom random) {
        this.density = density;
        this.metric = metric;
        this.random = random;
    }

    /** Returns the state that follows one whose momentum has just been drawn. Call it once. */
    PhasePoint from(PhasePoint start, double stepSize) {
        initialEnergy = start.energy();
        Stretch whole = Stretch.of(start, 0);
        double step = stepSize;
        while (ending == Ending.DEPTH_LIMIT && depth < MOST_DOUBLINGS) {
            if (random.nextBoolean()) {
                step = -step;
                whole = whole.reversed();
            }
            Stretch added = grow(whole.last(), step, depth);
            if (added != null) {
                depth++;
                // Favouring the new half moves further, and leaves the distribution as it is.
                whole = join(whole, added, true);
            }
        }
        return whole.chosen();
    }

    /** Returns the record of this transition, for the state that the chain keeps and its true density. */
    Draw draw(PhasePoint kept, double logDensity) {
        return new Draw(kept.position(), logDensity, acceptances / leaps, depth, leaps, ending, kept.energy());
    }

    /** Returns the 2^level states after one, or null if the trajectory ends among them. */
    private @Nullable Stretch grow(PhasePoint from, double step, int level) {
        if (level == 0) {
            return leap(from, step);
        }
        Stretch near = grow(from, step, level - 1);
        Stretch far = near == null ? null : grow(near.last(), step, level - 1);
        if (near == null || far == null) {
            return null;
        }
        Stretch both = join(near, far, false);
        return ending == Ending.DEPTH_LIMIT ? both : null;
    }

    private @Nullable Stretch leap(PhasePoint from, double step) {
        PhasePoint next = from.leap(step, density, metric);
        leaps++;
        double error = next.energy() - initialEnergy;
        if (!(error < DIVERGENT_ERROR)) {
            ending = next.logDensity() == Double.NEGATIVE_INFINITY ? Ending.NO_DENSITY : Ending.DIVERGENCE;
            return null;
        }
        acceptances += error > 0 ? Math.exp(-error) : 1;
        return Stretch.of(next, -error);
    }

    /** Joins two stretches, and ends the trajectory if they turn. The tests across the seam catch a turn by 360°. */
    private Stretch join(Stretch near, Stretch far, boolean favoursFar) {
        double[] momenta = sum(near.momenta(), far.momenta());
        if (turns(near.first(), far.last(), momenta)
                || turns(
                        near.first(),
                        far.first(),
                        sum(near.momenta(), far.first().momentum()))
                || turns(near.last(), far.last(), sum(far.momenta(), near.last().momentum()))) {
            ending = Ending.U_TURN;
        }
        double lead = far.logWeight() - near.logWeight();
        double logWeight = Math.max(near.logWeight(), far.logWeight()) + Math.log(1 + Math.exp(-Math.abs(lead)));
        boolean takesFar = random.nextDouble() < Math.exp(favoursFar ? lead : far.logWeight() - logWeight);
        return new Stretch(near.first(), far.last(), momenta, takesFar ? far.chosen() : near.chosen(), logWeight);
    }

    private static boolean turns(PhasePoint one, PhasePoint other, double[] momenta) {
        return Vectors.dot(one.momentum(), momenta) <= 0 || Vectors.dot(other.momentum(), momenta) <= 0;
    }

    private static double[] sum(double[] one, double[] other) {
        double[] sum = one.clone();
        Vectors.addScaled(sum, 1, other);
        return sum;
    }
}
