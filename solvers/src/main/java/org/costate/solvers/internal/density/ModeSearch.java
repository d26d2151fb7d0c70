package org.costate.solvers.internal.density;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.costate.core.ModelFailureException;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.solvers.Fit;
import org.costate.solvers.internal.global.Survey;
import org.costate.solvers.internal.search.SolverRun;

/**
 * Looks for a posterior's other modes, by short fits from all over the ranges. Chains that all start at one mode would agree
 * with each other, and never show that there is another.
 */
public final class ModeSearch {
    /** No width makes up for a cost that is this much higher than the best. */
    private static final double HOPELESS = 40;

    /** A mode with less than this share of the heaviest one's mass hardly moves the end of a 95% interval. */
    private static final double LEAST_SHARE = 0.01;

    private ModeSearch() {}

    /**
     * Returns the modes that matter, the heaviest first.
     *
     * @param density the posterior of the fit's problem, with a level for all its noise
     * @throws ModelFailureException if there is no density, or no gradient, at any fit
     */
    public static List<Mode> find(Fit fit, PosteriorDensity density, int starts, SolverRun run) {
        Formulation fitted = Formulation.behind(fit.problem());
        double worst = fit.cost() + HOPELESS * fitted.variance(fit.cost());
        List<double[]> ends = Stream.concat(Stream.of(fit), Survey.of(fitted, starts - 1, worst, run).stream())
                .map(end -> NoiseLevelSource.addedTo(Formulation.behind(end.problem()))
                        .start())
                .map(density.transforms()::position)
                .toList();
        double[] costs = ends.stream().mapToDouble(density::cost).toArray();
        double limit = Arrays.stream(costs).min().orElseThrow() + HOPELESS;
        List<Mode> modes = new ArrayList<>();
        for (int i = 0; i < costs.length; i++) {
            if (costs[i] < limit && isNew(ends.get(i), modes)) {
                Summit.above(ends.get(i), density, new BitSet())
                        .filter(summit -> isNew(summit.position(), modes))
                        .ifPresent(summit -> modes.add(Mode.at(summit, density)));
            }
        }
        if (modes.isEmpty()) {
            throw new ModelFailureException("the posterior has no gradient at the fit: " + density.failure());
        }
        modes.sort(Comparator.comparingDouble(Mode::logMass).reversed());
        double least = modes.get(0).logMass() + Math.log(LEAST_SHARE);
        return modes.stream().filter(mode -> mode.logMass() >= least).toList();
    }

    private static boolean isNew(double[] position, List<Mode> modes) {
        return modes.stream().noneMatch(mode -> mode.covers(position));
    }
}
