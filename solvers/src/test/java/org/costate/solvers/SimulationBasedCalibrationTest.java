package org.costate.solvers;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.core.Problem;
import org.costate.symbolic.Formulas;
import org.hipparchus.special.Gamma;
import org.junit.jupiter.api.Test;

/**
 * Talts and others' check of the whole method: if the truth is drawn from the prior and the data from the model, the truth's
 * rank among the posterior's draws is uniform. {@code -Dcalibrations=N} sets the number of data sets.
 */
class SimulationBasedCalibrationTest {
    private static final int DATA_SETS = Integer.getInteger("calibrations", 200);
    private static final int BINS = 10;

    /** Of this many draws for each bin one is kept, so that those kept are nearly independent. */
    private static final int THINNING = 8;

    private static final double[] TIMES = {0.5, 1, 2, 4};
    private static final List<String> NAMES = List.of("k", "y0", "s");
    private static final Model MODEL = Formulas.compile("""
            parameter k = 1: prior lognormal(0, 0.5)
            parameter y0 = 2 in [1, 3]
            parameter s = 0.2 in [0.05, 0.5]: log
            y' = -k*y^2
            y(0) = y0
            observe y: log, sd s
            """);

    @Test
    void theRanksOfTheTruthAreUniform() {
        int[][] counts = new int[NAMES.size()][BINS];
        SplittableRandom random = new SplittableRandom(1);
        Sampler sampler = new Sampler()
                .withChains(1)
                .withWarmUp(100)
                .withDraws(THINNING * (BINS - 1))
                .withStarts(1);
        for (int set = 0; set < DATA_SETS; set++) {
            double[] truth = {
                Math.exp(0.5 * random.nextGaussian()), random.nextDouble(1, 3), 0.05 * Math.pow(10, random.nextDouble())
            };
            double[] measured = Arrays.stream(TIMES)
                    .map(t -> Math.exp(truth[2] * random.nextGaussian()) / (1 / truth[1] + truth[0] * t))
                    .toArray();
            Posterior posterior = sampler.sample(
                    Problem.of(MODEL, Dataset.of(Map.of("t", TIMES, "y", measured))),
                    Control.defaults().withSeed(set));
            for (int j = 0; j < truth.length; j++) {
                counts[j][rank(truth[j], posterior.draws(NAMES.get(j))[0])]++;
            }
        }

        for (int j = 0; j < counts.length; j++) {
            double expected = (double) DATA_SETS / BINS;
            double statistic = Arrays.stream(counts[j])
                    .mapToDouble(count -> Math.pow(count - expected, 2) / expected)
                    .sum();
            double chance = Gamma.regularizedGammaQ((BINS - 1) / 2.0, statistic / 2);
            String finding = NAMES.get(j) + ": " + Arrays.toString(counts[j]) + ", p = " + chance;
            System.out.println(finding);
            assertTrue(chance > 0.005, finding);
        }
    }

    private static int rank(double truth, double[] draws) {
        return (int) IntStream.range(0, BINS - 1)
                .filter(i -> draws[THINNING * i] < truth)
                .count();
    }
}
