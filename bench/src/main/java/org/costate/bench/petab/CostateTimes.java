package org.costate.bench.petab;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.estimation.internal.objective.Evaluations;
import org.costate.estimation.internal.objective.Objective;
import org.costate.estimation.internal.objective.Vectors;

/** Times Costate's run, gradient and Jacobian of PEtab problems, and prints a line of JSON for each problem. */
public final class CostateTimes {
    private static final ThreadMXBean CLOCK = ManagementFactory.getThreadMXBean();
    private static final CompilationMXBean COMPILER = ManagementFactory.getCompilationMXBean();
    /** Work is not warm while a round's median still falls below this share of the one before. */
    private static final double STILL_FALLING = 0.97;
    /** Nor while Java's compiler works for more than this share of a round. */
    private static final double STILL_COMPILING = 0.1;
    /** No round starts after the time of this many. */
    private static final int PATIENCE = 10;

    private final TimedProblem problem;
    private final double roundSeconds;
    private final Evaluations evaluations;
    private final Objective objective;
    private double[][] columns = {};

    private CostateTimes(TimedProblem problem, double roundSeconds) {
        this.problem = problem;
        this.roundSeconds = roundSeconds;
        evaluations = new Evaluations(problem.formulation().startingAt(problem.point()));
        objective = evaluations.objective();
    }

    /** Takes the seconds of one round of calls, which are 0 for a single call, and then YAML files. */
    public static void main(String[] arguments) {
        for (String yaml : List.of(arguments).subList(1, arguments.length)) {
            System.err.println("costate: " + yaml);
            System.out.println(
                    new CostateTimes(TimedProblem.read(Path.of(yaml)), Double.parseDouble(arguments[0])).json());
        }
    }

    /** The gradients are those of the likelihood alone, in the scaled unknowns, as the peer's are. */
    private String json() {
        String run = answer(time(evaluations::cost), new double[0]);
        double adjointTime = time(evaluations::gradient);
        double[] gradient = new double[objective.size()];
        objective.multiplyTransposed(withoutPriors(), gradient);
        String adjoint = answer(adjointTime, gradient);
        double jacobianTime = time(() -> columns = evaluations.jacobian());
        double[] weights = withoutPriors();
        Arrays.setAll(gradient, j -> Vectors.dot(columns[j], weights, 0, weights.length));
        return "{\"run\": " + run + ", \"gradient\": " + adjoint + ", \"jacobian\": " + answer(jacobianTime, gradient)
                + "}";
    }

    private double[] withoutPriors() {
        return Arrays.copyOf(Arrays.copyOf(objective.residuals(), objective.dataRows()), objective.rows());
    }

    private String answer(double seconds, double[] slopes) {
        double[] scales = problem.scales();
        return "{\"microseconds\": " + 1e6 * seconds + ", \"cost\": " + objective.negativeLogLikelihood()
                + ", \"gradient\": "
                + IntStream.range(0, slopes.length)
                        .mapToObj(j -> slopes[j] * scales[j])
                        .toList()
                + "}";
    }

    /** Times rounds until the work is warm, and returns the last one's median. */
    private double time(Runnable work) {
        double end = now() + PATIENCE * roundSeconds;
        double median = round(work);
        boolean warm = now() >= end;
        while (!warm) {
            double before = median;
            double start = now();
            long compiled = COMPILER.getTotalCompilationTime();
            median = round(work);
            double compiling = (COMPILER.getTotalCompilationTime() - compiled) / 1e3 / (now() - start);
            warm = (median > STILL_FALLING * before && compiling < STILL_COMPILING) || now() > end;
        }
        return median;
    }

    private double round(Runnable work) {
        List<Double> times = new ArrayList<>();
        double end = now() + roundSeconds;
        do {
            double before = now();
            work.run();
            times.add(now() - before);
        } while (now() < end);
        Collections.sort(times);
        return times.get((times.size() - 1) / 2);
    }

    private static double now() {
        return CLOCK.getCurrentThreadCpuTime() / 1e9;
    }
}
