package org.costate.bench.solvers;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.core.Problem;
import org.costate.solvers.Bfgs;
import org.costate.solvers.Effort;
import org.costate.solvers.Evolution;
import org.costate.solvers.Fit;
import org.costate.solvers.GradientDescent;
import org.costate.solvers.Hybrid;
import org.costate.solvers.LevenbergMarquardt;
import org.costate.solvers.Multistart;
import org.costate.solvers.Quasilinearization;
import org.costate.solvers.Solver;

/** Prints the work that each method needs on the same problems, and where it ends. */
public final class MethodTable {
    private MethodTable() {}

    static Map<String, Solver> solvers() {
        Map<String, Solver> solvers = new LinkedHashMap<>();
        solvers.put("lm", new LevenbergMarquardt());
        solvers.put(
                "lm, textbook rules",
                new LevenbergMarquardt()
                        .withSpectralFirstDamping()
                        .withGainRatioDamping()
                        .withScalingByStart());
        solvers.put("quasilinear", new Quasilinearization());
        solvers.put("bfgs", new Bfgs());
        solvers.put("gradient", new GradientDescent());
        solvers.put("evolution", new Evolution());
        solvers.put("evolution, classic", Evolution.classic());
        solvers.put("hybrid", new Hybrid());
        solvers.put("40 starts", new Multistart(40));
        return solvers;
    }

    static Fit requireConverged(Fit fit) {
        if (!fit.converged()) {
            throw new IllegalStateException("a fit that misses the optimum has no time: " + fit.message());
        }
        return fit;
    }

    public static void main(String[] arguments) {
        List<Problem> problems = Stream.of(
                        SampleProblems.gasOil(),
                        SampleProblems.building(720),
                        SampleProblems.source(21, "0.001"),
                        SampleProblems.pendulum())
                .map(one -> one.problem(1))
                .toList();
        double[] lowest = problems.stream()
                .mapToDouble(problem -> new Hybrid().solve(problem).cost())
                .toArray();
        System.out.println("| Method | Gas oil | Building | a(t) | Pendulum |\n|---|---|---|---|---|");
        solvers()
                .forEach((name, solver) -> System.out.println(IntStream.range(0, problems.size())
                        .mapToObj(k -> cell(solver.solve(problems.get(k)), lowest[k]))
                        .collect(Collectors.joining(" | ", "| " + name + " | ", " |"))));
    }

    private static String cell(Fit fit, double lowest) {
        Effort effort = fit.effort();
        String work = effort.evaluations() + " / " + effort.jacobians() + " / " + effort.sweeps();
        if (!fit.converged()) {
            return String.format(Locale.ROOT, "%s, %s at cost × %.3f", work, fit.status(), fit.cost() / lowest);
        }
        return fit.cost() <= 1.0001 * lowest ? work : work + ", local minimum";
    }
}
