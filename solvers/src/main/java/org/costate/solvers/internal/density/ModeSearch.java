package org.costate.solvers.internal.density;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.costate.core.ModelFailureException;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.solvers.Fit;
import org.costate.solvers.Solver;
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

    /** Returns the best fit, which is the given one unless another start does clearly better, and then the others' rough ends. */
    public static List<Fit> fits(Fit first, int starts, SolverRun run) {
        Formulation problem = Formulation.behind(first.problem());
        double variance = problem.variance(first.cost());
        List<Fit> fits = new ArrayList<>(List.of(first));
        fits.addAll(Survey.of(problem, starts - 1, first.cost() + HOPELESS * variance, run));
        Fit lowest = Collections.min(fits, Comparator.comparingDouble(Fit::cost));
        if (lowest.cost() < first.cost() - variance) {
            fits.add(
                    0,
                    Solver.automatic()
                            .solve(Formulation.behind(lowest.problem()).asSingleStart(), run.inner()));
        }
        return fits;
    }

    /**
     * Returns the modes that matter, the heaviest first.
     *
     * @param density the posterior of the fits' problem, with a level for all its noise
     * @throws ModelFailureException if there is no density, or no gradient, at any fit
     */
    public static List<Mode> above(List<Fit> fits, PosteriorDensity density) {
        List<double[]> ends = fits.stream()
                .map(end -> NoiseLevelSource.addedTo(Formulation.behind(end.problem()))
                        .start())
                .map(point -> Summit.offBounds(density.transforms().position(point), density, new BitSet()))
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
