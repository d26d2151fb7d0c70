package org.costate.solvers.internal.trust;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.estimation.internal.objective.Vectors;

/**
 * The variance of the noise at each frequency, read from the waves of some residuals.
 *
 * <p>A fit takes the noise out of just those waves on which its estimates rest. So each wave counts as one degree of freedom
 * less its leverage, and a family of smooth spectra carries what the others show across the gap: white noise plus noise
 * that has passed one or two lags. Its members are averaged by their likelihood, so that doubt about how long the noise
 * persists widens the errors. Where a band of frequencies has many waves, as around a daily cycle, they outweigh the family.
 *
 * <p>{@code CoverageTable} and {@code RobustErrorTest} hold the constants.
 */
final class NoiseSpectrum {
    /** The ratio of the frequencies at the ends of a band, as its logarithm. */
    private static final double BAND = 0.14;

    /** No band counts for more degrees of freedom in choosing the smooth spectrum, or fast waves would decide the slow. */
    private static final double MOST_FREEDOM = 30;

    /** Within a band, the smooth spectrum counts as this many waves. */
    private static final double FAMILY_FREEDOM = 8;

    /** The time constants of the lags, in points: from this on in steps of √2, up to a share of the series. */
    private static final double SHORTEST_LAG = 0.25;

    private static final double LONGEST_SHARE = 0.5;

    /** The white noise is a share of the variance of the slowest waves: √10 to a power between these. */
    private static final int LEAST_WHITE_STEP = -15;

    private static final int MOST_WHITE_STEP = 2;

    /** So many of the likeliest members are each replaced by a finer grid, with so many parts to a step. */
    private static final int REFINED = 12;

    private static final int PARTS = 5;

    private final int longest;
    private final double[] counts;
    private final double[] frequencySums;
    private final double[] freedoms;
    private final double[] squares;

    /** Prepares for series of up to so many points. */
    NoiseSpectrum(int longest) {
        this.longest = longest;
        counts = new double[band(Math.PI / (2.0 * longest)) + 1];
        frequencySums = new double[counts.length];
        freedoms = new double[counts.length];
        squares = new double[counts.length];
    }

    /** Returns the number of a frequency's band. The mean of a series has one to itself. */
    static int band(double frequency) {
        return frequency == 0 ? 0 : 1 + (int) (Math.log(Math.PI / frequency) / BAND);
    }

    void add(double frequency, double amplitude, double leverage) {
        int band = band(frequency);
        counts[band]++;
        frequencySums[band] += frequency;
        freedoms[band] += Math.max(0, 1 - leverage);
        squares[band] += amplitude * amplitude;
    }

    /** Returns the variance of a wave in each band; 0 if the residuals cannot tell. */
    double[] variances() {
        double[] variances = smooth();
        Arrays.setAll(variances, b -> (FAMILY_FREEDOM * variances[b] + squares[b]) / (FAMILY_FREEDOM + freedoms[b]));
        return variances;
    }

    /** Returns the posterior mean of the family. Long series make the posterior narrower than a step, so its top is refined. */
    private double[] smooth() {
        Family family = new Family();
        List<Candidate> coarse = new ArrayList<>();
        for (int step = 0; step == 0 || lag(step) <= LONGEST_SHARE * longest; step++) {
            double[] passed = afterLag(lag(step));
            for (int white = LEAST_WHITE_STEP; white <= MOST_WHITE_STEP; white++) {
                coarse.add(family.candidate(step, white, 1, passed));
                coarse.add(family.candidate(step, white, 2, passed));
            }
        }
        coarse.sort(Comparator.comparingDouble(candidate -> -candidate.logLikelihood()));
        List<Candidate> fine = new ArrayList<>();
        for (Candidate top : coarse.subList(0, REFINED)) {
            for (int i = 0; i < PARTS; i++) {
                double step = top.step() + (i + 0.5) / PARTS - 0.5;
                double[] passed = afterLag(lag(step));
                for (int k = 0; k < PARTS; k++) {
                    fine.add(family.candidate(step, top.white() + (k + 0.5) / PARTS - 0.5, top.lags(), passed));
                }
            }
        }
        double highest = Math.max(
                coarse.get(0).logLikelihood(),
                fine.stream().mapToDouble(Candidate::logLikelihood).max().orElseThrow());
        double[] sums = new double[counts.length];
        double total = weigh(fine, highest + 2 * Math.log(PARTS), sums)
                + weigh(coarse.subList(REFINED, coarse.size()), highest, sums);
        return Arrays.stream(sums)
                .map(sum -> total > 0 && family.freedom >= 1 ? sum / total : 0)
                .toArray();
    }

    /** Adds the spectra, each times its likelihood over a reference, and returns the sum of these weights. */
    private static double weigh(List<Candidate> candidates, double logReference, double[] sums) {
        double total = 0;
        for (Candidate candidate : candidates) {
            double weight = Math.exp(candidate.logLikelihood() - logReference);
            Vectors.addScaled(sums, weight, candidate.variances());
            total += weight;
        }
        return total;
    }

    private static double lag(double step) {
        return SHORTEST_LAG * Math.pow(2, step / 2);
    }

    /** Returns the share of each band's variance that passes a lag. The mean of a finite series sees less than all. */
    private double[] afterLag(double lag) {
        double[] passed = new double[counts.length];
        Arrays.setAll(passed, b -> 1 / (1 + Math.pow(2 * lag * Math.sin(frequencySums[b] / counts[b] / 2), 2)));
        passed[0] = 1 + lag / longest * Math.expm1(-longest / lag);
        return passed;
    }

    /** One member of the family, at the size that the residuals give it. */
    private record Candidate(double step, double white, int lags, double[] variances, double logLikelihood) {}

    /** Whittle's likelihood of a form of the spectrum, with its size integrated out. */
    private final class Family {
        private final int[] bands =
                IntStream.range(0, counts.length).filter(b -> counts[b] > 0).toArray();
        private final double[] shares = Arrays.stream(freedoms)
                .map(freedom -> Math.min(1, MOST_FREEDOM / freedom))
                .toArray();
        private final double freedom = Vectors.dot(shares, freedoms);

        Candidate candidate(double step, double white, int lags, double[] passed) {
            double floor = Math.pow(10, white / 2);
            double[] form = new double[counts.length];
            double sum = 0;
            double logarithms = 0;
            for (int b : bands) {
                form[b] = floor + (lags == 1 ? passed[b] : passed[b] * passed[b]);
                sum += shares[b] * squares[b] / form[b];
                logarithms += shares[b] * freedoms[b] * Math.log(form[b]);
            }
            Vectors.scale(form, sum / Math.max(freedom - 2, freedom / 3));
            return new Candidate(step, white, lags, form, -(logarithms + freedom * Math.log(sum)) / 2);
        }
    }
}
