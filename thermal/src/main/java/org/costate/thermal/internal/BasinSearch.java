package org.costate.thermal.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.costate.core.Loss;
import org.costate.core.Parameter;
import org.costate.core.Problem;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.estimation.internal.kalman.ForwardingSource;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.solvers.Control;
import org.costate.solvers.Fit;
import org.costate.solvers.Solver;
import org.costate.solvers.internal.search.Workers;
import org.jspecify.annotations.Nullable;

/**
 * Looks for the best basin of a network's cost, and lets another solver finish there. A network has local optima in
 * which a node has lost its role or swapped it with another, so one descent is not enough. Starts are scattered around
 * the derived one, in rounds, until enough of them agree or a fixed amount of work is spent. That work is counted and
 * not timed, so one seed gives one result.
 *
 * <p>The constants are tuned. {@code ThermalProblemTest} holds them, by fitting random buildings and dense data.
 */
public final class BasinSearch implements Solver {
    /** Starts that run at once. It does not depend on the number of threads, so that the result does not. */
    private static final int ROUND = 4;

    private static final int MOST_STARTS = 64;

    /** So many starts must end at the lowest cost, or half as many if long data has made each of them costly. */
    private static final int AGREEING = 6;

    /** Multiplications for one iteration from every start: about two seconds for the whole search. */
    private static final double WORK = 4e7;

    /** A start is scattered by up to this power of ten, either way, from the derived one. */
    private static final double DECADES = 1.5;

    /** Coarse data cannot see fast nodes, so what it says of a value is believed only to this factor from the start. */
    static final double TRUSTED_FACTOR = 100;

    /** So many of the optima of the data's beginning go on to all of it. */
    private static final int MOST_SCREENED = 3;

    private final Solver finisher;

    public BasinSearch(Solver finisher) {
        this.finisher = finisher;
    }

    @Override
    public Fit solve(Problem problem, Control control) {
        BuildingSource source = ForwardingSource.find(
                        Formulation.behind(problem).source(), BuildingSource.class)
                .orElseThrow(() -> new IllegalArgumentException("this solver takes the problem() of a ThermalProblem"));
        Deadline deadline = new Deadline(control);
        if (source.hasThermostat() && !problem.unknowns().isEmpty()) {
            return CycleSearch.solve(problem, source, finisher, deadline);
        }
        Optional<Problem> coarse = CoarseData.of(problem, source);
        Problem explored = coarse.map(small -> small.withStarts(starts(problem)))
                .orElseGet(() -> problem.withLoss(Loss.squares()));
        int count = affordableStarts(explored, source);
        if (problem.unknowns().isEmpty() || (count == 1 && coarse.isEmpty())) {
            return finisher.solve(problem, control);
        }
        int agreeing = coarse.isPresent() ? AGREEING / 2 : AGREEING;
        Descent best = (isLikelihood(explored) ? CoarseData.beginning(problem, source) : Optional.<Problem>empty())
                .flatMap(part -> screen(
                        explored,
                        explore(
                                part.withStarts(starts(problem)),
                                Math.min(affordableStarts(part, source), count + 2 * ROUND),
                                agreeing,
                                deadline),
                        deadline))
                .or(() -> explore(explored, count, agreeing, deadline).stream().findFirst())
                .orElse(null);
        if (best == null) {
            return finisher.solve(problem, deadline.remaining());
        }
        if (coarse.isPresent()) {
            Fit fit = finisher.solve(
                    problem.withStarts(trusted(best.fit().values(), problem, TRUSTED_FACTOR)), deadline.remaining());
            return fit.converged() || fit.status().isInterrupted()
                    ? fit
                    : better(fit, finisher.solve(problem, deadline.remaining()));
        }
        if (best.fit().converged() && !problem.loss().isRobust() && !isLikelihood(problem)) {
            // Going the winner's way again gives the fit a history and a count of iterations that mean something.
            Fit fit = finisher.solve(problem.withStarts(best.start()), deadline.remaining());
            if (fit.cost() <= best.cost() || best.agreesWith(fit)) {
                return fit;
            }
        }
        return finisher.solve(problem.withStarts(best.fit().values()), deadline.remaining());
    }

    private static Fit better(Fit first, Fit second) {
        return second.cost() < first.cost() ? second : first;
    }

    static Map<String, Double> starts(Problem problem) {
        return problem.unknowns().stream().collect(Collectors.toMap(Parameter::name, Parameter::start));
    }

    private static int affordableStarts(Problem problem, BuildingSource source) {
        ModelDefinition model = source.simulation().plans().get(0).definition();
        double unknowns = problem.unknowns().size();
        double states = model.states().size();
        double perPoint =
                unknowns * (unknowns + states * states / model.observations().size());
        return (int) Math.max(
                1, Math.min(MOST_STARTS, WORK / (problem.points() * perPoint * (isLikelihood(problem) ? 3 : 1))));
    }

    private static boolean isLikelihood(Problem problem) {
        return Formulation.behind(problem).isLikelihood();
    }

    /**
     * A filter forgets, so the beginning of long data shows it the same basins as the whole, at a part of the work. Their
     * optima go on to all the data, beside the derived start. Returns nothing if that alone does best, for then the beginning
     * was not like the rest.
     */
    private static Optional<Descent> screen(Problem problem, List<Descent> found, Deadline deadline) {
        List<Map<String, Double>> starts = new ArrayList<>(List.of(starts(problem)));
        for (int index = 0; index < found.size() && starts.size() <= MOST_SCREENED; index++) {
            if (index == 0 || !found.get(index - 1).agreesWith(found.get(index).fit())) {
                starts.add(trusted(found.get(index).fit().values(), problem, TRUSTED_FACTOR));
            }
        }
        List<Descent> ends = descend(problem, starts, Descent.NEGLIGIBLE, deadline);
        return ends.stream()
                .min(Comparator.comparingDouble(Descent::cost))
                .filter(best -> ends.stream().skip(1).anyMatch(end -> best.agreesWith(end.fit())));
    }

    /** Returns the descents from scattered starts, the best first. */
    private static List<Descent> explore(Problem problem, int count, int agreeing, Deadline deadline) {
        SplittableRandom random = new SplittableRandom(deadline.remaining().seed());
        List<Descent> descents = new ArrayList<>();
        for (int done = 0; done < count && !isSettled(descents, agreeing) && !deadline.hasPassed(); done += ROUND) {
            List<Map<String, Double>> starts = new ArrayList<>();
            for (int index = done; index < Math.min(count, done + ROUND); index++) {
                starts.add(index == 0 ? starts(problem) : scattered(problem, random, DECADES));
            }
            descents.addAll(descend(problem, starts, isLikelihood(problem) ? Descent.NEGLIGIBLE : 0, deadline));
            descents.sort(Comparator.comparingDouble(Descent::cost));
        }
        IntStream.range(0, descents.size())
                .filter(index -> descents.get(index).fit().converged()
                        && descents.get(0).agreesWith(descents.get(index).fit()))
                .findFirst()
                .ifPresent(index -> Collections.swap(descents, 0, index));
        return descents;
    }

    static List<Descent> descend(
            Problem problem, List<Map<String, Double>> starts, double leastGain, Deadline deadline) {
        @Nullable Descent[] ends = new Descent[starts.size()];
        Workers.forEach(
                deadline.remaining().threads(),
                ends.length,
                index -> ends[index] = Descent.of(problem, starts.get(index), deadline, leastGain));
        return Arrays.stream(ends).filter(Objects::nonNull).toList();
    }

    private static boolean isSettled(List<Descent> sorted, int agreeing) {
        return sorted.size() >= agreeing
                && sorted.get(0).agreesWith(sorted.get(agreeing - 1).fit());
    }

    static Map<String, Double> scattered(Problem problem, SplittableRandom random, double widest) {
        Map<String, Double> start = new HashMap<>();
        for (Parameter unknown : problem.unknowns()) {
            double decades = unknown.isLogarithmic() ? widest : unknown.lower() == 0 ? widest / 3 : 0;
            start.put(
                    unknown.name(),
                    clamp(
                            unknown.start() * Math.pow(10, decades * random.nextDouble(-1, 1)),
                            unknown.lower(),
                            unknown.upper()));
        }
        return start;
    }

    static Map<String, Double> trusted(Map<String, Double> values, Problem problem, double factor) {
        Map<String, Double> start = new HashMap<>(values);
        problem.unknowns().stream()
                .filter(Parameter::isLogarithmic)
                .forEach(unknown -> start.computeIfPresent(
                        unknown.name(),
                        (name, value) -> clamp(value, unknown.start() / factor, unknown.start() * factor)));
        return start;
    }

    private static double clamp(double value, double lower, double upper) {
        return Math.max(lower, Math.min(upper, value));
    }
}
