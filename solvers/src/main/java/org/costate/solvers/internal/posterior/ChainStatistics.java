package org.costate.solvers.internal.posterior;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.solvers.Marginal;
import org.hipparchus.special.Erf;

/**
 * Summarizes equally long chains of one quantity. R-hat and the sample sizes are those of Vehtari, Gelman, Simpson,
 * Carpenter and Bürkner (2021), which work on ranks and on half chains, and so see heavy tails and drift.
 */
public final class ChainStatistics {
    /** Each half of a chain needs two draws to have a variance. */
    private static final int LEAST_DRAWS = 4;

    private static final double TAIL = 0.05;

    /** Blom's offset, with which ranks become normal scores. */
    private static final double OFFSET = 3.0 / 8;

    /**
     * An autocorrelation stands for those up to this share further on, which makes a difference only beyond a lag of 600. Long
     * chains that are stuck would else take minutes, and it is those that users interrupt.
     */
    private static final int RESOLUTION = 200;

    private ChainStatistics() {}

    static Marginal of(String name, double[][] chains) {
        double[] all = sorted(chains);
        double none = Double.NaN;
        if (all.length == 0 || !Double.isFinite(all[0]) || !Double.isFinite(all[all.length - 1])) {
            return new Marginal(name, none, none, none, none, none, none, none, none);
        }
        boolean judged = chains[0].length >= LEAST_DRAWS && all[0] < all[all.length - 1];
        double[][] halves = halves(chains);
        double[][] scores = judged ? scores(halves) : halves;
        return new Marginal(
                name,
                mean(all),
                Math.sqrt(variance(all)),
                quantile(all, 0.5),
                quantile(all, 0.025),
                quantile(all, 0.975),
                judged ? sampleSize(scores) : none,
                judged
                        ? Math.min(
                                sampleSizeBelow(halves, quantile(all, TAIL)),
                                sampleSizeBelow(halves, quantile(all, 1 - TAIL)))
                        : none,
                judged ? Math.max(rHat(scores), rHat(scores(folded(halves)))) : none);
    }

    /** Returns the draws of all chains in ascending order. */
    public static double[] sorted(double[][] chains) {
        double[] all = Arrays.stream(chains).flatMapToDouble(Arrays::stream).toArray();
        Arrays.sort(all);
        return all;
    }

    /** Returns a quantile of ascending values, interpolated as NumPy and R do by default. */
    public static double quantile(double[] sorted, double probability) {
        double place = probability * (sorted.length - 1);
        int below = (int) place;
        return sorted[below] + (place - below) * (sorted[Math.min(below + 1, sorted.length - 1)] - sorted[below]);
    }

    private static double[][] halves(double[][] chains) {
        int length = chains[0].length;
        double[][] halves = new double[2 * chains.length][];
        for (int c = 0; c < chains.length; c++) {
            halves[2 * c] = Arrays.copyOf(chains[c], length / 2);
            halves[2 * c + 1] = Arrays.copyOfRange(chains[c], length - length / 2, length);
        }
        return halves;
    }

    private static double[][] map(double[][] chains, DoubleUnaryOperator function) {
        double[][] mapped = new double[chains.length][chains[0].length];
        for (int c = 0; c < chains.length; c++) {
            for (int i = 0; i < chains[c].length; i++) {
                mapped[c][i] = function.applyAsDouble(chains[c][i]);
            }
        }
        return mapped;
    }

    /** Distances from the median show chains that share their centre and differ in their spread. */
    private static double[][] folded(double[][] chains) {
        double median = quantile(sorted(chains), 0.5);
        return map(chains, value -> Math.abs(value - median));
    }

    /** Returns the normal quantile of each draw's rank. Equal draws share their mean rank. */
    private static double[][] scores(double[][] chains) {
        double[] all = sorted(chains);
        double[] scores = new double[all.length];
        for (int first = 0, end = 0; first < all.length; first = end) {
            while (end < all.length && all[end] == all[first]) {
                end++;
            }
            double probability = ((first + 1 + end) / 2.0 - OFFSET) / (all.length + 1 - 2 * OFFSET);
            Arrays.fill(scores, first, end, Math.sqrt(2) * Erf.erfInv(2 * probability - 1));
        }
        return map(chains, value -> scores[Arrays.binarySearch(all, value)]);
    }

    private static double rHat(double[][] chains) {
        double within = within(chains);
        double pooled = pooled(chains, within);
        return pooled == 0 ? 1 : Math.sqrt(pooled / within);
    }

    private static double within(double[][] chains) {
        return mean(Arrays.stream(chains).mapToDouble(ChainStatistics::variance).toArray());
    }

    /** Returns the variance within the chains and between them, which overstates the true one until they have mixed. */
    private static double pooled(double[][] chains, double within) {
        double between = variance(
                Arrays.stream(chains).mapToDouble(ChainStatistics::mean).toArray());
        return within * (1 - 1.0 / chains[0].length) + between;
    }

    private static double sampleSizeBelow(double[][] chains, double limit) {
        return sampleSize(map(chains, value -> value <= limit ? 1 : 0));
    }

    /** Sums the autocorrelations in pairs, for as long as these are positive, and makes them fall, as Geyer does. */
    private static double sampleSize(double[][] chains) {
        int length = chains[0].length;
        double total = (double) length * chains.length;
        double within = within(chains);
        double pooled = pooled(chains, within);
        if (pooled == 0) {
            return total;
        }
        double[][] centred = new double[chains.length][];
        Arrays.setAll(centred, c -> centred(chains[c]));
        double sum = 0;
        double even = 1;
        double pair = 1 + (1 - (within - autocovariance(centred, 1)) / pooled);
        double least = pair;
        for (int lag = 2, nextLag = 2; lag < length - 2 && pair > 0; lag += 2) {
            least = Math.min(least, pair);
            sum += least;
            if (lag >= nextLag) {
                even = 1 - (within - autocovariance(centred, lag)) / pooled;
                pair = even + 1 - (within - autocovariance(centred, lag + 1)) / pooled;
                nextLag = lag + lag / RESOLUTION;
            }
        }
        double time = 2 * sum - 1 + (pair >= 0 ? even : Math.max(0, even));
        return total / Math.max(time, 1 / Math.log10(total));
    }

    private static double autocovariance(double[][] centred, int lag) {
        double sum = 0;
        for (double[] chain : centred) {
            for (int i = lag; i < chain.length; i++) {
                sum += chain[i] * chain[i - lag];
            }
        }
        return sum / centred.length / centred[0].length;
    }

    private static double mean(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += value - values[0];
        }
        return values[0] + sum / values.length;
    }

    private static double[] centred(double[] values) {
        double mean = mean(values);
        double[] centred = values.clone();
        for (int i = 0; i < centred.length; i++) {
            centred[i] -= mean;
        }
        return centred;
    }

    private static double variance(double[] values) {
        double[] centred = centred(values);
        return Vectors.dot(centred, centred) / (values.length - 1);
    }
}
