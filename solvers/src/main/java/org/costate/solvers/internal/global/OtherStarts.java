package org.costate.solvers.internal.global;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.costate.core.ModelFailureException;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.solvers.Fit;
import org.costate.solvers.Solver;
import org.costate.solvers.internal.search.Coordinates;
import org.costate.solvers.internal.search.ScaledObjective;
import org.costate.solvers.internal.search.SearchResult;
import org.costate.solvers.internal.search.SolverRun;

/** The short multistart that a local method makes unasked, when its own start has led to a poor fit. */
public final class OtherStarts {
    /** How many starts are drawn blindly, and how many are the lowest of a larger sample. {@code MinimumTest} holds these. */
    private static final int BLIND = 12;

    private static final int SCREENED = 8;
    private static final int SAMPLE = 200;

    /** With more unknowns each descent is dear and a lucky draw rare, so a quarter as many are made. */
    private static final int FEW_UNKNOWNS = 20;

    /** A descent that needs more has been going along a valley, and is finished only if it is the best. */
    private static final int MOST_ITERATIONS = 100;

    /** How far from its start an unknown is drawn, either way. Rates much faster than meant make a run slow. */
    private static final double DECADES = 2;

    private OtherStarts() {}

    /** Returns the better of a first result and of what the solver reaches from the best of the other starts. */
    public static SearchResult improve(SearchResult first, ScaledObjective objective, Solver solver) {
        Formulation problem = objective.problem();
        SolverRun run = objective.run();
        List<double[]> points = choose(objective);
        int limit = Math.min(MOST_ITERATIONS, run.control().iterationLimit().orElse(MOST_ITERATIONS));
        Solver brief = (start, control) -> Solver.automatic().solve(start, control.withIterationLimit(limit));
        Starts starts;
        try {
            starts = Descents.ofAll(problem, points, brief, run);
        } catch (ModelFailureException failsEverywhere) {
            return first;
        }

        String tried = points.size() + " other starts";
        if (!Starts.isBelow(problem, starts.best().cost(), first.cost())) {
            return first.withMessage(first.message() + "; " + tried + " found nothing better");
        }
        Fit best = solver.solve(Formulation.behind(starts.best().problem()).asSingleStart(), run.inner());
        run.absorb(best);
        if (best.status().isInterrupted()) {
            run.check();
        }
        return SearchResult.of(best)
                .withMessage(
                        "the given start led to a poor fit, and this is the best of " + tried + "; " + best.message());
    }

    private static List<double[]> choose(ScaledObjective objective) {
        Coordinates space = objective.coordinates();
        int fewer = space.size() <= FEW_UNKNOWNS ? 1 : 4;
        List<double[]> drawn = draw(
                space,
                SAMPLE / fewer,
                new SplittableRandom(objective.run().control().seed()));
        Stream<double[]> screened = drawn.stream()
                .skip(BLIND / fewer)
                .map(position -> new Member(position, objective.tryEvaluate(position)))
                .sorted(Member.BY_COST)
                .limit(SCREENED / fewer)
                .map(Member::position);
        return Stream.concat(drawn.stream().limit(BLIND / fewer), screened)
                .map(space::point)
                .toList();
    }

    /**
     * Draws in turn from the whole ranges, and from multiples of the start. A range such as [0, 1] says nothing of a
     * start of 1e-4, which may well be of the right size.
     */
    private static List<double[]> draw(Coordinates space, int count, SplittableRandom random) {
        SearchBox box = new SearchBox(space);
        List<double[]> positions = new ArrayList<>();
        for (int k = 0; k < count; k++) {
            double[] position = new double[space.size()];
            for (int j = 0; j < position.length; j++) {
                double start = space.unknown(j).start();
                double multiple = space.position(j, start * Math.pow(10, random.nextDouble(-DECADES, DECADES)));
                boolean usable = k % 2 == 1 && start != 0 && space.clamp(j, multiple) == multiple;
                position[j] = usable ? multiple : box.at(j, random.nextDouble());
            }
            positions.add(position);
        }
        return positions;
    }
}
