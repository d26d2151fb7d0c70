package org.costate.solvers;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.core.Problem;
import org.costate.symbolic.Formulas;
import org.junit.jupiter.api.Test;

/** Minima on the kinks of Laplace's distribution, against exact ones. */
class LaplaceTest {
    private static final Model PARABOLA = Formulas.compile(
            "parameter a = 0, b = 0, c = 0, s = 1 in [1e-6, 1e3]\nobserve y = a + b*t + c*t^2: laplace, scale s");

    private static double[] noisy(double[] times, Random random) {
        return Arrays.stream(times)
                .map(t -> 1 + 2 * t - t * t + 0.3 * Math.log(random.nextDouble() / random.nextDouble()))
                .toArray();
    }

    /** The parabola with the least sum of distances passes through three of the points, so all triples are tried. */
    private static double leastSum(double[] t, double[] y) {
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < t.length; i++) {
            for (int j = 0; j < i; j++) {
                for (int k = 0; k < j; k++) {
                    double slope = (y[j] - y[i]) / (t[j] - t[i]);
                    double bend = ((y[k] - y[j]) / (t[k] - t[j]) - slope) / (t[k] - t[i]);
                    double sum = 0;
                    for (int m = 0; m < t.length; m++) {
                        sum += Math.abs(y[i] + (t[m] - t[i]) * (slope + bend * (t[m] - t[j])) - y[m]);
                    }
                    least = Math.min(least, sum);
                }
            }
        }
        return least;
    }

    private static void check(Solver solver, int seed, double tolerance) {
        Random random = new Random(seed);
        int count = 8 + seed % 40;
        double[] times = random.doubles(count, 0, 3).sorted().toArray();
        double[] values = noisy(times, random);
        Fit fit = solver.solve(Problem.of(PARABOLA, Dataset.of(Map.of("t", times, "y", values))));

        assertTrue(fit.converged(), seed + ": " + fit.message());
        assertEquals(
                count * (1 + Math.log(2 * leastSum(times, values) / count)),
                fit.negativeLogLikelihood(),
                tolerance,
                "seed " + seed);
        assertEquals(fit.problem().cost(fit.problem().start()), fit.cost(), 1e-12);
    }

    @Test
    void levenbergMarquardtFindsTheExactMinimum() {
        IntStream.range(0, 120).forEach(seed -> check(new LevenbergMarquardt(), seed, 2e-6));
    }

    @Test
    void theOtherSolversFindItToo() {
        for (Solver solver : List.of(new Quasilinearization(), new Bfgs(), new Multistart(3), new Hybrid())) {
            IntStream.range(20, 26).forEach(seed -> check(solver, seed, 1e-4));
        }
    }

    @Test
    void aLaplacePriorShrinksAsTheLassoDoes() {
        for (double mean : new double[] {0.1, 0.49, 0.51, -3}) {
            Fit fit = new LevenbergMarquardt()
                    .solve(Models.problem(
                            "parameter m = 1: prior laplace(0, 0.5)\nobserve y = m: sd 1",
                            Dataset.of(Map.of("y", new double[] {mean - 1, mean + 1, mean, mean}))));

            assertTrue(fit.converged(), fit.message());
            assertEquals(
                    Math.signum(mean) * Math.max(0, Math.abs(mean) - 0.5),
                    fit.values().get("m"),
                    2e-5);
        }
    }

    @Test
    void theSimplestSolversFindAMedian() {
        Problem median = Models.problem(
                "parameter m = 0 in [-9, 9]\nobserve y = m: laplace, scale 1",
                Dataset.of(Map.of("y", new double[] {1, 7, 2, -3, 4})));
        for (Solver solver : List.of(new Evolution(), new GradientDescent())) {
            Fit fit = solver.solve(median);

            assertTrue(fit.converged(), fit.message());
            assertEquals(2, fit.values().get("m"), 1e-3);
        }
    }
}
