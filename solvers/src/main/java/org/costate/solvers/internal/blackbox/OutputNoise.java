package org.costate.solvers.internal.blackbox;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.core.ModelFailureException;
import org.costate.estimation.internal.objective.Vectors;

/**
 * What is known of the error with which a black box computes its outputs. It is read from their digits, and measured where
 * differences are rougher than the digits explain. Lengths are in the unit of the residuals.
 *
 * @param accuracy the length of the error over the signal
 * @param signal the length of what is computed: of the outputs, or more if they are differences of larger numbers
 * @param measured the error of each output as runs along a line showed it; empty if none were made
 * @param measuredAt the signal at that time; 0 if they are to be measured again with longer steps
 */
record OutputNoise(double accuracy, double signal, double[] measured, double measuredAt) {
    /** Noise up to this is that of a computation in doubles. */
    private static final double EXACT = 1e-14;

    /** The most that {@code BlackBox.withAccuracy} takes. */
    private static final double COARSEST = 0.01;

    /** Outputs that seem to have fewer than four digits are taken for exact ones at round values, until more are seen. */
    private static final double COARSEST_BELIEVED = 3e-4;

    /** The fourth difference, scaled so that it has the size of independent noise in its five values. */
    private static final double[] FOURTH_DIFFERENCE = Arrays.stream(new double[] {1, -4, 6, -4, 1})
            .map(weight -> weight / Math.sqrt(70))
            .toArray();

    /** Returns what the digits of a single run suggest. */
    static OutputNoise atFirst(Site site) {
        double signal = site.length(site.prediction().values());
        double read = accuracy(site, site.prediction().rounding(), signal);
        return new OutputNoise(
                read <= COARSEST_BELIEVED ? read : site.predictor().accuracy(), signal, new double[0], 0);
    }

    /** Returns the same relative noise at a point whose outputs have these derivatives. */
    OutputNoise at(Site site, double[][] columns) {
        return new OutputNoise(accuracy, signal(site, columns), measured, measuredAt);
    }

    /**
     * Returns what is known after some differences.
     *
     * @param smooth the largest bend that a smooth function is expected to show in them
     */
    OutputNoise after(Site site, List<Difference> differences, double smooth) {
        double now = signal(site, differences.stream().map(Difference::slopes).toArray(double[][]::new));
        double read = accuracy(site, leastRounding(differences), now);
        boolean rough = differences.stream().anyMatch(one -> one.trueBend(2 * read * now) > smooth);
        boolean doubtful = measured.length > 0 && measuredAt == 0;
        if (!doubtful && !(rough && (now > 3 * measuredAt || measuredAt > 3 * now))) {
            return new OutputNoise(Math.max(read, accuracy(site, measured, now)), now, measured, measuredAt);
        }
        double[] errors = measure(site, differences);
        // Moves that change few last digits show too little of the rounding.
        boolean sure = doubtful || differences.stream().anyMatch(one -> one.effect() > 10 * site.length(errors));
        return new OutputNoise(Math.max(read, accuracy(site, errors, now)), now, errors, sure ? now : 0);
    }

    boolean isExact() {
        return accuracy <= EXACT;
    }

    double length() {
        return accuracy * signal;
    }

    /** Outputs that are residuals hide the size of what was computed. The usual effect of a parameter gives it away. */
    private static double signal(Site site, double[][] columns) {
        double[] effects = IntStream.range(0, columns.length)
                .mapToDouble(k -> site.length(columns[k]) * Math.abs(site.value(k)))
                .sorted()
                .toArray();
        double usual = effects.length == 0 ? 0 : effects[(effects.length - 1) / 2];
        return Math.max(site.length(site.prediction().values()), usual / 2);
    }

    private static double accuracy(Site site, double[] errors, double signal) {
        double stated = site.predictor().accuracy();
        double length = Math.max(
                site.length(errors), stated * site.length(site.prediction().values()));
        return Vectors.clamp(signal > 0 ? length / signal : stated, Math.min(stated, 10 * EXACT), COARSEST);
    }

    /** An output that never changed may be a constant such as 1, whose digits say nothing. */
    private static double[] leastRounding(List<Difference> differences) {
        double[] least =
                new double[differences.isEmpty() ? 0 : differences.get(0).rounding().length];
        Arrays.fill(least, Double.POSITIVE_INFINITY);
        for (Difference difference : differences) {
            Arrays.setAll(least, i -> Math.min(least[i], difference.rounding()[i]));
        }
        Arrays.setAll(least, i -> Double.isFinite(least[i]) ? least[i] : 0);
        return least;
    }

    /**
     * Runs five points on a short line. Their fourth difference holds next to nothing of a smooth function. The line leaves
     * out the point itself, where a search may have ended on a kink.
     */
    private static double[] measure(Site site, List<Difference> differences) {
        double[] errors = new double[site.weights().length];
        try {
            List<BlackBoxPrediction> line = site.all(FOURTH_DIFFERENCE.length, place -> {
                double[] moved = site.point().clone();
                for (int k = 0; k < differences.size(); k++) {
                    // Multiples of the golden ratio keep the effects of two parameters from cancelling.
                    double move = differences.get(k).step() * (1 - (0.618 * k) % 1 / 2);
                    moved[site.free()[k]] += move * ((place + 1.0) / FOURTH_DIFFERENCE.length);
                }
                return site.predict(moved);
            });
            for (int place = 0; place < line.size(); place++) {
                Vectors.addScaled(
                        errors, FOURTH_DIFFERENCE[place], line.get(place).values());
            }
        } catch (ModelFailureException rejected) {
            // The digits are then all that is known.
        }
        return errors;
    }
}
