package org.costate.thermal.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.costate.core.Loss;
import org.costate.core.ModelFailureException;
import org.costate.core.Parameter;
import org.costate.core.Problem;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.estimation.internal.kalman.ForwardingSource;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.solvers.Control;
import org.costate.solvers.Fit;
import org.costate.solvers.LevenbergMarquardt;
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

    private static final int ITERATIONS = 100;

    /** Multiplications for one iteration from every start: about two seconds for the whole search. */
    private static final double WORK = 4e7;

    /** A start is scattered by up to this power of ten, either way, from the derived one. */
    private static final double DECADES = 1.5;

    /** Coarse data cannot see fast nodes, so what it says of a value is believed only to this factor from the start. */
    private static final double TRUSTED_FACTOR = 100;

    /** {@code ThermostatTest} holds this one. */
    private static final int FIRST_ROWS_FOR_EACH_UNKNOWN = 8;

    private final Solver finisher;

    private record Descent(Map<String, Double> start, Fit fit) {}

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
            return finisher.solve(inPhase(problem, deadline), deadline.remaining());
        }
        Optional<Problem> coarse = CoarseData.of(problem, source);
        Problem explored = coarse.map(small -> small.withStarts(starts(problem)))
                .orElseGet(() -> problem.withLoss(Loss.squares()));
        int count = affordableStarts(explored, source);
        if (problem.unknowns().isEmpty() || (count == 1 && coarse.isEmpty())) {
            return finisher.solve(problem, control);
        }
        Descent best = explore(explored, count, coarse.isPresent() ? AGREEING / 2 : AGREEING, deadline)
                .orElse(null);
        if (best == null) {
            return finisher.solve(problem, deadline.remaining());
        }
        if (coarse.isPresent()) {
            Fit fit = finisher.solve(problem.withStarts(trusted(best.fit().values(), problem)), deadline.remaining());
            return fit.converged() || fit.status().isInterrupted()
                    ? fit
                    : better(fit, finisher.solve(problem, deadline.remaining()));
        }
        if (best.fit().converged() && !problem.loss().isRobust()) {
            // Going the winner's way again gives the fit a history and a count of iterations that mean something.
            Fit fit = finisher.solve(problem.withStarts(best.start()), deadline.remaining());
            if (fit.cost() <= best.fit().cost() || agree(fit, best.fit())) {
                return fit;
            }
        }
        return finisher.solve(problem.withStarts(best.fit().values()), deadline.remaining());
    }

    /**
     * A cycle that is a little too long is out of phase at the end of long data, and the cost then has a local optimum for
     * each number of cycles. So the fit begins with the first few rows, and takes in twice as many each time.
     */
    private static Problem inPhase(Problem problem, Deadline deadline) {
        Problem fitted = problem;
        double rows = (double) FIRST_ROWS_FOR_EACH_UNKNOWN * problem.unknowns().size();
        for (; rows < problem.points() && !deadline.hasPassed(); rows *= 2) {
            Problem part = problem.withHoldout(1 - (1 - problem.holdout()) * rows / problem.points());
            Descent descent = descend(part, starts(fitted), deadline);
            fitted = descent == null ? fitted : problem.withStarts(descent.fit().values());
        }
        return fitted;
    }

    private static Fit better(Fit first, Fit second) {
        return second.cost() < first.cost() ? second : first;
    }

    private static Map<String, Double> starts(Problem problem) {
        return problem.unknowns().stream().collect(Collectors.toMap(Parameter::name, Parameter::start));
    }

    private static int affordableStarts(Problem problem, BuildingSource source) {
        ModelDefinition model = source.simulation().courses().get(0).definition();
        double unknowns = problem.unknowns().size();
        double states = model.states().size();
        double perPoint =
                unknowns * (unknowns + states * states / model.observations().size());
        return (int) Math.max(
                1,
                Math.min(
                        MOST_STARTS,
                        WORK
                                / (problem.points()
                                        * perPoint
                                        * (Formulation.behind(problem).isLikelihood() ? 3 : 1))));
    }

    private static Optional<Descent> explore(Problem problem, int count, int agreeing, Deadline deadline) {
        SplittableRandom random = new SplittableRandom(deadline.remaining().seed());
        List<Descent> descents = new ArrayList<>();
        for (int done = 0; done < count && !isSettled(descents, agreeing) && !deadline.hasPassed(); done += ROUND) {
            List<Map<String, Double>> starts = new ArrayList<>();
            for (int index = done; index < Math.min(count, done + ROUND); index++) {
                starts.add(index == 0 ? starts(problem) : scattered(problem, random));
            }
            @Nullable Descent[] round = new Descent[starts.size()];
            Workers.forEach(
                    deadline.remaining().threads(),
                    round.length,
                    index -> round[index] = descend(problem, starts.get(index), deadline));
            Arrays.stream(round).filter(Objects::nonNull).forEach(descents::add);
            descents.sort(Comparator.comparingDouble(descent -> descent.fit().cost()));
        }
        return descents.stream()
                .filter(descent -> descent.fit().converged()
                        && agree(descent.fit(), descents.get(0).fit()))
                .findFirst()
                .or(() -> descents.stream().findFirst());
    }

    private static @Nullable Descent descend(Problem problem, Map<String, Double> start, Deadline deadline) {
        Control quiet = deadline.remaining()
                .withThreads(1)
                .withIterationLimit(ITERATIONS)
                .withListener(progress -> {});
        try {
            return new Descent(start, new LevenbergMarquardt().solve(problem.withStarts(start), quiet));
        } catch (ModelFailureException failsAtThisStart) {
            return null;
        }
    }

    private static boolean isSettled(List<Descent> sorted, int agreeing) {
        return sorted.size() >= agreeing
                && agree(sorted.get(agreeing - 1).fit(), sorted.get(0).fit());
    }

    /** Tells whether two costs differ by less than a ten-thousandth in the logarithm of the likelihood. */
    private static boolean agree(Fit first, Fit second) {
        boolean likelihood = Formulation.behind(first.problem()).isLikelihood();
        return Math.abs(first.cost() - second.cost())
                <= 1e-4 * (likelihood ? 1 : 2 * second.cost() / first.problem().points());
    }

    private static Map<String, Double> scattered(Problem problem, SplittableRandom random) {
        Map<String, Double> start = new HashMap<>();
        for (Parameter unknown : problem.unknowns()) {
            double decades = unknown.isLogarithmic() ? DECADES : unknown.lower() == 0 ? DECADES / 3 : 0;
            start.put(
                    unknown.name(),
                    clamp(
                            unknown.start() * Math.pow(10, decades * random.nextDouble(-1, 1)),
                            unknown.lower(),
                            unknown.upper()));
        }
        return start;
    }

    private static Map<String, Double> trusted(Map<String, Double> values, Problem problem) {
        Map<String, Double> start = new HashMap<>(values);
        problem.unknowns().stream()
                .filter(Parameter::isLogarithmic)
                .forEach(unknown -> start.computeIfPresent(
                        unknown.name(),
                        (name, value) ->
                                clamp(value, unknown.start() / TRUSTED_FACTOR, unknown.start() * TRUSTED_FACTOR)));
        return start;
    }

    private static double clamp(double value, double lower, double upper) {
        return Math.max(lower, Math.min(upper, value));
    }
}
