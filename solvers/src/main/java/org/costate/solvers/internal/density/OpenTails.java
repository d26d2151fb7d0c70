package org.costate.solvers.internal.density;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.costate.estimation.internal.objective.Vectors;

/**
 * Finds where a posterior is improper. That takes an unknown with no prior and an endless range, along which the marginal
 * density does not die away. Chains may take any time to stray there, so each such side is walked outward, with the other
 * unknowns at their best and their spread counted by Laplace's method.
 */
public final class OpenTails {
    /** The first step, in standard deviations. A normal density is far below {@link #GULF} there, which ends the walk. */
    private static final double FIRST_STEP = 10;

    /** A walk ends when the value, or its distance from the mode, has changed by e to this power: about a million. */
    private static final double FAR = 14;

    /** The logarithm of the share of the mass that may lie within a factor of e out there. Cauchy's tail has less. */
    private static final double MOST_LEFT = -10;

    /** No chain crosses a stretch that has so little mass, and a level density beyond it does not climb back by FAR. */
    private static final double GULF = MOST_LEFT - FAR;

    /** Each walk costs a few fits, so of many unknowns only the widest are walked. */
    private static final int MOST_WALKED = 30;

    /** An unknown, and the end of its range towards which the posterior does not die away. */
    public record Tail(int unknown, double end) {}

    private final PosteriorDensity density;

    /** The unknown that is being walked, and those with an open tail, along which every later walk would climb too. */
    private final BitSet held = new BitSet();

    private OpenTails(PosteriorDensity density) {
        this.density = density;
    }

    /** Returns an open tail for each of some unknowns, such that the posterior has none once these are held. */
    public static List<Tail> of(PosteriorDensity density, List<Mode> modes) {
        OpenTails search = new OpenTails(density);
        List<Tail> tails = new ArrayList<>();
        for (Mode mode : modes) {
            IntStream.range(0, density.size())
                    .filter(j -> !search.held.get(j) && (density.isEndless(j, -1) || density.isEndless(j, 1)))
                    .boxed()
                    .sorted(Comparator.comparingDouble(j -> -search.width(mode, j)))
                    .limit(MOST_WALKED)
                    .forEach(j -> search.tail(mode, j).ifPresent(tails::add));
        }
        return tails;
    }

    /** Returns a variance relative to the value's size, which a transform of a bounded range has in it. */
    private double width(Mode mode, int j) {
        double variance = mode.metric().covariance(j, j);
        double size = density.isShift(j) ? density.transforms().point(mode.position())[j] : 1;
        return variance / (variance + size * size);
    }

    private Optional<Tail> tail(Mode mode, int j) {
        held.set(j);
        for (int side : new int[] {1, -1}) {
            if (density.isEndless(j, side) && staysUp(mode, j, side)) {
                return Optional.of(new Tail(j, density.end(j, side)));
            }
        }
        held.clear(j);
        return Optional.empty();
    }

    private boolean staysUp(Mode mode, int j, int side) {
        Summit last = Summit.above(mode.position(), density, held).orElseThrow();
        double deviation = Math.sqrt(mode.metric().covariance(j, j));
        double logWhole = last.logMass() + Math.log(Math.sqrt(2 * Math.PI) * deviation);
        boolean linear = density.isShift(j);
        double end = linear ? deviation * Math.exp(FAR) : FAR;
        double[] heading = new double[density.size()];
        for (int k = 0; k < heading.length; k++) {
            heading[k] = held.get(k) && k != j ? 0 : side * mode.metric().covariance(k, j) / deviation / deviation;
        }
        double done = 0;
        double logShare = 0;
        while (done < end && logShare > GULF) {
            double step = done == 0 ? FIRST_STEP * deviation : (linear ? 3 : 1) * done;
            step = linear ? step : Math.min(step, Summit.LONGEST_STEP);
            Summit next =
                    Summit.above(ahead(last, heading, step, j), density, held).orElse(null);
            if (next == null) {
                return false;
            }
            heading = next.along(last.position(), -1);
            Vectors.scale(heading, 1 / step);
            done += step;
            logShare = next.logMass() + (linear ? Math.log(done) : 0) - logWhole;
            last = next;
        }
        return logShare > MOST_LEFT;
    }

    /** Goes on as the valley has gone so far, unless it is better to leave the other unknowns where they are. */
    private double[] ahead(Summit last, double[] heading, double step, int j) {
        double[] together = last.along(heading, step);
        double[] alone = last.position().clone();
        alone[j] = together[j];
        return density.value(together) >= density.value(alone) ? together : alone;
    }
}
