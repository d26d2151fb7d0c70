package org.costate.bench.solvers;

import java.util.List;
import java.util.StringJoiner;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.core.Problem;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.solvers.Control;
import org.costate.solvers.Evolution;
import org.costate.solvers.Fit;
import org.costate.solvers.Hybrid;
import org.costate.solvers.Multistart;
import org.costate.solvers.Solver;
import org.costate.solvers.internal.global.DifferentialEvolution;
import org.costate.solvers.internal.search.Coordinates;
import org.costate.solvers.internal.search.ScaledObjective;
import org.costate.solvers.internal.search.SolverRun;
import org.hipparchus.exception.MathIllegalStateException;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.scalar.noderiv.CMAESOptimizer;
import org.hipparchus.random.MersenneTwister;

/**
 * Prints for how many of 20 seeds each global method finds the best optimum, and its mean number of model runs. CMA-ES
 * is Hipparchus's, with the same population size, start and scales as the differential evolution.
 */
public final class GlobalSearchTable {
    private static final int SEEDS = 20;
    private static final int MOST_EVALUATIONS = 20_000;

    private record Attempt(double cost, long evaluations) {}

    private GlobalSearchTable() {}

    public static void main(String[] arguments) {
        List<Problem> problems = Stream.of(
                        SampleProblems.pendulum(), SampleProblems.gasOil(), SampleProblems.building(168))
                .map(one -> one.problem(1))
                .toList();
        System.out.println("| Method | Pendulum | Gas oil | Building, 168 points |\n|---|---|---|---|");
        row("hybrid", problems, (problem, seed) -> attempt(new Hybrid(), problem, seed));
        row("differential evolution", problems, (problem, seed) -> attempt(new Evolution(), problem, seed));
        row("CMA-ES", problems, GlobalSearchTable::covarianceAdaptation);
    }

    private static void row(String name, List<Problem> problems, BiFunction<Problem, Integer, Attempt> method) {
        StringJoiner row = new StringJoiner(" | ", "| " + name + " | ", " |");
        for (Problem problem : problems) {
            double lowest = new Multistart(50).solve(problem).cost();
            List<Attempt> attempts = IntStream.rangeClosed(1, SEEDS)
                    .mapToObj(seed -> method.apply(problem, seed))
                    .toList();
            long found = attempts.stream()
                    .filter(attempt -> attempt.cost() <= 1.0001 * lowest)
                    .count();
            row.add(found + " ("
                    + attempts.stream().mapToLong(Attempt::evaluations).sum() / SEEDS + ")");
        }
        System.out.println(row);
    }

    private static Attempt attempt(Solver solver, Problem problem, int seed) {
        Fit fit = solver.solve(problem, Control.defaults().withSeed(seed));
        return new Attempt(fit.cost(), fit.effort().evaluations());
    }

    private static Attempt covarianceAdaptation(Problem problem, int seed) {
        ScaledObjective objective = new ScaledObjective(Formulation.behind(problem), SolverRun.until(() -> false));
        Coordinates space = objective.coordinates();
        double[] lower =
                IntStream.range(0, space.size()).mapToDouble(space::lower).toArray();
        double[] upper =
                IntStream.range(0, space.size()).mapToDouble(space::upper).toArray();
        double[] spreads = IntStream.range(0, space.size())
                .mapToDouble(j -> (upper[j] - lower[j]) / 3)
                .toArray();
        CMAESOptimizer optimizer = new CMAESOptimizer(3000, 0, true, 0, 10, new MersenneTwister(seed), false, null);
        try {
            double cost = optimizer
                    .optimize(
                            new MaxEval(MOST_EVALUATIONS),
                            new ObjectiveFunction(objective::tryEvaluate),
                            GoalType.MINIMIZE,
                            new InitialGuess(space.start()),
                            new SimpleBounds(lower, upper),
                            new CMAESOptimizer.Sigma(spreads),
                            new CMAESOptimizer.PopulationSize(DifferentialEvolution.usualSize(space.size())))
                    .getValue();
            return new Attempt(cost, optimizer.getEvaluations());
        } catch (MathIllegalStateException exhausted) {
            return new Attempt(Double.POSITIVE_INFINITY, optimizer.getEvaluations());
        }
    }
}
